"""A dock number for each truck."""

from collections import defaultdict
from itertools import chain, count

import numpy as np

from owbp.planning import NO_DOCK, Plan
from owbp.solver import Ints, Mask


def dock_numbers(plan: Plan, former: Ints | None = None, started: Mask | None = None) -> Ints:
    """From 1 up. A truck that has `started` keeps its `former` dock; others do if they can."""
    first, last = plan.problem.first_slots(plan.wave), plan.problem.deadline
    former = np.full(len(first), NO_DOCK) if former is None else former
    keeps = (former != NO_DOCK) & (False if started is None else started)
    docks = np.where(keeps, former, NO_DOCK)
    taken: dict[int, set[int]] = defaultdict(set)
    for truck in np.lexsort((last, former == NO_DOCK, first, ~keeps)):
        waves = range(first[truck], last[truck] + 1)
        if not keeps[truck]:
            wish = [former[truck]] if NO_DOCK < former[truck] <= plan.problem.docks else []
            docks[truck] = next(d for d in chain(wish, count(1)) if taken[d].isdisjoint(waves))
        taken[docks[truck]].update(waves)
    return docks
