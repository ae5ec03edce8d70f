"""Which visit of a new plan stands for which of the previous one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.planning import FREE, NEW, Plan, Workday
from owbp.solver import Ints


def recognised(plan: Plan, carried: Workday, home: Ints) -> Plan:
    """Visits that were cut anew take over the `was` of those that they stand for: first those in
    the same wave, then the others in turn. A key passes on only with the same first row.
    """

    def open_sets(workday: Workday, wave: Ints) -> pd.DataFrame:
        first_row = workday.set_rows.groupby("order_set").row.min()
        sets = workday.sets.assign(wave=wave, first_row=first_row)
        return sets[workday.ordered & (workday.pinned == FREE)].sort_values("wave", kind="stable")

    new, old = open_sets(plan.workday, plan.wave), open_sets(carried, home)
    old, sets = old[old.was != NEW], plan.workday.sets.copy()
    for same in (["truck", "zone", "wave"], ["truck", "zone"]):
        left, right = (t.assign(turn=t.groupby(same).cumcount()).reset_index() for t in (new, old))
        pairs = left.merge(right, on=[*same, "turn"], suffixes=("", "_old"))
        sets.loc[pairs["index"], "was"] = pairs.was_old.to_numpy()
        sets.loc[pairs["index"], "key"] = np.where(
            pairs.first_row == pairs.first_row_old, pairs.key_old, ""
        )
        new, old = new.drop(pairs["index"]), old.drop(pairs.index_old)
    return replace(plan, workday=replace(plan.workday, sets=sets))
