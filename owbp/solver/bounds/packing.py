"""Sharper bounds: order sets cannot be split, so short intervals are packed exactly."""

import math
from typing import NamedTuple

import numpy as np

from owbp.solver.kernels import any_int, inner, kernel, step
from owbp.solver.problem import Floats, Ints, Problem

MOST_SLOTS = 5
MOST_SETS = 40
UNDECIDED, IMPOSSIBLE = -1.0, -2.0


class Zone(NamedTuple):
    """One zone's free order sets, largest first, and its load that cannot move."""

    work: Floats
    earliest: Ints
    latest: Ints
    docks_until: Ints  # picked before this slot, the order set takes a spare dock until then
    forced: Floats
    spare: Ints
    tolerance: float


class Tree(NamedTuple):
    """A depth-first search over one interval's order sets."""

    sets: Ints
    at: Ints  # per depth, the slot chosen, or -1
    tried: Ints  # per depth, a bit per slot
    to_come: Floats  # per depth and slot, the work that can still go there; last, all of it
    load: Floats
    spare: Ints


def tighten(
    problem: Problem, zone: int, low: float, high: float, nodes: int
) -> tuple[float, float]:
    mine, free = problem.zone == zone, problem.earliest < problem.latest
    sets = np.flatnonzero(mine & free)
    sets = sets[np.argsort(-problem.work[sets], kind="stable")]
    docks_until = np.zeros(len(sets), np.int64)
    largest = np.unique(problem.truck[sets], return_index=True)[1]  # one dock per truck
    docks_until[largest] = problem.first_slots(problem.latest)[problem.truck[sets[largest]]]
    tight = problem.dock_use(problem.earliest) > problem.docks
    spare = np.where(tight, problem.docks - problem.dock_use(problem.latest), len(problem.deadline))
    forced = np.bincount(problem.latest, problem.work * (mine & ~free), problem.slots)
    facts = Zone(
        problem.work[sets].astype(float),
        problem.earliest[sets].astype(np.int64),
        problem.latest[sets].astype(np.int64),
        docks_until,
        forced + problem.fixed_load[zone],
        spare,
        problem.tolerance,
    )
    tree = Tree(
        sets=np.zeros(MOST_SETS + 1, np.int64),
        at=np.zeros(MOST_SETS + 1, np.int64),
        tried=np.zeros(MOST_SETS + 1, np.int64),
        to_come=np.zeros((MOST_SETS + 1, MOST_SLOTS + 1)),
        load=np.zeros(problem.slots),
        spare=spare.copy(),
    )
    if problem.goal == "range":
        low = _over_intervals(facts, tree, float(low), -1, nodes)
    return low, _over_intervals(facts, tree, float(high), 1, nodes)


@kernel
def _over_intervals(zone: Zone, tree: Tree, bound: float, sign: int, nodes: int) -> float:
    """`sign` is 1 for the highest load and -1 for the lowest."""
    slots = len(zone.forced)
    for length in range(1, min(MOST_SLOTS, slots) + 1):
        for first in range(slots - length + 1):
            last = first + length - 1
            sets = _select(zone, tree, first, last, sign)
            if sets < 0 or _pack(zone, tree, sets, first, last, sign, bound, nodes) != IMPOSSIBLE:
                continue
            # Close in from both sides, until nothing beats what was reached.
            reached = _pack(zone, tree, sets, first, last, sign, sign * math.inf, nodes)
            for probe in range(24 if reached >= 0 else 0):
                target = reached - sign * 2 * zone.tolerance if probe % 2 else (bound + reached) / 2
                found = _pack(zone, tree, sets, first, last, sign, target, nodes)
                if found == IMPOSSIBLE:
                    bound = reached if probe % 2 else target
                elif found != UNDECIDED:
                    reached = found
                if found == UNDECIDED or bound == reached:
                    break
    return bound


@inner
def _select(zone: Zone, tree: Tree, first: int, last: int, sign: int) -> int:
    """List the order sets that matter to an interval. -1 if they are too many."""
    sets = 0
    for i in range(len(zone.work)):
        if sign < 0:
            matters = zone.earliest[i] <= last and zone.latest[i] >= first
        else:
            caught = zone.earliest[i] >= first or zone.spare[first - 1] < len(zone.work)
            matters = first <= zone.latest[i] <= last and caught
        if matters:
            if sets == MOST_SETS:
                return -1
            tree.sets[sets] = i
            sets += 1
    tree.to_come[sets, :] = 0.0
    for depth in range(sets - 1, -1, -1):
        i = tree.sets[depth]
        for t in range(first, last + 1):
            fits = zone.earliest[i] <= t <= zone.latest[i]
            tree.to_come[depth, t - first] = (
                tree.to_come[depth + 1, t - first] + zone.work[i] * fits
            )
        counts = sign < 0 or zone.earliest[i] >= first
        tree.to_come[depth, -1] = tree.to_come[depth + 1, -1] + zone.work[i] * counts
    return sets


@inner
def _hopeless(
    zone: Zone, tree: Tree, depth: int, first: int, last: int, sign: int, target: float
) -> bool:
    total = 0.0
    for t in range(first, last + 1):
        gap, to_come = target - tree.load[t], tree.to_come[depth, t - first]
        if (-gap if sign > 0 else gap - to_come) > zone.tolerance:
            return True
        total += min(max(gap, 0.0), to_come)
    return sign * (tree.to_come[depth, -1] - total) > MOST_SLOTS * zone.tolerance


@inner
def _put(zone: Zone, tree: Tree, i: int, t: int, times: int) -> bool:
    """Add an order set to a slot, or take it back. False if that overbooks the docks."""
    tree.load[t] += times * zone.work[i]
    fits = True
    for early in range(t, zone.docks_until[i]):
        tree.spare[early] -= times
        fits &= tree.spare[early] >= 0
    return fits


@inner
def _next_slot(zone: Zone, tree: Tree, depth: int, first: int, last: int) -> int:
    """The emptiest untried slot in the interval, then one outside it, then -1."""
    i, best = tree.sets[depth], -1
    for t in range(max(zone.earliest[i], first), min(zone.latest[i], last) + 1):
        if not tree.tried[depth] >> (t - first) & 1 and (
            best < 0 or tree.load[t] <= tree.load[best]
        ):
            best = t
    if best >= 0:
        tree.tried[depth] |= 1 << (best - first)
    elif not tree.tried[depth] >> MOST_SLOTS:
        tree.tried[depth] |= 1 << MOST_SLOTS
        if zone.latest[i] > last:
            best = zone.latest[i]
        elif zone.earliest[i] < first:
            best = first - 1
    return best


@step
def _pack(
    zone: Zone, tree: Tree, sets: int, first: int, last: int, sign: int, target: float, nodes: int
) -> float:
    """The interval's extreme load in a packing that meets the target, if one is found in time."""
    for t in range(len(zone.forced)):
        tree.load[t], tree.spare[t] = zone.forced[t], zone.spare[t]
    if _hopeless(zone, tree, any_int(0), first, last, sign, target):
        return IMPOSSIBLE
    depth, tree.at[0], tree.tried[0] = any_int(0), -1, 0
    while 0 <= depth < sets:
        nodes -= 1
        if nodes < 0:
            return UNDECIDED
        i = tree.sets[depth]
        if tree.at[depth] >= 0:
            _put(zone, tree, i, tree.at[depth], any_int(-1))
        tree.at[depth] = t = _next_slot(zone, tree, depth, first, last)
        if t < 0:
            depth -= 1
        elif _put(zone, tree, i, t, any_int(1)) and not _hopeless(
            zone, tree, depth + 1, first, last, sign, target
        ):
            depth += 1
            tree.at[depth], tree.tried[depth] = -1, 0
    if depth < 0:
        return IMPOSSIBLE
    extreme = -math.inf
    for t in range(first, last + 1):
        extreme = max(extreme, sign * tree.load[t])
    return max(sign * extreme, 0.0)
