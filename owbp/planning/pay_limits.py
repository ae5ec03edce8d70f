"""How little a day's pickers can be paid: in hours, or in money where shifts differ in cost."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from owbp.day import CELL, Workday, regrouped
from owbp.planning.balancing import quick_bound
from owbp.planning.lots import Lots
from owbp.planning.moving_breaks import placements
from owbp.planning.numbers import problem_of
from owbp.planning.pay import Pay
from owbp.planning.plan import Plan
from owbp.solver import fewest_hours, repaired

EFFORT = 0.25  # of a search that starts from a good plan


def least_pay(workday: Workday, *, moving_breaks: bool = False) -> float:
    """What no plan under the day's settings can beat, whatever its goal. It takes no search."""
    day = regrouped(workday.with_settings(workday.settings.changed({"goal": "crew"})))
    bound = placements(day, quick_bound)[1] if moving_breaks else None
    return quick_bound(day) if bound is None else bound


def pay_in_reach(plan: Plan, other: Plan, cancelled: Callable[[], bool]) -> float:
    """The pay that a search under `plan`'s settings reaches if it starts from `other`.

    That is a plan of the same orders under other settings. If this is as low as its pay, it was a
    lucky search that found it, and the other settings are not needed.
    """
    workday = plan.workday
    whole = (
        Lots(regrouped(workday)).problem if workday.strategy.cuts_visits else problem_of(workday)
    )
    problem = whole.overbooked()
    trucks = _trucks(workday).get_indexer(_trucks(other.workday))
    visits = other.workday.sets.assign(
        truck=trucks[other.workday.sets.truck],
        wave=workday.day.last_ending_by(other.starts) + 1,
    )
    largest = visits.sort_values("lines", kind="stable").groupby(CELL).wave.last()
    told = largest.reindex(pd.MultiIndex.from_arrays([problem.truck, problem.zone])).to_numpy()
    start = repaired(problem, np.where(np.isnan(told), problem.latest, told).astype(np.int64))
    found = fewest_hours(
        problem,
        workday.crews.numbers,
        start=start,
        cost_only=True,
        effort=EFFORT,
        seed=workday.settings.seed,
        cancelled=cancelled,
    )
    return Pay(workday.crews, problem.work_loads(found.slot), rostered=False).value


def _trucks(workday: Workday) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(workday.trucks[["name", "departure"]])
