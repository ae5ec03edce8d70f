"""The guard against luck: a search that happens to go well is never taken for a change's effect.

A changed day is searched from the unchanged day's plan. If it comes out better, the unchanged day
is searched again from that plan. Only what is left of the gain belongs to the change.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from owbp.advice.carrying_over import carried_over, waves_by_cell, waves_for
from owbp.day import Workday, regrouped
from owbp.planning import Lots, Plan, balance, problem_of
from owbp.runner import Runner
from owbp.solver import Options, fewest_hours, repaired

QUICK, THOROUGH = 0.02, 0.3  # efforts of a search that starts from a good plan
NEGLIGIBLE = 0.02  # of a gain: so much of it may be luck
NOISE = 0.005  # of the range or peak: a gain that no bound proves must be larger
SLACK = 1e-6


class TriedChange(NamedTuple):
    """A day without and with a change."""

    before: Plan
    after: Plan
    matters: bool  # what the plans aim at differs by more than luck

    @property
    def gain(self) -> float:
        """By how much the change lowers what the plans aim at."""
        return self.before.value - self.after.value if self.matters else 0.0


def fair_trial(before: Plan, after: Plan, effort: float, runner: Runner) -> TriedChange:
    """With the unchanged day's plan improved from the changed day's, where that could matter."""
    gain, luck = before.value - after.value, before.value - before.lower_bound
    if gain > SLACK and luck > max(NEGLIGIBLE * gain, SLACK):
        before = best_of([before, searched_from(after, before.workday, effort, runner)])
        return TriedChange(before, after, is_a_gain(before, after))
    is_outside = after.goal == "crew" and after.pay.outside_hours != before.pay.outside_hours
    return TriedChange(before, after, gain < -SLACK or is_outside or is_a_gain(before, after))


def is_a_gain(before: Plan, after: Plan) -> bool:
    """Whether it is proved by a bound, or in whole pickers, or else stands out from the noise."""
    noise = SLACK if before.goal == "crew" else max(NOISE * before.value, 1.0)
    return after.value < max(before.lower_bound - SLACK, before.value - noise)


def searched_from(start: Plan, workday: Workday, effort: float, runner: Runner) -> Plan:
    """A plan for the day and its goal, by a search that begins with another day's plan."""
    options: Options = {"effort": effort, "cancelled": runner.cancelled}
    options["seed"] = workday.settings.seed + 1
    if workday.strategy.goal != "crew":
        options["time_limit"] = runner.time_limit if effort >= THOROUGH else None
        return balance(workday, method="ils", start=carried_over(start, workday), **options)
    lots = Lots(regrouped(workday)) if workday.strategy.cuts_visits else None
    problem = (lots.problem if lots else problem_of(workday)).overbooked()
    told = waves_by_cell(start, workday, problem) if lots else waves_for(start, workday)
    kept, shifts = repaired(problem, told), workday.crews.numbers
    found = fewest_hours(problem, shifts, start=kept, cost_only=True, **options).slot
    return Plan(*lots.as_order_sets(found)) if lots else Plan(workday, found)


def best_of(plans: Iterable[Plan]) -> Plan:
    """Of plans for one workday: the first of the best, with the best bound."""
    plans = list(plans)
    best = min(plans, key=lambda plan: plan.rank)
    return replace(best, lower_bound=min(max(plan.lower_bound for plan in plans), best.value))
