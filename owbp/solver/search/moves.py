"""The moves that bring a slot into its band.

Here `State.opens` is a reservation: a truck may hold a dock without using it yet. Order sets move
freely within the reservations, which change hands in a move of their own, so every state is a
valid plan.
"""

import math
from typing import NamedTuple

import numpy as np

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
    step,
)
from owbp.solver.problem import Floats, Ints
from owbp.solver.search.band import Bands, most_to_move, outside, zone_cost
from owbp.solver.search.repartition import Subsets, new_subsets, repartition

VICTIM_TRIES, VICTIMS_COMPARED = 12, 4
MOST_HANDOVERS = 3  # slots by which one move can bring a truck's dock forward


class Mover(NamedTuple):
    """What the moves choose from, their working space, and the count of their work."""

    choice_start: Ints  # per zone and slot, where its part of `choices` begins
    choices: Ints  # the free order sets that may lie there
    subsets: Subsets
    before: Floats  # per zone, its cost before a handover; -1 if untouched
    former: Ints  # (truck, slot) for each reservation that a handover changed
    steps: Ints  # one number: the steps that are left, each about one repartition's time


def choices_of(facts: Facts) -> tuple[Ints, Ints]:
    """The first two fields of a `Mover`."""
    times = np.arange(facts.fixed_load.shape[1])[:, None]
    t, index = np.nonzero(
        (facts.earliest[facts.free] <= times) & (times <= facts.latest[facts.free])
    )
    cell = facts.zone[facts.free[index]] * len(times) + t
    sizes = np.bincount(cell, minlength=facts.fixed_load.size)
    return np.append(0, sizes.cumsum()), facts.free[index[np.argsort(cell, kind="stable")]]


def new_mover(choices: tuple[Ints, Ints], zones: int) -> Mover:
    former = np.empty((2 * MOST_HANDOVERS, 2), np.int64)
    return Mover(*choices, new_subsets(), np.empty(zones), former, np.zeros(1, np.int64))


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
def _share(
    facts: Facts,
    state: State,
    bands: Bands,
    mover: Mover,
    zone: int,
    a: int,
    b: int,
    allowance: float,
    best: bool,
) -> None:
    """Share two slots anew, if that adds less than `allowance` to their cost."""
    cost = allowance + bands.weight[zone, a] * outside(state, bands, zone, a)
    cost += bands.weight[zone, b] * outside(state, bands, zone, b)
    if cost > 0 and a != b:
        mover.steps[0] -= 1
        most = most_to_move(state, bands, zone, a, b, cost)
        least = -most_to_move(state, bands, zone, b, a, cost)
        aim, limit = (most + least) / 2, (most - least) / 2
        repartition(facts, state, mover.subsets, zone, a, b, aim, limit, best)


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
def _later_slot(facts: Facts, state: State, i: int, winner: int) -> int:
    """A slot within i's reservation. If it can, that in which the winner has work to exchange."""
    first = state.opens[facts.truck[i]]
    for j in facts.truck_sets[facts.truck_start[winner] : facts.truck_start[winner + 1]]:
        if facts.zone[j] == facts.zone[i] and first <= state.slot[j] <= facts.latest[i]:
            return state.slot[j]
    return first + below(state, facts.latest[i] + 1 - first)


@step
def _follow_dock(
    facts: Facts, state: State, bands: Bands, mover: Mover, truck: int, winner: int
) -> None:
    """Let a truck's order sets leave the slots that it has lost, or try the one that it has won."""
    for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
        zone, source, target = facts.zone[i], state.slot[i], state.opens[truck]
        if source < target or (truck == winner and in_window(facts, i, target)):
            if mover.before[zone] < 0:
                mover.before[zone] = zone_cost(state, bands, zone)
            if source < target:
                target = _later_slot(facts, state, i, winner)
                log(state, i)
                place(facts, state, i, target)
            _share(
                facts, state, bands, mover, zone, source, target, -facts.tolerance, any_bool(True)
            )


@inner
def _hand_over(
    facts: Facts, state: State, bands: Bands, mover: Mover, truck: int, t: int, allowance: float
) -> None:
    """Reserve a truck's dock from slot t on, at the cost of others, unless that costs too much."""
    for zone in range(len(mover.before)):
        mover.before[zone] = -1.0
    changed = 0
    for slot in range(state.opens[truck] - 1, max(t, state.opens[truck] - MOST_HANDOVERS) - 1, -1):
        loser = _victim(facts, state, slot) if state.docked[slot] >= facts.docks else truck
        if loser < 0:
            break
        for which, opens in ((loser, slot + 1), (truck, slot)):
            mover.former[changed, 0], mover.former[changed, 1] = which, state.opens[which]
            open_dock(state, which, opens)
            changed += 1
    for entry in range(0, changed + 1 if changed else 0, 2):  # each loser, and then the winner
        which = mover.former[entry, 0] if entry < changed else truck
        if which != truck or entry == changed:
            _follow_dock(facts, state, bands, mover, which, truck)

    for zone in range(len(mover.before)):
        if mover.before[zone] >= 0:
            allowance -= zone_cost(state, bands, zone) - mover.before[zone]
    if allowance < 0:
        for entry in range(state.logged[0] - 1, -1, -1):
            place(facts, state, state.journal[entry, 0], state.journal[entry, 1])
        for entry in range(changed - 1, -1, -1):
            open_dock(state, mover.former[entry, 0], mover.former[entry, 1])


@step
def relieve(
    facts: Facts,
    state: State,
    bands: Bands,
    mover: Mover,
    zone: int,
    t: int,
    tries: int,
    heat: float,
) -> bool:
    """Try to move a random order set into slot t or out of it. True once t is inside its band.

    Without `heat` no move raises the cost. With it, one may add about that share of an order set.
    """
    cell = zone * state.load.shape[1] + t
    first, size = mover.choice_start[cell], mover.choice_start[cell + 1] - mover.choice_start[cell]
    for _ in range(tries if size else 0):
        i, other = mover.choices[first + below(state, size)], first + below(state, size)
        if facts.work[mover.choices[other]] > facts.work[i] and below(state, 2):
            i = mover.choices[other]  # a dock is of more use to a large truck
        a, b = state.slot[i], t
        if a == t:
            b = facts.earliest[i] + below(state, facts.latest[i] - facts.earliest[i])
            b += b >= t
        allowance = facts.tolerance
        if heat:
            allowance -= heat * bands.scale[zone] * math.log(chance(state))
        allowance *= min(bands.weight[zone, a], bands.weight[zone, b])
        commit(state)
        if b >= state.opens[facts.truck[i]]:
            _share(facts, state, bands, mover, zone, a, b, allowance, any_bool(heat == 0))
        else:
            _hand_over(facts, state, bands, mover, facts.truck[i], b, allowance)
        if outside(state, bands, zone, t) <= facts.tolerance:
            return True
    return False
