"""Numbers only: the problem, the searches, the bounds and the exact model."""

from owbp.solver.solving import Method, Solution, is_compiled, solve, warm_up
from owbp.solver.stop import Progress

__all__ = ["Method", "Progress", "Solution", "is_compiled", "solve", "warm_up"]
