"""A dock number for each truck."""

from collections import defaultdict
from itertools import chain

import numpy as np

from owbp.planning import Plan
from owbp.solver import Ints, Mask

NO_DOCK = 0


def dock_numbers(plan: Plan, former: Ints | None = None, started: Mask | None = None) -> Ints:
    """A number per truck, from 1 up.

    One that has `started` keeps its `former` dock unless that is closed before it leaves, and
    others do if they can. The plan frees a dock after its truck's last wave. With docks to spare,
    the next truck gets one whose truck has left, if possible a wave before, so that a zone that is
    ahead can start on it, and then one that no later truck was told to use. With too few, it shares
    the one that is taken for the fewest of its waves.
    """
    workday, first, last = plan.workday, plan.docked_from, plan.problem.deadline
    leaves = np.maximum(
        last, workday.day.first_starting_from(workday.trucks.departure.to_numpy()) - 1
    )
    unfinished = workday.sets.truck[(workday.progress.open > 0) & ~workday.sets.ticked]
    is_late = np.isin(np.arange(len(last)), unfinished) & (last < workday.first_open - 1)
    leaves[is_late] = workday.first_open
    former = np.full(len(first), NO_DOCK) if former is None else former
    highest = workday.settings.docks or max(len(first), former.max(initial=0))
    now = workday.timing.now if workday.timing else -np.inf
    has_left = (workday.trucks.departure.to_numpy() <= now) & ~is_late
    keeps = (former != NO_DOCK) & ((former <= highest) | has_left)
    keeps &= False if started is None else started
    docks, usual = np.where(keeps, former, NO_DOCK), range(1, highest + 1)
    picking: dict[int, set[int]] = defaultdict(set)
    standing: dict[int, set[int]] = defaultdict(set)
    announced: dict[int, set[int]] = defaultdict(set)
    for truck, dock in enumerate(former):
        announced[dock].update(range(first[truck], leaves[truck] + 1))
    for truck in np.lexsort((last, former == NO_DOCK, first, ~keeps)):
        waves, stay = (range(first[truck], end[truck] + 1) for end in (last, leaves))
        if not keeps[truck]:
            same = [former[truck]] if former[truck] in usual else []
            rested = (dock for dock in usual if first[truck] - 1 not in standing[dock])
            unclaimed = (
                dock
                for dock in usual
                if first[truck] - 1 not in standing[dock] and announced[dock].isdisjoint(stay)
            )
            best_first = chain(same, unclaimed, rested, usual)
            empty = (dock for dock in best_first if standing[dock].isdisjoint(stay))
            docks[truck] = next(empty, NO_DOCK) or min(
                [*same, *usual], key=lambda dock: len(picking[dock].intersection(waves))
            )
        picking[docks[truck]].update(waves)
        standing[docks[truck]].update(stay)
    return docks
