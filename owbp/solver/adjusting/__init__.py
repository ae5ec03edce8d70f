"""Fitting an earlier plan to a changed problem."""

from owbp.solver.adjusting.few_moves import with_few_moves, within_limits
from owbp.solver.adjusting.repair import repaired

__all__ = ["repaired", "with_few_moves", "within_limits"]
