"""Comparing scenarios with the base, so that the search's luck is never taken for their effect.

Every scenario starts from the base plan. The base gets the same extra search, and is searched
again from each scenario's plan, so an improvement that has nothing to do with a scenario goes to
the base as well. A scenario that only relaxes the rules can always use the base's plan.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from owbp.advice.scenario import Scenario
from owbp.planning import Plan, Workday, balance
from owbp.runner import Runner
from owbp.solver import Ints, repaired, with_few_moves

EFFORT = 0.35
NEGLIGIBLE = 0.02  # of a gain
LEEWAY = 0.03  # how far a wave's load may drift to keep order sets where the base has them


def solve_from(start: Plan, workday: Workday, runner: Runner, effort: float = EFFORT) -> Plan:
    """Level a changed day, starting from the plan for a similar one."""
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
    known = plan.workday.sets[["truck", "zone", "part"]].assign(wave=plan.wave)
    same = workday.sets.merge(known, "left", on=["truck", "zone", "part"]).wave
    first = workday.sets.merge(
        known.groupby(["truck", "zone"]).wave.first(), "left", on=["truck", "zone"]
    ).wave
    return same.fillna(first).to_numpy(np.int64)


def carried_over(plan: Plan, workday: Workday) -> Ints:
    if error := workday.dock_error():
        raise error
    return repaired(workday.problem, waves_for(plan, workday))


def best_of(plans: Iterable[Plan]) -> Plan:
    """Of plans for one workday: the first of the best, with the best bound."""
    plans = list(plans)
    best = min(plans, key=lambda plan: round(plan.value, 6))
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
    returns = runner.part(0.7, 1).map(
        lambda plan: solve_from(plan, base.workday, runner, EFFORT / 2),
        doubts,
        "Checking the base again…",
    )
    base = best_of([base, control, *returns])
    return base, [best_of([Plan(p.workday, carried_over(base, p.workday)), p]) for p in plans]


@dataclass(frozen=True, eq=False)
class Comparison:
    base: Plan
    scenarios: tuple[Scenario, ...]
    plans: tuple[Plan, ...]

    def moved(self, plan: Plan) -> Ints:
        """The scenario's order sets that are in another wave than in the base."""
        return np.flatnonzero(plan.wave != waves_for(self.base, plan.workday))


def changed_day(base: Workday, scenario: Scenario) -> Workday:
    """Raises `InputError` if the scenario cannot be planned."""
    workday = scenario.apply(base)
    if error := workday.dock_error():
        raise error
    return workday


def compare(base: Plan, scenarios: Sequence[Scenario], runner: Runner) -> Comparison:
    workdays = [changed_day(base.workday, scenario) for scenario in scenarios]
    base, plans = fairly(base, workdays, runner.part(0, 0.9))

    def tidied(plan: Plan) -> Plan:
        home = waves_for(base, plan.workday)
        return replace(
            plan, wave=with_few_moves(plan.problem, plan.wave, home, LEEWAY, strict=True)
        )

    tidy = runner.part(0.9, 1).map(tidied, plans, "Keeping what need not move…")
    return Comparison(base, tuple(scenarios), tuple(tidy))
