"""From a workday to its plan."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.planning.lots import CELL, Lots
from owbp.planning.moving_breaks import placements
from owbp.planning.open_day import within_docks
from owbp.planning.picking_ahead import plan_visits
from owbp.planning.plan import Plan
from owbp.planning.workday import Workday
from owbp.solver import (
    Ints,
    Method,
    Options,
    Problem,
    Solution,
    bounds_of,
    fewest_hours,
    least_cost,
    solve,
)


def balance(
    workday: Workday,
    *,
    method: Method | None = None,
    start: Ints | None = None,
    **options: Unpack[Options],
) -> Plan:
    """Level a workday, with the goal, method and seed of its settings.

    Where the plan cuts the order sets itself, its workday has other ones, and `start` is not used.
    Where it places breaks, its workday's settings have them at their new start.
    """
    if workday.is_cut_by_plan:
        workday = within_docks(workday.afresh())
    if error := workday.dock_error():
        raise error
    options.setdefault("seed", workday.settings.seed)
    method = method or workday.settings.method
    days, bound = placements(workday, quick_bound)
    plans = [_balanced(day, method, start, options) for day in days]
    best = min(plans, key=_rank)
    return best if bound is None else replace(best, lower_bound=min(bound, best.value))


def _balanced(workday: Workday, method: Method, start: Ints | None, options: Options) -> Plan:
    if not workday.is_cut_by_plan:
        solution = _solve(workday, workday.problem, method, start, options)
        return Plan(workday, solution.slot, solution.lower_bound, solution.seconds)
    plan = plan_visits(workday, **options)
    if workday.outlook is None:
        plan = min(_after_release(workday, options), _polished(plan, method, options), key=_rank)
    return with_bound(plan)


def cheapest_plan(workday: Workday, start: Ints | None, **options: Unpack[Options]) -> Plan:
    """For comparing many days by their paid hours: no ties are broken and no breaks moved."""
    if workday.is_cut_by_plan:
        visits = plan_visits(within_docks(workday.afresh()), **options)
        workday, problem, start = visits.workday, _in_their_order(visits), visits.wave
    else:
        problem = workday.problem
    solution = fewest_hours(problem, workday.shifts, start=start, cost_only=True, **options)
    return Plan(workday, solution.slot, 0.0 if workday.is_cut_by_plan else solution.lower_bound)


def with_bound(plan: Plan) -> Plan:
    return replace(plan, lower_bound=min(quick_bound(plan.workday), plan.value))


def quick_bound(workday: Workday) -> float:
    """It holds however the order sets are cut, and whatever the docks held earlier in the day."""
    problem = Lots(workday).problem if workday.is_cut_by_plan else workday.problem
    if workday.first_open:
        problem = replace(problem, docks=len(workday.trucks))
    if workday.goal == "crew":
        return least_cost(problem, workday.shifts)
    return bounds_of(problem).total


def _solve(
    workday: Workday, problem: Problem, method: Method, start: Ints | None, options: Options
) -> Solution:
    if workday.goal == "crew":
        return fewest_hours(problem, workday.shifts, method=method, start=start, **options)
    return solve(problem, method=method, start=start, **options)


def _rank(plan: Plan) -> tuple[float, float]:
    return plan.rank


def _after_release(workday: Workday, options: Options) -> Plan:
    """Nothing is picked ahead. Picking ahead has to beat this."""
    return Plan(workday, _solve(workday, workday.problem, "ils", None, options).slot)


def _polished(plan: Plan, method: Method, options: Options) -> Plan:
    """The usual search, on the visits as they are cut."""
    solution = _solve(plan.workday, _in_their_order(plan), method, plan.wave, options)
    return Plan(plan.workday, solution.slot, seconds=solution.seconds)


def _in_their_order(plan: Plan) -> Problem:
    """The plan's problem, with each visit kept before the next of its truck and zone."""
    visits = plan.workday.sets.assign(wave=plan.wave).sort_values("wave", kind="stable")
    waves = visits.groupby(CELL).wave
    until = ((visits.wave + waves.shift(-1)) // 2).sort_index().to_numpy()
    since = ((visits.wave + waves.shift(1)) // 2 + 1).sort_index().to_numpy()
    return replace(
        plan.problem,
        earliest=np.fmax(plan.problem.earliest, np.minimum(since, plan.wave)).astype(np.int64),
        latest=np.fmin(plan.problem.latest, np.maximum(until, plan.wave)).astype(np.int64),
    )
