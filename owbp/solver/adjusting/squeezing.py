"""Whether the work fits under a capacity: a search that is quick enough to ask thousands of times.

It takes a slot that is too full, or that has too many trucks, and makes the move that relieves it
most. If no move helps, that slot weighs more from then on, so the excess wanders until it finds
room. Loads are counted from the capacity: what is above 0 is too much.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from owbp.solver.kernels import (
    Facts,
    State,
    below,
    commit,
    facts_of,
    first_slot,
    in_window,
    inner,
    kernel,
    log,
    member,
    open_dock,
    place,
    state_of,
    step,
)
from owbp.solver.problem import Floats, Ints, Problem

SLACK = 1e-9  # minutes; it only absorbs rounding
SAMPLE = 8  # order sets of a slot, or trucks at the docks, that are looked at for one move
GROWTH = 1.4  # of a weight, each time that no move helps
MEMORY = 0.5  # now and then, each weight is raised to this power
FORGET_EVERY = 256  # moves
KICK_EVERY = 40  # moves, on average: one is made though it does not help


class Weights(NamedTuple):
    load: Floats  # zone by slot: what a minute too many counts for
    dock: Floats  # per slot: how many `dock_minutes` a truck too many counts for
    dock_minutes: float


class Squeezer:
    """Fits one problem under any number of capacities."""

    def __init__(self, problem: Problem) -> None:
        self.facts = facts_of(replace(problem, goal="peak"))
        self.dock_minutes = float(problem.work.sum() / max(len(problem.work), 1))

    def fitted(self, capacity: Floats, start: Ints, moves: int, seed: int = 0) -> Ints | None:
        """A valid plan within the capacity by zone and slot, if so many moves find one."""
        facts = self.facts._replace(fixed_load=np.ascontiguousarray(-capacity, float))
        state = state_of(facts, start, seed)
        weights = Weights(np.ones(capacity.shape), np.ones(capacity.shape[1]), self.dock_minutes)
        return state.slot if _squeeze(facts, state, weights, moves) else None


@inner
def _added(state: State, weights: Weights, zone: int, t: int, work: float) -> float:
    """What so much more work in a slot counts for."""
    load = state.load[zone, t]
    return weights.load[zone, t] * (max(load + work, 0.0) - max(load, 0.0))


@inner
def _docking(facts: Facts, state: State, weights: Weights, i: int, t: int) -> float:
    """What it counts for that an order set's truck has a dock from slot t on."""
    cost = 0.0
    for slot in range(t, state.opens[facts.truck[i]]):
        cost += weights.dock[slot] * (state.docked[slot] >= facts.docks)
    return cost * weights.dock_minutes


@inner
def _shift(facts: Facts, state: State, i: int, t: int) -> None:
    truck, was_first = facts.truck[i], state.slot[i] == state.opens[facts.truck[i]]
    place(facts, state, i, t)
    if was_first or t < state.opens[truck]:
        open_dock(state, truck, first_slot(facts, state, truck))


@step
def _relieve(facts: Facts, state: State, weights: Weights, zone: int, a: int) -> None:
    """Move an order set out of a full slot, alone or in exchange for a smaller one."""
    kick = below(state, KICK_EVERY) == 0
    best, out, back, target = math.inf if kick else -SLACK, -1, -1, -1
    size = state.size[zone, a]
    first = below(state, size)
    for n in range(min(size, SAMPLE)):
        i = member(facts, state, zone, a, (first + n) % size)
        for b in range(facts.earliest[i], facts.latest[i] + 1):
            if b == a:
                continue
            dock, others = _docking(facts, state, weights, i, b), state.size[zone, b]
            offset = below(state, others)
            for m in range(-1, min(others, SAMPLE)):
                j = member(facts, state, zone, b, (offset + m) % others) if m >= 0 else -1
                work = facts.work[i] - (facts.work[j] if j >= 0 else 0.0)
                if j >= 0 and not (work > 0 and in_window(facts, j, a)):
                    continue
                cost = dock + _added(state, weights, zone, a, -work)
                cost += _added(state, weights, zone, b, work)
                if cost < best and j >= 0:
                    cost += _docking(facts, state, weights, j, a)
                if cost < best:
                    best, out, back, target = cost, i, j, b
        if out >= 0:
            break
    if out < 0:
        weights.load[zone, a] *= GROWTH
        return
    _shift(facts, state, out, target)
    if back >= 0:
        _shift(facts, state, back, a)


@step
def _delay(facts: Facts, state: State, weights: Weights, truck: int, t: int) -> float:
    """Move a truck's order sets to the roomiest slots after t. Returns what that counts for."""
    commit(state)
    cost = 0.0
    for slot in range(state.opens[truck], t + 1):
        cost -= weights.dock[slot] * weights.dock_minutes * (state.docked[slot] > facts.docks)
    for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
        if state.slot[i] <= t:
            zone, least, target = facts.zone[i], math.inf, facts.latest[i]
            for b in range(t + 1, facts.latest[i] + 1):
                added = _added(state, weights, zone, b, facts.work[i])
                if added <= least:
                    least, target = added, b
            cost += least + _added(state, weights, zone, state.slot[i], -facts.work[i])
            log(state, i)
            place(facts, state, i, target)
    return cost


@step
def _free_a_dock(facts: Facts, state: State, weights: Weights, t: int) -> None:
    """Let the truck wait that is least harmed by it."""
    first, size = facts.waiting_start[t], facts.waiting_start[t + 1] - facts.waiting_start[t]
    offset, best, chosen, seen = below(state, size), math.inf, -1, 0
    for n in range(size):
        truck = facts.waiting[first + (offset + n) % size]
        if state.opens[truck] <= t and seen < SAMPLE:
            seen += 1
            cost = _delay(facts, state, weights, truck, t)
            for entry in range(state.logged[0]):
                place(facts, state, state.journal[entry, 0], state.journal[entry, 1])
            if cost < best:
                best, chosen = cost, truck
    if best >= 0:
        weights.dock[t] *= GROWTH * GROWTH
        return
    _delay(facts, state, weights, chosen, t)
    open_dock(state, chosen, first_slot(facts, state, chosen))


@kernel
def _squeeze(facts: Facts, state: State, weights: Weights, moves: int) -> bool:
    zones, slots = state.load.shape
    for number in range(moves + 1):
        faults, zone, slot = 0, 0, 0  # one at random; the zone after the last is the docks
        for z in range(zones + 1):
            for t in range(slots):
                if state.load[z, t] > SLACK if z < zones else state.docked[t] > facts.docks:
                    faults += 1
                    if below(state, faults) == 0:
                        zone, slot = z, t
                if number % FORGET_EVERY == FORGET_EVERY - 1:
                    row = weights.load[z] if z < zones else weights.dock
                    row[t] **= MEMORY
        if not faults:
            return True
        if zone < zones:
            _relieve(facts, state, weights, zone, slot)
        else:
            _free_a_dock(facts, state, weights, slot)
    return False
