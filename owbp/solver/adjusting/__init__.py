"""Fitting an earlier plan to a changed problem."""

from owbp.solver.adjusting.few_moves import with_few_moves, within_limits
from owbp.solver.adjusting.repair import repaired
from owbp.solver.adjusting.squeezing import Squeezer

__all__ = ["Squeezer", "repaired", "with_few_moves", "within_limits"]
