"""A dock number for each truck."""

from itertools import chain, count

import numpy as np

from owbp.planning import Plan
from owbp.solver import Ints


def dock_numbers(plan: Plan, former: Ints | None = None, first_open: int = 0) -> Ints:
    """From 1 up. A truck that has started keeps its `former` dock; others do if they can."""
    first, last = plan.problem.first_slots(plan.wave), plan.problem.deadline
    former = np.zeros(len(first), np.int64) if former is None else former
    docks, free_from = np.zeros(len(first), np.int64), {0: np.inf}
    for truck in np.lexsort((last, former == 0, first)):
        keeps = former[truck] <= plan.problem.docks or first[truck] < first_open
        choices = chain([former[truck]], count(1)) if keeps else count(1)
        docks[truck] = next(dock for dock in choices if free_from.get(dock, 0) <= first[truck])
        free_from[docks[truck]] = last[truck] + 1
    return docks
