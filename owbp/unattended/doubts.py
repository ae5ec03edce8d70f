"""What in a new plan a supervisor has to agree to."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from owbp.planning import Plan, TooFewDocks, Workday
from owbp.reports.status import late_text
from owbp.shift import Replan, Status
from owbp.staffing import Staffing, late_trucks
from owbp.words import count

T = TypeVar("T")
NOTICEABLE = 10  # minutes late, by the estimate that Status shows


class Doubt(NamedTuple):
    subject: str  # the same when the same plan is made a minute later
    text: str


def with_enough_docks(workday: Workday, plan: Callable[[Workday], T]) -> tuple[T, list[Doubt]]:
    doubts: list[Doubt] = []
    docks = workday.settings.docks
    while True:
        try:
            return plan(workday), doubts
        except TooFewDocks as error:
            if error.needed <= (workday.settings.docks or 0):
                raise
            workday = workday.with_settings(workday.settings.changed({"docks": error.needed}))
            text = f"{error.faults[0]} The proposal uses {error.needed} docks today, not {docks}."
            doubts = [Doubt(f"{error.needed} docks", text)]


def _late(plan: Plan, to_pick: np.ndarray) -> dict[int, str]:
    """Per truck that the plan makes late: why."""
    workday, truck_of = plan.workday, plan.problem.truck
    sets, found = plan.late & to_pick & workday.ordered, {}
    for truck in np.unique(truck_of[sets]).tolist():
        own = sets & (truck_of == truck)
        found[truck] = (
            f"has {count(workday.progress.open[own].sum(), 'line')} that had to be picked by"
            f" {workday.day.edge_clocks[workday.due[truck] + 1]}, to be loaded in time."
            f" The proposal picks them by {workday.day.edge_clocks[plan.wave[own].max() + 1]}"
        )
    for late in late_trucks(Staffing.of(plan)) if workday.fits_roster else ():
        if to_pick[truck_of == late.truck].any():
            found.setdefault(late.truck, f"will be {late_text(late.minutes)} with today's pickers")
    return found


def _doubts(plan: Plan, late: dict[int, str]) -> list[Doubt]:
    trucks = plan.workday.trucks
    names = {t: f"{trucks.name[t]} ({plan.workday.day.clock(trucks.departure[t])})" for t in late}
    return [Doubt(names[truck], f"{names[truck]} {why}.") for truck, why in late.items()]


def late_from_the_start(plan: Plan) -> list[Doubt]:
    return _doubts(plan, _late(plan, ~plan.workday.progress.finished))


def _swamped(result: Replan, before: Status) -> dict[int, str]:
    """Trucks whose new lines must go into the running wave, which has no time left for them."""
    plan = result.plan.without_expected()
    joins = ((result.was < 0) & (result.plan.wave < result.first_open) & ~result.is_done)[
        : len(plan.wave)
    ]
    if not joins.any():
        return {}
    after = Status(plan, np.where(result.is_done[: len(plan.wave)], before.now, np.nan), before.now)
    was_late = np.append(before.lateness[0], 0)[plan.workday.trucks.was] >= NOTICEABLE
    added = after.per_truck(after.lines_left * joins)
    return {
        truck: f"gets {count(added[truck], 'line')} more, and will be {late_text(minutes)}"
        for truck, minutes in enumerate(after.lateness[0].tolist())
        if added[truck] and minutes >= NOTICEABLE and not was_late[truck]
    }


def newly_late(result: Replan, before: Plan, status: Status) -> list[Doubt]:
    """A truck that was late already, or that has left, needs no second decision."""
    known = {*_late(before, np.ones(len(before.wave), bool)), *np.flatnonzero(status.gone).tolist()}
    was, late = result.plan.workday.trucks.was, _late(result.plan, ~result.is_done)
    late = _swamped(result, status) | late
    return _doubts(result.plan, {t: why for t, why in late.items() if was[t] not in known})
