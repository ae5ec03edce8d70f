"""Numbers only: a problem in, a verified plan and its lower bound out."""

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.arriving import Arrivals
from owbp.solver.bounds import bounds_of, interval_work
from owbp.solver.crews import Shifts, fewest_hours, fractional_limit, least_cost, restaff
from owbp.solver.instance import Instance, read_instance
from owbp.solver.methods import (
    Method,
    Options,
    Solution,
    cut_into_visits,
    is_compiling,
    solve,
    warm_up,
    warm_up_visits,
)
from owbp.solver.problem import Floats, Goal, Ints, Mask, Problem
from owbp.solver.rebalancing import rebalance
from owbp.solver.stop import Progress
from owbp.solver.verify import broken_rules

__all__ = [
    "Arrivals",
    "Floats",
    "Goal",
    "Instance",
    "Ints",
    "Mask",
    "Method",
    "Options",
    "Problem",
    "Progress",
    "Shifts",
    "Solution",
    "bounds_of",
    "broken_rules",
    "cut_into_visits",
    "fewest_hours",
    "fractional_limit",
    "interval_work",
    "is_compiling",
    "least_cost",
    "read_instance",
    "rebalance",
    "repaired",
    "restaff",
    "solve",
    "warm_up",
    "warm_up_visits",
    "with_few_moves",
]
