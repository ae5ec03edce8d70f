"""A day with its best plan, on which changes are tried: for the fewest paid hours, or most even."""

from dataclasses import dataclass, replace

import numpy as np

from owbp.advice.carrying_over import waves_for
from owbp.advice.changing import KnownDay
from owbp.advice.luck import QUICK, SLACK, TriedChange, fair_trial, searched_from
from owbp.advice.what_if import WhatIf
from owbp.day import Workday
from owbp.planning import Plan, as_it_arrives, dock_error, placements, problem_of, quick_bound
from owbp.runner import Runner
from owbp.solver import (
    Ints,
    Problem,
    Shifts,
    capacity_of,
    cheaper_with_floaters,
    fewest_hours,
    fitted_under,
    least_cost,
    recrew,
)

EFFORT, LEAST_EFFORT = 0.5, 0.05  # of the usual search, which comes first on an unchanged day
MANY_SETS = 400  # with more, the quick search alone does as well, in a third of the time
PATIENCE = 10  # of the quick search, on an unchanged day
FOR_HOURS = {"goal": "crew", "fit_to_roster": False, "on_time": None}


@dataclass(frozen=True, eq=False)
class PlannedDay:
    known: KnownDay
    workday: Workday  # that of the plan, before it is cut into lots
    plan: Plan
    pickers: Ints | None = None  # zone by team, as if nobody floated; only in a plan for hours

    @classmethod
    def for_hours(cls, known: KnownDay, runner: Runner) -> "PlannedDay":
        """Breaks that may move are put where they cost least, and stay there in every what-if."""
        workday = known.workday.with_settings(known.workday.settings.changed(FOR_HOURS))
        days, bound = placements(workday, quick_bound)
        best = min((cls._of(known, day, runner) for day in days), key=lambda day: day.plan.value)
        if bound is None or bound >= best.plan.lower_bound:
            return best
        return replace(best, plan=replace(best.plan, lower_bound=bound))

    @classmethod
    def _of(cls, known: KnownDay, workday: Workday, runner: Runner) -> "PlannedDay":
        day = as_it_arrives(workday)
        problem, shifts = problem_of(day), day.crews.numbers
        slot, pickers, bound = problem.latest, None, least_cost(problem, shifts)
        if len(problem.work) <= MANY_SETS:
            solution = fewest_hours(
                problem,
                replace(shifts, floating=None),
                cost_only=True,
                effort=EFFORT,
                seed=day.settings.seed,
                time_limit=runner.time_limit,
                cancelled=runner.cancelled,
            )
            slot, pickers = solution.slot, shifts.cover(problem.work_loads(solution.slot))
            bound = bound if shifts.floating else solution.lower_bound
        slot, pickers = recrew(problem, shifts, slot, pickers, enough=bound, patience=PATIENCE)
        return cls(known, workday, _with_floaters(Plan(day, slot, bound, method="ils")), pickers)

    def changed(self, what_if: WhatIf) -> Workday:
        """Raises `InputError` if that day cannot be planned."""
        day = self.plan.workday
        if what_if.changed_fields - {"moves", "times"} or any(t.lines for t in what_if.times):
            day = as_it_arrives(self.known.reshaped(what_if, self.workday))
        day = self.known.moved(what_if, day)
        if error := dock_error(day):
            raise error
        return day

    def tried(self, what_if: WhatIf, runner: Runner, effort: float = QUICK) -> TriedChange:
        """Raises `InputError` if that day cannot be planned."""
        before, day = self.plan, self.changed(what_if)
        if before.goal != "crew":
            return fair_trial(before, searched_from(before, day, effort, runner), effort, runner)
        after, costs_the_same = self._recrewed(day, runner)
        if costs_the_same:
            return TriedChange(before, after, matters=False)
        return fair_trial(before, after, LEAST_EFFORT, runner)

    def _recrewed(self, day: Workday, runner: Runner) -> tuple[Plan, bool]:
        """The changed day's plan, after a long search for a way to keep the unchanged day's crew.

        Also whether it is known to cost the same.
        """
        before = self.plan
        old, new, usual = before.problem, problem_of(day), before.workday.crews.numbers
        shifts = usual if day.settings is before.workday.settings else day.crews.numbers
        same_work = _same_work(old, new)
        no_easier = same_work and _allows(old, new) and _same_shifts(shifts, usual)
        if no_easier and _allows(new, old):
            return Plan(day, before.wave), True

        start = before.wave if same_work else waves_for(before, day)
        kept = None
        if usual.floating:
            kept = fitted_under(new, capacity_of(usual, before.pay.staff), start)
            if kept is not None and no_easier:
                return Plan(day, kept), True
        assert self.pickers is not None
        cost = usual.cost(self.pickers)
        found = recrew(new, shifts, start, self.pickers, enough=cost if no_easier else 0.0)
        if shifts.floating:
            plans = (Plan(day, slot) for slot in (found.slot, kept) if slot is not None)
            plan = min(plans, key=lambda each: each.value)
            if no_easier and plan.value <= before.value + SLACK:
                return plan, True
            return _with_floaters(plan), False
        in_shifts = usual.staffed[before.wave].all() and shifts.staffed[found.slot].all()
        is_the_same = abs(shifts.cost(found.pickers) - cost) < SLACK
        return Plan(day, found.slot), bool(in_shifts and is_the_same)


def _with_floaters(plan: Plan) -> Plan:
    """A plan on which the floaters save more, or else this one."""
    shifts = plan.workday.crews.numbers
    if not shifts.floating:
        return plan
    cost = shifts.cost(plan.pay.staff.heads)
    wave = cheaper_with_floaters(plan.problem, shifts, plan.wave, cost)
    return plan if wave is None else replace(plan, wave=wave)


def _same_work(one: Problem, other: Problem) -> bool:
    names = ("truck", "zone", "work")
    return all(np.array_equal(getattr(one, name), getattr(other, name)) for name in names)


def _same_shifts(one: Shifts, other: Shifts) -> bool:
    return one is other or np.array_equal(one.available, other.available)


def _spare_docks(problem: Problem) -> Ints:
    """Per wave: the docks for trucks that begin before they must."""
    return problem.docks - problem.dock_use(problem.latest)


def _allows(one: Problem, other: Problem) -> bool:
    """Of two problems with the same work: each plan for the other is valid for the one."""
    return (
        one.docks >= other.docks
        and np.array_equal(one.latest, other.latest)
        and bool((one.earliest <= other.earliest).all())
        and one.slots == other.slots
        and bool((_spare_docks(one) >= _spare_docks(other)).all())
    )
