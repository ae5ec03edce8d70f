"""Numbers only: the problem, the searches, the bounds and the exact model."""

from owbp.solver.solving import Method, Options, Solution, is_compiling, solve, warm_up
from owbp.solver.stop import Progress

__all__ = ["Method", "Options", "Progress", "Solution", "is_compiling", "solve", "warm_up"]
