"""Which visit of a new plan stands for which of the previous one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.day import FREE, Workday
from owbp.pipeline.previous_plan import NEW
from owbp.pipeline.proposal import Proposal
from owbp.planning import Plan
from owbp.solver import Ints


def recognised(plan: Plan, unsolved: Proposal) -> Proposal:
    """The proposal with this plan, whose visits were cut anew after the pinned order sets.

    A visit stands for the previous one in its wave, or else for the next in turn. It is the same
    list only if it starts with the same row.
    """

    def open_sets(workday: Workday, wave: Ints) -> pd.DataFrame:
        first_row = workday.origin.rows.groupby("order_set").row.min()
        sets = workday.sets.assign(wave=wave, first_row=first_row)
        return sets[workday.ordered & (sets.pinned == FREE)].sort_values("wave", kind="stable")

    carried = unsolved.plan.workday
    held = unsolved.was[carried.sets.pinned != FREE]
    was = np.append(held, np.full(len(plan.wave) - len(held), NEW))
    same_list = was != NEW
    new, old = open_sets(plan.workday, plan.wave), open_sets(carried, unsolved.home)
    old = old[unsolved.was[old.index] != NEW]
    for same in (["truck", "zone", "wave"], ["truck", "zone"]):
        left, right = (t.assign(turn=t.groupby(same).cumcount()).reset_index() for t in (new, old))
        pairs = left.merge(right, on=[*same, "turn"], suffixes=("", "_old"))
        was[pairs["index"]] = unsolved.was[pairs.index_old]
        same_list[pairs["index"]] = pairs.first_row == pairs.first_row_old
        new, old = new.drop(pairs["index"]), old.drop(pairs.index_old)
    return replace(unsolved, plan=plan, was=was, same_list=same_list)
