"""Comparing scenarios with the base, so that the search's luck is never taken for their effect.

Every scenario starts from the base plan. The base gets the same extra search, and is searched
again from each scenario's plan, so an improvement that has nothing to do with a scenario goes to
the base as well. A scenario that only relaxes the rules can always use the base's plan.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from owbp.advice.scenario import Scenario
from owbp.planning import FREE, Plan, Workday, balance, dock_error, problem_of
from owbp.runner import Runner
from owbp.solver import Ints, repaired, with_few_moves

EFFORT = 0.35
NEGLIGIBLE = 0.02  # of a gain
LEEWAY = 0.03  # how far a wave's load may drift to keep order sets where the base has them


def solve_from(start: Plan, workday: Workday, runner: Runner, effort: float = EFFORT) -> Plan:
    """Level a changed day, starting from the plan for a similar one."""
    if (
        workday.strategy.cuts_visits
    ):  # that search has no start, so every scenario gets the same seed
        return balance(workday, effort=min(effort / EFFORT, 1), cancelled=runner.cancelled)
    return balance(
        workday,
        method="ils",
        start=carried_over(start, workday),
        seed=workday.settings.seed + 1,
        effort=effort,
        time_limit=runner.time_limit if effort >= EFFORT else None,
        cancelled=runner.cancelled,
    )


def waves_for(plan: Plan, workday: Workday) -> Ints:
    """Each order set's wave in a plan for the same trucks and zones, however they are split."""
    if workday.sets is plan.workday.sets:
        return plan.wave
    keys = ["truck", "zone", "part", "expected", "picked_before"]
    if all(
        day.sets.release[day.sets.pinned == FREE].notna().any() for day in (workday, plan.workday)
    ):
        keys = ["truck", "zone", "release", "expected", "picked_before"]
    known = plan.workday.sets[keys].assign(wave=plan.wave).drop_duplicates(keys)
    same = workday.sets.merge(known, "left", on=keys).wave
    first = workday.sets.merge(
        known.groupby(["truck", "zone"]).wave.first(), "left", on=["truck", "zone"]
    ).wave
    return same.fillna(first).fillna(pd.Series(problem_of(workday).latest)).to_numpy(np.int64)


def carried_over(plan: Plan, workday: Workday) -> Ints:
    if error := dock_error(workday):
        raise error
    return repaired(problem_of(workday), waves_for(plan, workday))


def or_reused(plan: Plan, other: Plan) -> Plan:
    """The better of a plan and of another day's plan, carried over to its day."""
    if other is plan or plan.workday.strategy.cuts_visits or other.workday.strategy.cuts_visits:
        return plan
    reused = Plan(plan.workday, carried_over(other, plan.workday), method=other.method)
    return best_of([reused, plan])


def best_of(plans: Iterable[Plan]) -> Plan:
    """Of plans for one workday: the first of the best, with the best bound."""
    plans = list(plans)
    best = min(plans, key=lambda plan: plan.rank)
    return replace(best, lower_bound=min(max(plan.lower_bound for plan in plans), best.value))


def fairly(
    base: Plan, workdays: Sequence[Workday], runner: Runner, starts: Sequence[Plan] = ()
) -> tuple[Plan, list[Plan]]:
    """The base after its extra search, and a plan for each changed workday."""
    jobs = [(base, base.workday), *zip(starts or [base] * len(workdays), workdays, strict=True)]
    control, *plans = runner.part(0, 0.7).map(
        lambda job: solve_from(*job, runner), jobs, "Planning each scenario…"
    )
    luck = control.value - control.lower_bound  # the most that the base could still gain
    doubts = [plan for plan in plans if 0 < NEGLIGIBLE * (control.value - plan.value) < luck]
    if base.workday.strategy.cuts_visits:
        doubts = []
    returns = runner.part(0.7, 1).map(
        lambda plan: solve_from(plan, base.workday, runner, EFFORT / 2),
        doubts,
        "Checking the base again…",
    )
    base = best_of([base, control, *returns])
    return base, [or_reused(plan, base) for plan in plans]


@dataclass(frozen=True, eq=False)
class Comparison:
    base: Plan  # the plan that was given, as it is
    scenarios: tuple[Scenario, ...]
    plans: tuple[Plan, ...]
    better_base: Plan | None  # what the extra search has found for the unchanged day

    def moved(self, plan: Plan) -> Ints:
        """The scenario's order sets that are in another wave than in the base."""
        return np.flatnonzero(
            (plan.wave != waves_for(self.base, plan.workday)) & plan.workday.ordered
        )


def changed_day(base: Workday, scenario: Scenario) -> Workday:
    """Raises `InputError` if the scenario cannot be planned."""
    workday = scenario.apply(base)
    if error := dock_error(workday):
        raise error
    return workday


def compare(base: Plan, scenarios: Sequence[Scenario], runner: Runner) -> Comparison:
    """Plan each scenario for the base's own goal."""
    workdays = [changed_day(base.workday, scenario) for scenario in scenarios]
    searched, plans = fairly(base, workdays, runner.part(0, 0.85))

    def tidied(plan: Plan) -> Plan:
        if plan.workday.strategy.cuts_visits:
            return plan
        home = waves_for(base, plan.workday)
        tidy = replace(
            plan, wave=with_few_moves(plan.problem, plan.wave, home, LEEWAY, strict=True)
        )
        return tidy if tidy.rank <= plan.rank else plan

    tidy = runner.part(0.85, 1).map(tidied, plans, "Keeping what need not move…")
    has_gained = searched.rank < base.rank
    return Comparison(base, tuple(scenarios), tuple(tidy), searched if has_gained else None)
