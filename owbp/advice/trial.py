"""One what-if on one day, planned for the fewest paid hours so that luck is not taken for a price.

The changed day starts from the unchanged day's plan and crew, and gets a long search for a way to
keep that crew. If it finds a cheaper one, that is handed back to the unchanged day.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from owbp.advice.carrying_over import waves_for
from owbp.advice.what_if import WhatIf
from owbp.day import Workday
from owbp.planning import Plan, as_it_arrives, dock_error, placements, problem_of, quick_bound
from owbp.runner import Runner
from owbp.solver import (
    Ints,
    Problem,
    Shifts,
    capacity_of,
    fewest_hours,
    fitted_under,
    least_cost,
    recrew,
    repaired,
)

EFFORT, LEAST_EFFORT = 0.5, 0.05  # of the usual search, which comes first on an unchanged day
MANY_SETS = 400  # with more, the quick search alone does as well, in a third of the time
PATIENCE = 10  # of the quick search, on an unchanged day


class Trial(NamedTuple):
    """A day without and with a change."""

    before: Plan
    after: Plan
    matters: bool  # the pay differs

    @property
    def hours(self) -> float:
        """The paid hours that the change adds. They are negative if it saves."""
        return self.after.pay.hours - self.before.pay.hours if self.matters else 0.0

    @property
    def money(self) -> float:
        if not self.matters:
            return 0.0
        return (self.after.pay.cost or 0.0) - (self.before.pay.cost or 0.0)

    @property
    def outside_hours(self) -> float:
        """Those of the added hours that are outside every shift."""
        return self.after.pay.outside_hours - self.before.pay.outside_hours if self.matters else 0.0

    @property
    def keeps_its_waves(self) -> bool:
        """Each order set can be in the same waves as before."""
        old, new = self.before.problem, self.after.problem
        return _same_work(old, new) and _allows(old, new) and _allows(new, old)


@dataclass(frozen=True, eq=False)
class PlannedDay:
    """A day whose orders are all known, with its cheapest plan."""

    workday: Workday  # before it is cut into lots
    plan: Plan
    pickers: Ints  # zone by team

    @classmethod
    def of(cls, workday: Workday, runner: Runner) -> "PlannedDay":
        """Breaks that may move are put where they cost least, and stay there in every what-if."""
        days, bound = placements(workday, quick_bound)
        best = min((cls._of(day, runner) for day in days), key=lambda day: day.plan.value)
        least = best.plan.lower_bound if bound is None else min(bound, best.plan.lower_bound)
        return replace(best, plan=replace(best.plan, lower_bound=least))

    @classmethod
    def _of(cls, workday: Workday, runner: Runner) -> "PlannedDay":
        day = as_it_arrives(workday)
        problem, shifts = problem_of(day), day.crews.numbers
        slot, pickers, bound = problem.latest, None, least_cost(problem, shifts)
        if len(problem.work) <= MANY_SETS or shifts.floating:
            solution = fewest_hours(
                problem,
                shifts,
                cost_only=True,
                effort=EFFORT if len(problem.work) <= MANY_SETS else LEAST_EFFORT,
                seed=day.settings.seed,
                time_limit=runner.time_limit,
                cancelled=runner.cancelled,
            )
            slot, bound = solution.slot, solution.lower_bound
            pickers = shifts.cover(problem.work_loads(slot))
        if not shifts.floating:
            slot, pickers = recrew(problem, shifts, slot, pickers, enough=bound, patience=PATIENCE)
        assert pickers is not None
        return cls(workday, Plan(day, slot, bound, method="ils"), pickers)

    def changed(self, what_if: WhatIf) -> Workday:
        """Raises `InputError` if that day cannot be planned."""
        day = self.plan.workday
        if what_if.changed_fields - {"moves"}:
            day = as_it_arrives(what_if.reshaped(self.workday))
        day = what_if.moved(day)
        if error := dock_error(day):
            raise error
        return day

    def tried(self, what_if: WhatIf) -> Trial:
        before, day = self.plan, self.changed(what_if)
        old, new, usual = before.problem, problem_of(day), before.workday.crews.numbers
        shifts = usual if day.settings is before.workday.settings else day.crews.numbers
        same_work = _same_work(old, new)
        no_easier = same_work and _allows(old, new) and _same_shifts(shifts, usual)
        if no_easier and _allows(new, old):
            return Trial(before, Plan(day, before.wave), matters=False)

        start = before.wave if same_work else waves_for(before, day)
        if shifts.floating:
            kept = fitted_under(new, capacity_of(usual, before.pay.staff), start)
            if kept is not None and no_easier:
                return Trial(before, Plan(day, kept), matters=False)
            return self._with_floaters(day, start if kept is None else kept)
        cost = usual.cost(self.pickers)
        found = recrew(new, shifts, start, self.pickers, enough=cost if no_easier else 0.0)
        after = Plan(day, found.slot)
        in_shifts = usual.staffed[before.wave].all() and shifts.staffed[found.slot].all()
        if in_shifts and abs(shifts.cost(found.pickers) - cost) < 1e-6:
            return Trial(before, after, matters=False)
        if after.value < before.value - 1e-6 and cost > before.lower_bound + 1e-6:
            before = self._handed_back(after, found.pickers)
            if before.value <= after.value:
                return Trial(before, after, matters=False)
        return _trial(before, after)

    def _handed_back(self, after: Plan, pickers: Ints) -> Plan:
        """The unchanged day's plan, or a cheaper one that the changed day's leads to."""
        plan, start = self.plan, waves_for(after, self.plan.workday)
        found = recrew(plan.problem, plan.workday.crews.numbers, start, pickers)
        return min(plan, replace(plan, wave=found.slot), key=lambda each: each.value)

    def _with_floaters(self, day: Workday, start: Ints) -> Trial:
        """Only the usual search knows floaters. It is much slower."""

        def searched(workday: Workday, start: Ints) -> Plan:
            problem, shifts = problem_of(workday), workday.crews.numbers
            kept = Plan(workday, repaired(problem, start))
            found = fewest_hours(problem, shifts, start=kept.wave, effort=LEAST_EFFORT)
            return min(kept, Plan(workday, found.slot), key=lambda plan: plan.value)

        before, after = self.plan, searched(day, start)
        if after.value < before.value - 1e-6 and not before.is_best_possible:
            again = searched(before.workday, waves_for(after, before.workday))
            before = min(before, again, key=lambda plan: plan.value)
        return _trial(before, after)


def _trial(before: Plan, after: Plan) -> Trial:
    differs = (
        abs(after.value - before.value) > 1e-6
        or after.pay.outside_hours != before.pay.outside_hours
    )
    return Trial(before, after, differs)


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
