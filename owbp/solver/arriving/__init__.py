"""Cutting order sets into visits while their lines are still arriving. See docs/solver.md."""

from owbp.solver.arriving.cutting import Arrivals, cut

__all__ = ["Arrivals", "cut"]
