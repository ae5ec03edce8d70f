"""The trucks that a roster leaves late at a steady pace, without and with a change."""

from collections.abc import Iterable

import numpy as np

from owbp.advice.carrying_over import carried_over
from owbp.advice.luck import TriedChange
from owbp.advice.planned_day import MANY_SETS
from owbp.day import Workday
from owbp.planning import Plan, balance, roster_minutes
from owbp.solver import fitted_under

EFFORT = 0.05


def late_with_the_roster(trial: TriedChange) -> list[int]:
    """The plan matters to the floor only where it tells which trucks get the docks."""

    def fitted(workday: Workday, *starts: Plan) -> Plan:
        day = workday.with_settings(workday.settings.changed({"fit_to_roster": True}))
        plan = _least_late(Plan(day, carried_over(start, day)) for start in starts)
        if not (plan.figures.late and plan.problem.docks_can_bind()):
            return plan
        return _least_late([plan, _searched(plan)])

    before = fitted(trial.before.workday, trial.before)
    after = fitted(trial.after.workday, before, trial.after)
    if after.figures.late_trucks < before.figures.late_trucks:  # it may have been the luckier
        before = fitted(trial.before.workday, before, after)
    return [before.figures.late_trucks, after.figures.late_trucks]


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
