"""Lower bounds, from what no plan can avoid in an interval of slots."""

import bisect
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

import numpy as np

from owbp.solver.bounds.packing import tighten
from owbp.solver.problem import Floats, Problem

DEADLINES_TRIED = 8


@dataclass(frozen=True, eq=False)
class Bounds:
    """In every plan, each zone's highest load is at least `high` and its lowest at most `low`."""

    low: Floats
    high: Floats
    zone_values: Floats
    total: float


def interval_sums(per_slot: Floats) -> Floats:
    """The sum of the rows over each interval of slots, in the order of `np.triu_indices`."""
    first, last = np.triu_indices(len(per_slot))
    running = np.insert(per_slot.cumsum(axis=0), 0, 0, axis=0)
    return running[last + 1] - running[first]


def unit_of(work: Floats) -> float:
    """A size of which every order set is a whole multiple, or 0 if there is no useful one."""
    sizes = np.unique(work[work > 0])
    parts = 1
    while sizes.size and parts <= 10_000:
        multiples = sizes / sizes[0] * parts
        off = np.abs(multiples - multiples.round()) > 1e-14 * multiples
        if not off.any():
            return sizes[0] / parts if multiples[-1] < 1e7 else 0.0
        finer = lcm(parts, Fraction(sizes[off][0] / sizes[0]).limit_denominator(10_000).denominator)
        if finer == parts:
            break
        parts = finer
    return 0.0


def bounds_of(problem: Problem, nodes: int = 0) -> Bounds:
    """With `nodes`, crowded intervals are also packed exactly, each within that many nodes."""
    stuck, blocked = _held_by_docks(problem)
    edges = np.empty((problem.zones + 1, 2))
    for zone in range(problem.zones + 1):  # the last is all zones as one: they share the docks
        sets = (problem.zone == zone) | (zone == problem.zones)
        inside, touching = interval_work(problem, sets)
        if zone < problem.zones:
            fixed, unit = problem.fixed_load[zone], unit_of(problem.work[sets])
        else:
            fixed, unit = problem.fixed_load.sum(axis=0), 0.0
        high = _level(inside + stuck[zone], fixed, unit, problem.tolerance)
        low = -_level(blocked[zone] - touching, -fixed, unit, problem.tolerance)
        if zone < problem.zones:
            high = max(high, _with_largest_set(problem, sets, fixed + inside.diagonal()))
            if nodes:
                low, high = tighten(problem, zone, low, high, nodes)
                high = _whole_levels(high, fixed, unit, problem.tolerance)[0]
                low = -_whole_levels(-low, -fixed, unit, problem.tolerance)[0]
        edges[zone] = low, high

    (low, high), (all_low, all_high) = edges[:-1].T.copy(), edges[-1]
    total = max(high.sum(), all_high)
    if problem.goal == "peak":
        return Bounds(low, high, high, total)
    return Bounds(low, high, np.maximum(high - low, 0), max(total - min(low.sum(), all_low), 0))


def interval_work(problem: Problem, sets: np.ndarray) -> tuple[Floats, Floats]:
    """By first and last slot: the work that must be done in that interval, and that which can."""
    slots = problem.slots
    cell = problem.earliest[sets] * slots + problem.latest[sets]
    work = np.bincount(cell, problem.work[sets], slots * slots).reshape(slots, slots)
    inside = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
    touching = work.cumsum(axis=0)[:, ::-1].cumsum(axis=1)[:, ::-1].T
    return inside, touching


def unavoidable_work(problem: Problem) -> Floats:
    """By zone, first and last slot: the work that every plan does in that interval."""
    inside = [interval_work(problem, problem.zone == zone)[0] for zone in range(problem.zones)]
    return np.array(inside) + _held_by_docks(problem)[0][:-1]


def _held_by_docks(problem: Problem) -> tuple[Floats, Floats]:
    """Work that cannot start by some slot, because only so many trucks can be early.

    Per zone, `stuck[first, last]` cannot leave that interval for earlier slots, and `blocked[last]`
    cannot enter it from later ones. At best the largest trucks get the spare docks.
    """
    zones, slots, trucks = problem.zones, problem.slots, len(problem.deadline)
    stuck, blocked = np.zeros((zones + 1, slots, slots)), np.zeros((zones + 1, slots))
    spare = problem.docks - problem.dock_use(problem.latest)
    due, released = problem.first_slots(problem.latest), problem.first_slots(problem.earliest)
    for t in np.flatnonzero(problem.dock_use(problem.earliest) > problem.docks):
        waiting = (released <= t) & (t < due)
        cell = problem.zone * trucks + problem.truck
        ready = np.bincount(cell, problem.work * (problem.earliest <= t), zones * trucks)
        ready = ready.reshape(zones, trucks)[:, waiting]
        ready = np.vstack([ready, ready.sum(axis=0)])
        deadline = problem.deadline[waiting]
        lasts = np.unique(deadline)
        for last in lasts[:: -(len(lasts) // DEADLINES_TRIED + 1)][::-1]:
            sizes = np.sort(ready[:, deadline <= last], axis=1)
            blocked[:, t] = sizes[:, : max(sizes.shape[1] - spare[t], 0)].sum(axis=1)
            stuck[:, t + 1, last:] = blocked[:, t, None]
    return stuck, blocked


def _level(work: Floats, fixed: Floats, unit: float, tolerance: float) -> float:
    """The lowest level under which every interval has room for its work.

    Where all order sets are multiples of a unit, a slot has room for whole units only.
    """
    first, last = np.triu_indices(len(fixed))
    work = work[first, last]

    level = float(((work + interval_sums(fixed)) / (last - first + 1)).max())

    def has_room(candidate: float) -> bool:
        units = np.floor((candidate - fixed + tolerance) / unit)
        return bool((interval_sums(units) >= np.round(work / unit)).all())

    levels = _whole_levels(level, fixed, unit, tolerance)
    return levels[bisect.bisect_left(levels, True, hi=len(levels) - 1, key=has_room)]


def _whole_levels(level: float, fixed: Floats, unit: float, tolerance: float) -> list[float]:
    """In order, each slot's first possible load from `level` on. The last suits every slot."""
    if unit <= 1e4 * tolerance:
        return [level]
    return np.unique(fixed + unit * np.ceil((level - fixed - tolerance) / unit)).tolist()


def _with_largest_set(problem: Problem, sets: np.ndarray, forced: Floats) -> float:
    """A large order set lands somewhere, on top of the load that cannot move."""
    free = np.flatnonzero(sets & (problem.earliest < problem.latest))
    return max(
        (
            problem.work[i] + forced[problem.earliest[i] : problem.latest[i] + 1].min()
            for i in free[np.argsort(-problem.work[free])[:10]]
        ),
        default=0.0,
    )
