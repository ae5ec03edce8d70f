"""What no plan can beat."""

from owbp.solver.bounds.intervals import (
    Bounds,
    bounds_of,
    interval_sums,
    interval_work,
    unavoidable_work,
    unit_of,
)

__all__ = ["Bounds", "bounds_of", "interval_sums", "interval_work", "unavoidable_work", "unit_of"]
