"""The default search's one move: share the order sets of two slots anew, by subset sum.

It holds every shift and swap between the two slots, and every exchange of several for several.
"""

from typing import NamedTuple

import numpy as np

from owbp.solver.kernels import (
    Facts,
    State,
    any_bool,
    any_int,
    below,
    in_window,
    inner,
    log,
    member,
    place,
    random_bits,
    step,
)
from owbp.solver.problem import Floats, Ints

HALF = 5  # at most twice as many order sets take part, so that 1,024 subsets are tried at worst


class Subsets(NamedTuple):
    """Working space. The sums of each half's subsets are listed, and then paired."""

    chosen: Ints
    change: Floats  # per chosen order set, what its move adds to the first slot
    sums: Floats


def new_subsets() -> Subsets:
    return Subsets(np.empty(2 * HALF + 1, np.int64), np.empty(2 * HALF), np.empty((2, 1 << HALF)))


@inner
def _gather(
    facts: Facts,
    state: State,
    subsets: Subsets,
    zone: int,
    t: int,
    other: int,
    found: int,
    most: int,
) -> int:
    """Add order sets of slot t that may go to the other slot, from a random one on."""
    size = state.size[zone, t]
    index = below(state, size)
    for _ in range(size):
        if found == most:
            break
        i = member(facts, state, zone, t, index)
        subsets.chosen[found] = i
        found += in_window(facts, i, other) & (state.opens[facts.truck[i]] <= other)
        index = 0 if index + 1 == size else index + 1
    return found


@inner
def _list_sums(subsets: Subsets, half: int, first: int, items: int, base: float) -> None:
    subsets.sums[half, 0] = base
    for item in range(items):
        known, change = 1 << item, subsets.change[first + item]
        for subset in range(known):
            subsets.sums[half, known + subset] = subsets.sums[half, subset] + change


@inner
def _find(
    subsets: Subsets, items: int, excess: float, limit: float, flipped: int, best: bool
) -> int:
    """A non-empty subset that takes `excess` from the first slot, give or take `limit`; or 0.

    The subsets are visited from `flipped` on, so the first hit is a random one.
    """
    for item in range(items):
        if flipped >> item & 1:
            excess += subsets.change[item]
            subsets.change[item] = -subsets.change[item]
    first = min(items, HALF)
    _list_sums(subsets, any_int(0), any_int(0), first, excess)
    _list_sums(subsets, any_int(1), first, items - first, 0.0)
    found = 0
    for high in range(1 << (items - first)):
        rest, hits = subsets.sums[1, high], 0
        for low in range(1 << first):  # without a branch, so that it is vectorised
            hits += abs(subsets.sums[0, np.uint64(low)] + rest) < limit
        for low in range(1 << first if hits else 0):
            gap, subset = abs(subsets.sums[0, low] + rest), (high << first | low) ^ flipped
            if gap < limit and subset:
                if not best:
                    return subset
                found, limit = subset, gap
    return found


@inner
def repartition(
    facts: Facts,
    state: State,
    subsets: Subsets,
    zone: int,
    a: int,
    b: int,
    aim: float,
    limit: float,
    best: bool,
) -> bool:
    """Move work from slot a to b, within `limit` of `aim`: at random, or as near as can be.

    Only docks that the trucks already hold are used. The moves are logged.
    """
    from_a = _gather(facts, state, subsets, zone, a, b, any_int(0), any_int(HALF + 1))
    items = _gather(facts, state, subsets, zone, b, a, from_a, any_int(2 * HALF))
    for item in range(items):
        work = facts.work[subsets.chosen[item]]
        subsets.change[item] = -work if item < from_a else work
    flipped = random_bits(state) & ((1 << items) - 1)
    subset = _find(subsets, items, aim, limit, flipped, best)
    for item in range(items):
        if subset >> item & 1:
            log(state, subsets.chosen[item])
            place(facts, state, subsets.chosen[item], b if item < from_a else a)
    return subset != 0


@step
def even_out(facts: Facts, state: State, subsets: Subsets, zone: int, a: int, b: int) -> bool:
    """Make two slots as level as possible. True if they became more so."""
    aim = (state.load[zone, a] - state.load[zone, b]) / 2
    limit = abs(aim) - facts.tolerance
    return (
        a != b
        and limit > 0
        and repartition(facts, state, subsets, zone, a, b, aim, limit, any_bool(True))
    )
