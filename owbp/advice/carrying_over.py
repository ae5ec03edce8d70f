"""One day's plan as the start for a changed day."""

import numpy as np
import pandas as pd

from owbp.day import CELL, FREE, Workday
from owbp.planning import Plan, dock_error, problem_of
from owbp.solver import Ints, Problem, repaired


def _order_sets_in(plan: Plan, workday: Workday) -> pd.DataFrame:
    """The plan's order sets, with the trucks and the waves that they have in the other day."""

    def runs(day: Workday) -> pd.MultiIndex:
        names = day.trucks.name
        return pd.MultiIndex.from_arrays([names, names.groupby(names).cumcount()])

    own, sets = plan.workday, plan.workday.sets
    if not np.array_equal(own.trucks.name.to_numpy(), workday.trucks.name.to_numpy()):
        sets = sets.assign(truck=runs(workday).get_indexer(runs(own))[sets.truck])
    return sets.assign(wave=workday.day.last_ending_by(own.day.edges[plan.wave]) + 1)


def waves_by_cell(plan: Plan, workday: Workday, problem: Problem) -> Ints:
    """For a problem of the other day: the wave in which the plan picks most of a truck and zone."""
    sets = _order_sets_in(plan, workday).sort_values("lines", kind="stable")
    cells = pd.MultiIndex.from_arrays([problem.truck, problem.zone])
    told = sets.groupby(CELL).wave.last().reindex(cells).to_numpy(float)
    return np.where(np.isnan(told), problem.latest, told).astype(np.int64)


def waves_for(plan: Plan, workday: Workday) -> Ints:
    """Each order set's wave in a plan for much the same trucks, however they are split."""
    if workday.sets is plan.workday.sets:
        return plan.wave
    keys = ["truck", "zone", "part", "expected", "off_list"]
    if all(
        day.sets.release[day.sets.pinned == FREE].notna().any() for day in (workday, plan.workday)
    ):
        keys = ["truck", "zone", "release", "expected", "off_list"]
    known = _order_sets_in(plan, workday)[[*keys, "wave"]].drop_duplicates(keys)
    same = workday.sets[keys].merge(known, "left", on=keys).wave.to_numpy(float)
    if np.isnan(same).any():
        same = np.where(np.isnan(same), waves_by_cell(plan, workday, problem_of(workday)), same)
    return same.astype(np.int64)


def carried_over(plan: Plan, workday: Workday) -> Ints:
    """Those waves, made valid. Raises `TooFewDocks` if the day has no plan."""
    if error := dock_error(workday):
        raise error
    return repaired(problem_of(workday), waves_for(plan, workday))
