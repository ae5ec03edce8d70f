"""One zone solved exactly, slot by slot, where few order sets can wait at any one time.

All that the later slots need to know of the earlier ones is which order sets are still waiting, and
the lowest and highest load so far. So a depth-first search remembers each such state, and turns
back when it has been there with a band that was no wider. Pressing is weakest on these days, since
mending one slot takes a long chain of large order sets.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.bounds import Bounds, interval_work
from owbp.solver.kernels import any_int, inner, kernel
from owbp.solver.problem import Floats, Ints, Problem

SLACK_BITS = 4
MEMORY_BITS = (12, 21)  # within these, a place for a state per 32 nodes
NEW, TOOK, LEFT, SPENT = range(4)  # what has been tried at a step


class Sweep(NamedTuple):
    """A step is an order set in a slot: it is taken there, or left for later."""

    step_set: Ints  # -1 at the step that closes a slot
    step_slot: Ints
    work: Floats
    latest: Ints
    truck: Ints
    key: Ints  # random bits per order set; those of the waiting ones name a state
    fixed: Floats  # per slot
    due: Floats  # by first and last slot: load that is released and due within them
    released: Floats  # likewise, all load that is released within them
    docked_from: Ints  # per truck, the slot from which it has a dock anyway
    spare: Ints  # docks per slot


class Trail(NamedTuple):
    """The path so far, per step, and what the search has learnt."""

    tried: Ints
    load: Floats
    rest: Floats  # work that the step's slot can still take
    band: Floats  # per slot: the lowest and the highest load before it
    slot: Ints  # per order set, or -1
    started: Ints  # per truck: its order sets that have a slot
    waiting: Floats  # per slot, the waiting work that is due in it
    seen: Ints
    seen_band: Floats
    best_slot: Ints
    best: Floats  # its value


def can_sweep(problem: Problem, nodes: int) -> NDArray[np.bool_]:
    """Per zone: whether so many nodes may be enough for the order sets that can wait at once."""
    crossing = np.zeros((problem.zones, problem.slots))
    np.add.at(crossing, (problem.zone, problem.earliest), 1)
    np.add.at(crossing, (problem.zone, problem.latest), -1)
    most = crossing.cumsum(axis=1).max(axis=1)
    return (most > 0) & (most <= np.log2(max(nodes, 1)) - SLACK_BITS)


def swept(problem: Problem, slot: Ints, bounds: Bounds, nodes: int) -> tuple[Ints, Bounds]:
    """A plan at least as good, and bounds at least as high, within so many nodes.

    A zone first gets all docks that are not needed, which proves a bound. If that plan clashes with
    the other zones, it gets the docks that they leave.
    """
    proved, gaps = bounds.zone_values.copy(), problem.zone_values(slot) - bounds.zone_values
    zones = np.flatnonzero(can_sweep(problem, nodes) & (gaps > problem.tolerance))
    for zone in zones.tolist():
        own, share = problem.zone == zone, nodes // len(zones)
        trial, finished = _solved(problem, zone, slot, problem.latest, bounds, share)
        if finished:
            proved[zone] = max(proved[zone], problem.zone_values(trial)[zone])
        if not problem.fits_docks(trial):
            trial, _ = _solved(
                problem, zone, slot, np.where(own, problem.latest, slot), bounds, share
            )
        slot = trial
    return slot, replace(bounds, zone_values=proved, total=max(bounds.total, float(proved.sum())))


def _solved(
    problem: Problem, zone: int, slot: Ints, docked: Ints, bounds: Bounds, nodes: int
) -> tuple[Ints, bool]:
    """With the zone improved beside the docks that `docked` takes, and whether none is better."""
    own, slots = problem.zone == zone, problem.slots
    free = np.flatnonzero(own & (problem.earliest < problem.latest))
    free = free[np.lexsort((-problem.work[free], problem.latest[free]))]
    work, earliest, latest = problem.work[free], problem.earliest[free], problem.latest[free]
    held = problem.work * (own & (problem.earliest == problem.latest))
    fixed = problem.fixed_load[zone] + np.bincount(problem.latest, held, slots)

    def within(per_slot: Floats) -> Floats:
        running = np.append(0, per_slot.cumsum())
        return running[None, 1:] - running[:-1, None]

    times = np.arange(slots)[:, None]
    open_at = np.hstack([(earliest <= times) & (times <= latest), np.ones((slots, 1), bool)])
    step_slot, step_set = (np.ascontiguousarray(each) for each in np.nonzero(open_at))
    sweep = Sweep(
        step_set=np.where(step_set < len(free), step_set, -1),
        step_slot=step_slot,
        work=work.astype(float),
        latest=latest.astype(np.int64),
        truck=problem.truck[free].astype(np.int64),
        key=np.random.default_rng(0).integers(2**62, size=len(free) + slots),
        fixed=fixed,
        due=np.ascontiguousarray(interval_work(problem, free)[0] + within(fixed)),
        released=within(fixed + np.bincount(earliest, work, slots)),
        docked_from=problem.first_slots(docked).astype(np.int64),
        spare=(problem.docks - problem.dock_use(docked)).astype(np.int64),
    )
    steps, places = len(step_slot) + 1, 1 << np.clip((nodes // 32).bit_length(), *MEMORY_BITS)
    trail = Trail(
        tried=np.zeros(steps, np.int64),
        load=np.zeros(steps),
        rest=np.zeros(steps),
        band=np.zeros((slots + 1, 2)),
        slot=np.full(len(free), -1),
        started=np.zeros(len(problem.deadline), np.int64),
        waiting=np.zeros(slots),
        seen=np.zeros(places, np.int64),
        seen_band=np.empty((places, 2)),
        best_slot=slot[free].astype(np.int64),
        best=problem.zone_values(slot)[[zone]],
    )
    trail.band[0] = bounds.low[zone] if problem.goal == "range" else 0, bounds.high[zone]
    finished = _search(sweep, trail, nodes, problem.tolerance)
    improved = slot.copy()
    improved[free] = trail.best_slot
    return improved, finished


@inner
def _dock(sweep: Sweep, trail: Trail, i: int, t: int, change: int) -> bool:
    """Take or give back the dock that this order set needs. False if there is none."""
    truck, fits = sweep.truck[i], True
    trail.started[truck] += change
    if trail.started[truck] == max(change, 0):
        for early in range(t, sweep.docked_from[truck]):
            sweep.spare[early] -= change
            fits &= sweep.spare[early] >= 0
    return fits


@inner
def _close(sweep: Sweep, trail: Trail, step: int, width: float) -> bool:
    """End a slot. False if no better plan can follow, or if that has been searched."""
    t, slots = sweep.step_slot[step], len(sweep.fixed)
    low, high = min(trail.band[t, 0], trail.load[step]), max(trail.band[t, 1], trail.load[step])
    key, waiting = sweep.key[len(sweep.work) + t], 0.0
    for later in range(t + 1, slots):
        trail.waiting[later] = 0.0
    before = step - 1
    while before >= 0 and sweep.step_set[before] >= 0:
        i = sweep.step_set[before]
        if trail.slot[i] < 0:
            key ^= sweep.key[i]
            waiting += sweep.work[i]
            trail.waiting[sweep.latest[i]] += sweep.work[i]
        before -= 1
    due = 0.0
    for later in range(t + 1, slots):
        due += trail.waiting[later]
        high = max(high, (due + sweep.due[t + 1, later]) / (later - t))
        low = min(low, (waiting + sweep.released[t + 1, later]) / (later - t))
    at = key & (len(trail.seen) - 1)
    known = (
        trail.seen[at] == key and trail.seen_band[at, 0] >= low and trail.seen_band[at, 1] <= high
    )
    if known or high - low >= width:
        return False
    trail.seen[at], trail.seen_band[at, 0], trail.seen_band[at, 1] = key, low, high
    trail.band[t + 1, 0], trail.band[t + 1, 1] = low, high
    return True


@inner
def _open(sweep: Sweep, trail: Trail, step: int) -> None:
    trail.load[step], trail.rest[step] = sweep.fixed[sweep.step_slot[step]], 0.0
    later = step
    while sweep.step_set[later] >= 0:
        i = sweep.step_set[later]
        trail.rest[step] += sweep.work[i] * (trail.slot[i] < 0)
        later += 1


@kernel
def _search(sweep: Sweep, trail: Trail, nodes: int, tolerance: float) -> bool:
    """True if it has seen everything."""
    step, last = any_int(0), len(sweep.step_set) - 1
    _open(sweep, trail, step)
    while step >= 0 and nodes > 0:
        nodes -= 1
        i, t, tried = sweep.step_set[step], sweep.step_slot[step], trail.tried[step]
        load, rest, width = trail.load[step], trail.rest[step], trail.best[0] - tolerance
        onward = False
        if tried == TOOK:
            trail.slot[i] = -1
            _dock(sweep, trail, i, t, any_int(-1))
        if tried >= LEFT:
            step -= 1
        elif i < 0:
            nodes -= 8
            trail.tried[step] = SPENT
            if _close(sweep, trail, step, width):
                if step < last:
                    step += 1
                    trail.tried[step] = NEW
                    _open(sweep, trail, step)
                else:
                    trail.best[0] = trail.band[t + 1, 1] - trail.band[t + 1, 0]
                    for each in range(len(trail.slot)):
                        trail.best_slot[each] = trail.slot[each]
        elif tried == NEW and trail.slot[i] >= 0:
            trail.tried[step], onward = SPENT, True
        elif tried == NEW:
            trail.tried[step], trail.slot[i] = TOOK, t
            load, rest = load + sweep.work[i], rest - sweep.work[i]
            onward = _dock(sweep, trail, i, t, any_int(1)) and load - trail.band[t, 0] < width
        else:
            trail.tried[step], rest = LEFT, rest - sweep.work[i]
            onward = (
                t < sweep.latest[i]
                and trail.band[t, 1] - min(load + rest, trail.band[t, 0]) < width
            )
        if onward:
            step += 1
            trail.tried[step], trail.load[step], trail.rest[step] = NEW, load, rest
    return step < 0
