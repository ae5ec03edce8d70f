"""The default search: band annealing, then levelling."""

from owbp.solver.search.levelling import shift_and_swap
from owbp.solver.search.runs import AnnealingSearch
from owbp.solver.search.sweep import can_sweep, swept

__all__ = ["AnnealingSearch", "can_sweep", "shift_and_swap", "swept"]
