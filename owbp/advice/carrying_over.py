"""One day's plan as the start for a changed day."""

import numpy as np
import pandas as pd

from owbp.day import FREE, Workday
from owbp.planning import Plan, dock_error, problem_of
from owbp.solver import Ints, repaired


def waves_for(plan: Plan, workday: Workday) -> Ints:
    """Each order set's wave in a plan for the same trucks and zones, however they are split."""
    if workday.sets is plan.workday.sets:
        return plan.wave
    keys = ["truck", "zone", "part", "expected", "off_list"]
    if all(
        day.sets.release[day.sets.pinned == FREE].notna().any() for day in (workday, plan.workday)
    ):
        keys = ["truck", "zone", "release", "expected", "off_list"]
    known = plan.workday.sets[keys].assign(wave=plan.wave).drop_duplicates(keys)
    same = workday.sets.merge(known, "left", on=keys).wave
    first = workday.sets.merge(
        known.groupby(["truck", "zone"]).wave.first(), "left", on=["truck", "zone"]
    ).wave
    return same.fillna(first).fillna(pd.Series(problem_of(workday).latest)).to_numpy(np.int64)


def carried_over(plan: Plan, workday: Workday) -> Ints:
    """Those waves, made valid. Raises `TooFewDocks` if the day has no plan."""
    if error := dock_error(workday):
        raise error
    return repaired(problem_of(workday), waves_for(plan, workday))
