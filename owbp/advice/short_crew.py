"""A changed day with the crew that the unchanged day has: which trucks are late."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from owbp.advice.carrying_over import carried_over
from owbp.advice.trial import MANY_SETS, Trial
from owbp.day import Workday, with_shifts
from owbp.planning import Plan, balance, roster_minutes
from owbp.solver import fitted_under
from owbp.staffing import Staffing

EFFORT = 0.05


class Late(NamedTuple):
    truck: str
    leaves: str
    zone: str  # the one that finishes last
    minutes: float  # infinite if nobody picks in that zone


class Lates(NamedTuple):
    """The late trucks without and with the change, in order of departure."""

    before: tuple[Late, ...] = ()
    after: tuple[Late, ...] = ()


def with_the_roster(trial: Trial) -> Lates:
    return _fitted(trial, {"fit_to_roster": True})


def with_the_same_crew(trial: Trial) -> Lates:
    """With the pickers that the unchanged day needs. Floaters stay where they work most."""
    staffing, workday = Staffing(trial.before), trial.before.workday
    if trial.hours <= 0 and (trial.after.work <= staffing.capacity + 1e-6).all():
        return Lates(_late_in(trial.before), _late_in(trial.after))
    site = with_shifts(
        workday.day, workday.settings, workday.crews.with_roster(staffing.with_floaters)
    )
    return _fitted(trial, {"fit_to_roster": True, "shifts": site})


def _fitted(trial: Trial, changes: dict[str, object]) -> Lates:
    """The plan matters to the floor only where it tells which trucks get the docks."""

    def fitted(workday: Workday, *starts: Plan) -> Plan:
        day = workday.with_settings(workday.settings.changed(changes))
        plan = _least_late(Plan(day, carried_over(start, day)) for start in starts)
        if not (plan.figures.late and plan.problem.docks_can_bind()):
            return plan
        return _least_late([plan, _searched(plan)])

    before = fitted(trial.before.workday, trial.before)
    after = fitted(trial.after.workday, before, trial.after)
    if after.figures.late_trucks < before.figures.late_trucks:  # it may have been the luckier
        before = fitted(trial.before.workday, before, after)
    return Lates(_late_in(before), _late_in(after))


def _searched(plan: Plan) -> Plan:
    """A plan that fits the roster, or on a small day one that is as little over it as found."""
    day, problem = plan.workday, plan.problem
    capacity = np.where(day.crews.has_roster[:, None], roster_minutes(day), problem.work.sum())
    if (wave := fitted_under(problem, capacity, plan.wave)) is not None:
        return Plan(day, wave)
    if len(problem.work) > MANY_SETS:
        return plan
    return balance(day, method="ils", start=plan.wave, effort=EFFORT, place_breaks=False)


def _least_late(plans: Iterable[Plan]) -> Plan:
    return min(plans, key=lambda plan: plan.figures.late_trucks)


def _late_in(plan: Plan) -> tuple[Late, ...]:
    workday = plan.workday
    leaves = workday.trucks.departure.to_numpy()
    return tuple(
        Late(workday.truck_labels[truck], workday.day.clock(leaves[truck]), workday.zones[zone], by)
        for truck, zone, by in sorted(plan.figures.late, key=lambda late: leaves[late.truck])
    )
