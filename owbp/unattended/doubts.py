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
            f"has {count(workday.progress.open[own].sum(), 'line')} that can no longer be picked in"
            f" time. The proposal picks them by {workday.day.edge_clocks[plan.wave[own].max() + 1]}"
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


def newly_late(result: Replan, before: Plan, status: Status) -> list[Doubt]:
    """A truck that was late already, or that has left, needs no second decision."""
    known = {*_late(before, np.ones(len(before.wave), bool)), *np.flatnonzero(status.gone).tolist()}
    was, late = result.plan.workday.trucks.was, _late(result.plan, ~result.is_done)
    return _doubts(result.plan, {t: why for t, why in late.items() if was[t] not in known})
