"""Numbers only: a problem in, a verified plan and its lower bound out."""

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.bounds import bounds_of, interval_work
from owbp.solver.cover import cheapest_cover
from owbp.solver.instance import Instance, read_instance
from owbp.solver.methods import Method, Options, is_compiling, solve, warm_up
from owbp.solver.problem import Floats, Goal, Ints, Mask, Problem
from owbp.solver.rebalancing import rebalance
from owbp.solver.stop import Progress
from owbp.solver.verify import broken_rules

__all__ = [
    "Floats",
    "Goal",
    "Instance",
    "Ints",
    "Mask",
    "Method",
    "Options",
    "Problem",
    "Progress",
    "bounds_of",
    "broken_rules",
    "cheapest_cover",
    "interval_work",
    "is_compiling",
    "read_instance",
    "rebalance",
    "repaired",
    "solve",
    "warm_up",
    "with_few_moves",
]
