"""Numbers only: a problem in, a verified plan and its lower bound out."""

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.arriving import Arrivals
from owbp.solver.bounds import bounds_of, interval_sums, interval_work, unavoidable_work
from owbp.solver.crews import (
    Floating,
    Shifts,
    Staff,
    StaffedPart,
    capacity_of,
    cheaper_with_floaters,
    cheapest_cover,
    cheapest_shifts,
    cheapest_staff,
    evened_out,
    fewest_hours,
    fitted_under,
    fitting_work,
    fractional_limit,
    least_capacity,
    least_cost,
    recrew,
    refit,
    restaff,
    spread_over_breaks,
    with_fewer_pickers,
    with_past,
)
from owbp.solver.instance import Instance, read_instance
from owbp.solver.methods import Method, Options, Solution, cut_into_visits, solve
from owbp.solver.problem import Floats, Goal, Ints, Mask, Problem
from owbp.solver.queueing import Queue, finishing_times
from owbp.solver.rebalancing import rebalance
from owbp.solver.stop import SearchProgress
from owbp.solver.verify import broken_rules
from owbp.solver.warming_up import (
    compile_all,
    is_compiling,
    warm_up,
    warm_up_squeezing,
    warm_up_visits,
)

__all__ = [
    "Arrivals",
    "Floating",
    "Floats",
    "Goal",
    "Instance",
    "Ints",
    "Mask",
    "Method",
    "Options",
    "Problem",
    "Queue",
    "SearchProgress",
    "Shifts",
    "Solution",
    "Staff",
    "StaffedPart",
    "bounds_of",
    "broken_rules",
    "capacity_of",
    "cheaper_with_floaters",
    "cheapest_cover",
    "cheapest_shifts",
    "cheapest_staff",
    "compile_all",
    "cut_into_visits",
    "evened_out",
    "fewest_hours",
    "finishing_times",
    "fitted_under",
    "fitting_work",
    "fractional_limit",
    "interval_sums",
    "interval_work",
    "is_compiling",
    "least_capacity",
    "least_cost",
    "read_instance",
    "rebalance",
    "recrew",
    "refit",
    "repaired",
    "restaff",
    "solve",
    "spread_over_breaks",
    "unavoidable_work",
    "warm_up",
    "warm_up_squeezing",
    "warm_up_visits",
    "with_few_moves",
    "with_fewer_pickers",
    "with_past",
]
