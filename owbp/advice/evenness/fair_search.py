"""Comparing scenarios with the base, so that the search's luck is never taken for their effect.

Every scenario starts from the base plan. The base gets the same extra search, and is searched
again from each scenario's plan, so an improvement that has nothing to do with a scenario goes to
the base as well. A scenario that only relaxes the rules can always use the base's plan.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from owbp.advice.carrying_over import carried_over
from owbp.day import Workday
from owbp.planning import Plan, balance
from owbp.runner import Runner

EFFORT = 0.35
NEGLIGIBLE = 0.02  # of a gain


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


def or_reused(plan: Plan, other: Plan) -> Plan:
    """The better of a plan and of another day's plan, carried over to its day."""
    if other is plan:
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
    returns = runner.part(0.7, 1).map(
        lambda plan: solve_from(plan, base.workday, runner, EFFORT / 2),
        doubts,
        "Checking the base again…",
    )
    base = best_of([base, control, *returns])
    return base, [or_reused(plan, base) for plan in plans]
