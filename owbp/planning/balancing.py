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
    if bound is None or workday.outlook:
        return best
    return replace(best, lower_bound=min(bound, best.value))


def _balanced(workday: Workday, method: Method, start: Ints | None, options: Options) -> Plan:
    if not workday.is_cut_by_plan:
        solution = _solve(workday, workday.problem, method, start, options)
        return Plan(workday, solution.slot, solution.lower_bound, solution.seconds, method)
    plan = plan_visits(workday, **options)
    if workday.outlook is None:
        plan = min(_after_release(workday, options), _polished(plan, method, options), key=_rank)
    elif len(plan.wave) and (
        workday.fits_roster or (plan.goal == "crew" and workday.settings.shifts)
    ):
        plan = min(plan, _polished(plan, method, options), key=lambda each: each.value)
    return with_bound(plan)


def cheapest_plan(workday: Workday, start: Ints | None, **options: Unpack[Options]) -> Plan:
    """For comparing many days by their paid hours: no ties are broken and no breaks moved."""
    solution = fewest_hours(workday.problem, workday.shifts, start=start, cost_only=True, **options)
    return Plan(workday, solution.slot, solution.lower_bound, method="ils")


def with_bound(plan: Plan) -> Plan:
    """A forecast proves nothing, so a plan that rests on one keeps the bound 0."""
    if plan.workday.outlook:
        return plan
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
    return Plan(workday, _solve(workday, workday.problem, "ils", None, options).slot, method="ils")


def _polished(plan: Plan, method: Method, options: Options) -> Plan:
    """The usual search, on the visits as they are cut. Each stays before the next of its truck and
    zone. Under a forecast, what is planned for the first wave stays there.
    """
    workday, problem = plan.workday, plan.problem
    sets = workday.sets[CELL].assign(wave=plan.wave, work=problem.work, earliest=problem.earliest)
    same = sets.groupby([*CELL, "wave"])
    visits = same.agg(work=("work", "sum"), earliest=("earliest", "max")).reset_index()
    waves, latest = visits.groupby(CELL).wave, problem.deadline[visits.truck]
    if workday.outlook:
        latest = np.where(visits.wave <= workday.first_open, visits.wave, latest)
    in_order = replace(
        problem,
        zone=visits.zone.to_numpy(),
        truck=visits.truck.to_numpy(),
        work=visits.work.to_numpy(),
        earliest=np.fmax(visits.earliest, (visits.wave + waves.shift(1)) // 2 + 1).to_numpy(
            np.int64
        ),
        latest=np.fmin(latest, (visits.wave + waves.shift(-1)) // 2).to_numpy(np.int64),
    )
    solution = _solve(workday, in_order, method, visits.wave.to_numpy(), options)
    return Plan(workday, solution.slot[same.ngroup()], seconds=solution.seconds, method=method)
