"""The default search: pressing loads into bands, then levelling."""

from owbp.solver.search.runs import BandSearch
from owbp.solver.search.sweep import can_sweep, swept

__all__ = ["BandSearch", "can_sweep", "swept"]
