"""Annealing kernels.

Here `State.opens` is a reservation: a truck may hold a dock without using it yet. Order sets move
freely within the reservations, which change hands in a move of their own, so every state is a
valid plan.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.kernels import (
    Facts,
    State,
    any_bool,
    below,
    chance,
    commit,
    in_window,
    inner,
    kernel,
    log,
    open_dock,
    place,
    random_bits,
    step,
    zone_value,
)
from owbp.solver.problem import Floats, Ints
from owbp.solver.search.band import Bands, clear_of_edges, follow, outside, widest_gap
from owbp.solver.search.repartition import Subsets, even_out, repartition

BAND_SPEED = 0.7
QUIET_CHANCE = 0.2  # of spending a move on two slots that are both well inside the band
HANDOVER_CHANCE = 0.6  # of trying one where a move lacks a dock
VICTIM_TRIES, VICTIMS_COMPARED = 12, 4
MOST_HANDOVERS = 3  # slots by which one move can bring a truck's dock forward


class AnnealingRun(NamedTuple):
    """One annealing run. Zones that are not `active` may change, but never get worse."""

    active: NDArray[np.bool_]
    sets: Ints  # the free order sets of the active zones
    scale: Floats  # per zone, the mean order set, of which the temperature is a share
    value: Floats  # per zone, now
    before: Floats  # per zone, the load outside the band before a handover; -1 if untouched
    former: Ints  # (truck, slot) for each reservation that a handover changed
    best_slot: Ints
    best_value: Floats
    kick_chance: float  # of a move that may cost up to `kick_size` order sets, however cold it is
    kick_size: float


@kernel
def reserve_all(facts: Facts, state: State) -> None:
    """Give the docks that are free to random trucks, from the last slot back."""
    for t in range(len(state.docked) - 2, -1, -1):
        first, size = facts.waiting_start[t], facts.waiting_start[t + 1] - facts.waiting_start[t]
        offset = below(state, size)
        for index in range(size):
            truck = facts.waiting[first + (index + offset) % size]
            if state.docked[t] < facts.docks and state.opens[truck] == t + 1:
                open_dock(state, truck, t)


@inner
def _victim(facts: Facts, state: State, t: int) -> int:
    """Of a few random trucks that hold a dock in slot t and could do without, the one that uses it
    least. -1 if none is found.
    """
    first, size = facts.waiting_start[t], facts.waiting_start[t + 1] - facts.waiting_start[t]
    victim, least, seen = -1, math.inf, 0
    for _ in range(VICTIM_TRIES):
        truck = facts.waiting[first + below(state, size)]
        if state.opens[truck] <= t:
            used = 0.0
            for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
                used += facts.work[i] * (state.slot[i] <= t)
            if used < least:
                victim, least = truck, used
            seen += 1
            if seen == VICTIMS_COMPARED:
                break
    return victim


@inner
def _touch(state: State, bands: Bands, run: AnnealingRun, zone: int) -> None:
    if run.before[zone] < 0:
        run.before[zone] = outside(state, bands, zone)


@inner
def _vacate(
    facts: Facts, state: State, subsets: Subsets, bands: Bands, run: AnnealingRun, truck: int
) -> None:
    """Move a truck's order sets into its shortened reservation, and mend the holes."""
    for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
        source, zone, first = state.slot[i], facts.zone[i], state.opens[truck]
        if source < first:
            _touch(state, bands, run, zone)
            target = first + below(state, facts.latest[i] + 1 - first)
            log(state, i)
            place(facts, state, i, target)
            even_out(facts, state, subsets, zone, source, target)


@step
def _hand_over(
    facts: Facts,
    state: State,
    subsets: Subsets,
    bands: Bands,
    run: AnnealingRun,
    truck: int,
    t: int,
    allowance: float,
) -> bool:
    """Reserve a truck's dock from slot t on, at the cost of others. True if loads moved."""
    run.before[:] = -1.0
    changed = 0
    for slot in range(state.opens[truck] - 1, max(t, state.opens[truck] - MOST_HANDOVERS) - 1, -1):
        loser = _victim(facts, state, slot) if state.docked[slot] >= facts.docks else truck
        if loser < 0:
            break
        for which, opens in ((loser, slot + 1), (truck, slot)):
            run.former[changed, 0], run.former[changed, 1] = which, state.opens[which]
            open_dock(state, which, opens)
            changed += 1
        _vacate(facts, state, subsets, bands, run, loser)
    if not state.logged[0]:
        return False

    for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
        if run.active[facts.zone[i]] and in_window(facts, i, state.opens[truck]):
            _touch(state, bands, run, facts.zone[i])
            even_out(facts, state, subsets, facts.zone[i], state.slot[i], state.opens[truck])
    for zone in range(len(run.before)):
        if run.before[zone] >= 0:
            worse = outside(state, bands, zone) - run.before[zone]
            allowance -= worse if run.active[zone] or worse <= facts.tolerance else math.inf
    if allowance >= 0:
        return True

    for entry in range(state.logged[0] - 1, -1, -1):
        place(facts, state, state.journal[entry, 0], state.journal[entry, 1])
    for entry in range(changed - 1, -1, -1):
        open_dock(state, run.former[entry, 0], run.former[entry, 1])
    return False


@inner
def _note_best(facts: Facts, state: State, run: AnnealingRun) -> None:
    total = 0.0
    for value in run.value:
        total += value
    if total < run.best_value[0] - facts.tolerance:
        run.best_value[0] = total
        for i in range(len(state.slot)):
            run.best_slot[i] = state.slot[i]


@kernel
def anneal(
    facts: Facts,
    state: State,
    subsets: Subsets,
    bands: Bands,
    run: AnnealingRun,
    steps: int,
    temperature: float,
    price: float,
) -> None:
    """Anneal at one temperature. Steps measure work: a move that is tried counts for several."""
    while steps > 0:
        steps -= 1
        i = run.sets[below(state, len(run.sets))]
        zone, truck, a = facts.zone[i], facts.truck[i], state.slot[i]
        b = facts.earliest[i] + below(state, facts.latest[i] - facts.earliest[i])
        b += b >= a
        heat = temperature * run.scale[zone] / price
        if random_bits(state) % 8 == 0:
            follow(state, bands, zone, price, BAND_SPEED * heat)
        if clear_of_edges(state, bands, zone, a, b, 2 * heat) and chance(state) > QUIET_CHANCE:
            continue

        allowance = -heat * math.log(chance(state))
        if chance(state) < run.kick_chance:
            allowance = run.kick_size * run.scale[zone] * chance(state)
        commit(state)
        if b >= state.opens[truck]:
            limit = widest_gap(state, bands, zone, a, b, allowance)
            if repartition(facts, state, subsets, zone, a, b, limit, any_bool(False)):
                value, run.value[zone] = run.value[zone], zone_value(facts, state, zone)
                if run.value[zone] < value:
                    _note_best(facts, state, run)
        elif chance(state) < HANDOVER_CHANCE:
            if _hand_over(facts, state, subsets, bands, run, truck, b, allowance / 2):
                for zone in range(len(run.value)):
                    run.value[zone] = zone_value(facts, state, zone)
                _note_best(facts, state, run)
            steps -= 2 * state.logged[0]
        steps -= 4
