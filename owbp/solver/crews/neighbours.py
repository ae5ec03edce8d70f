"""The changes to a zone's crew that a search tries: a row each, with a column per shift."""

import itertools
from functools import cache

import numpy as np

from owbp.solver.problem import Ints

MOST_PER_SHIFT = {1: 3, 2: 12, 3: 6, 4: 3}  # by the number of shifts


@cache
def small_changes(shifts: int) -> Ints:
    """Each way to add up to two pickers and send up to three home; fewer if many."""

    def sums(these: Ints, those: Ints) -> Ints:
        return np.unique((these[:, None] + those).reshape(-1, shifts), axis=0)

    one = np.vstack([np.zeros(shifts, np.int64), np.eye(shifts, dtype=np.int64)])
    two = sums(one, one)
    return sums(two, -sums(two, one)) if shifts <= 6 else sums(one, -two)


@cache
def wide_changes(shifts: int) -> Ints:
    """With few shifts, each way to add or take away several pickers on every one."""
    if not (most := MOST_PER_SHIFT.get(shifts)):
        return small_changes(shifts)
    return np.array(list(itertools.product(range(-most, most + 1), repeat=shifts)))
