"""The paper's local search and perturbation (Algorithms 2 to 4).

Where its pseudo-code and its prose disagree, this follows the prose; docs/solver.md lists where.
Each operator makes one pass and says whether the objective improved.
"""

import math

from owbp.solver.kernels import (
    Facts,
    State,
    below,
    chance,
    commit,
    docks_hold,
    extremes,
    first_slot,
    in_window,
    inner,
    kernel,
    member,
    move,
    open_dock,
    step,
    undo,
    zone_value,
)

TIE_CHANCE = 0.5  # theta
PERTURBATION_REACH = 3  # alpha
MAX_EJECTIONS = 6  # epsilon
IDLE_CHAIN_PASSES = 3  # iota
PERTURBATION_TRIES = 20


@inner
def transfer_delta(
    facts: Facts, state: State, zone: int, band: tuple[float, float], a: int, b: int, work: float
) -> float:
    """The change in the objective if `work` went from slot a to slot b; `band` is `extremes`.

    Constant time unless one of the two slots holds an extreme.
    """
    low, high = band
    load_a, load_b = state.load[zone, a], state.load[zone, b]
    new_low, new_high = min(load_a - work, load_b + work), max(load_a - work, load_b + work)
    if low < min(load_a, load_b) and max(load_a, load_b) < high:
        new_low, new_high = min(new_low, low), max(new_high, high)
    else:
        for t in range(state.load.shape[1]):
            if t != a and t != b:
                new_low = min(new_low, state.load[zone, t])
                new_high = max(new_high, state.load[zone, t])
    return new_high - high + (low - new_low if facts.low_counts else 0.0)


@inner
def _acceptable(facts: Facts, state: State, delta: float) -> bool:
    """Algorithm 3, first half: better, or equal and lucky."""
    if delta > facts.tolerance:
        return False
    return delta < -facts.tolerance or chance(state) < TIE_CHANCE


@inner
def _settle(facts: Facts, state: State, delta: float, wanted: bool) -> bool:
    """Algorithm 3, second half: keep wanted moves if the docks allow. True if that improved."""
    if wanted and docks_hold(facts, state):
        commit(state)
        return delta < -facts.tolerance
    undo(facts, state)
    return False


@kernel
def order_set_shift(facts: Facts, state: State) -> bool:
    improved = False
    for i in facts.free:
        zone = facts.zone[i]
        band = extremes(state, zone)
        for t in range(facts.earliest[i], facts.latest[i] + 1):
            if t == state.slot[i]:
                continue
            delta = transfer_delta(facts, state, zone, band, state.slot[i], t, facts.work[i])
            if _acceptable(facts, state, delta):
                move(facts, state, i, t)
                improved |= _settle(facts, state, delta, True)
                band = extremes(state, zone)
    return improved


@step
def _movable_between(facts: Facts, state: State, zone: int, t: int) -> int:
    """List in scratch, largest first, the order sets of slots t and t + 1 that fit in both."""
    found = 0
    for side in (t, t + 1):
        for index in range(state.size[zone, side]):
            i = member(facts, state, zone, side, index)
            if facts.earliest[i] <= t < facts.latest[i]:
                at = found
                while at and facts.work[state.scratch[at - 1]] < facts.work[i]:
                    state.scratch[at] = state.scratch[at - 1]
                    at -= 1
                state.scratch[at] = i
                found += 1
    return found


@kernel
def time_slot_swap(facts: Facts, state: State) -> bool:
    improved = False
    zones, slots = state.load.shape
    for zone in range(zones):
        for t in range(slots - 1):
            before = zone_value(facts, state, zone)
            taken = state.scratch[: _movable_between(facts, state, zone, t)]
            excess = state.load[zone, t] - state.load[zone, t + 1]
            for i in taken:
                excess += -facts.work[i] if state.slot[i] == t else facts.work[i]
            for i in taken:
                target = t if excess < 0 else t + 1
                excess += facts.work[i] if target == t else -facts.work[i]
                if target != state.slot[i]:
                    move(facts, state, i, target)
            delta = zone_value(facts, state, zone) - before
            improved |= _settle(facts, state, delta, _acceptable(facts, state, delta))
    return improved


@inner
def _eject(facts: Facts, state: State, i: int) -> int:
    """Move an order set to the best other slot of its window, and return that slot."""
    zone, source = facts.zone[i], state.slot[i]
    best = -1
    for t in range(facts.earliest[i], facts.latest[i] + 1):
        # The emptiest slot is never worse than another, for the range or for the peak.
        if t != source and (best < 0 or state.load[zone, t] < state.load[zone, best]):
            best = t
    move(facts, state, i, best)
    return best


@inner
def _next_to_eject(facts: Facts, state: State, arrived: int, t: int) -> int:
    """A random other order set of slot t that can move, or -1."""
    zone = facts.zone[arrived]
    size = state.size[zone, t]
    offset = below(state, size)
    for index in range(size):
        i = member(facts, state, zone, t, (index + offset) % size)
        if i != arrived and facts.earliest[i] < facts.latest[i]:
            return i
    return -1


@kernel
def ejection_chain(facts: Facts, state: State) -> bool:
    improved = False
    for head in facts.free:
        zone, i, delta = facts.zone[head], head, 0.0
        before = zone_value(facts, state, zone)
        for _ in range(MAX_EJECTIONS + 1):
            t = _eject(facts, state, i)
            delta = zone_value(facts, state, zone) - before
            i = _next_to_eject(facts, state, i, t)
            if delta < -facts.tolerance or i < 0:
                break
        improved |= _settle(facts, state, delta, _acceptable(facts, state, delta))
    return improved


@inner
def _exchange(facts: Facts, state: State, i: int, j: int) -> None:
    source = state.slot[i]
    move(facts, state, i, state.slot[j])
    move(facts, state, j, source)


@inner
def _best_partner(facts: Facts, state: State, i: int) -> tuple[int, float]:
    """The swap that gains most within the docks, or else a random one that changes nothing."""
    zone, source, found = facts.zone[i], state.slot[i], 0
    for t in range(facts.earliest[i], facts.latest[i] + 1):
        for index in range(0 if t == source else state.size[zone, t]):
            state.scratch[found] = j = member(facts, state, zone, t, index)
            found += in_window(facts, j, source)
    band, best, least, ties = extremes(state, zone), -1, 0.0, 0
    for j in state.scratch[:found]:
        work = facts.work[i] - facts.work[j]
        delta = transfer_delta(facts, state, zone, band, source, state.slot[j], work)
        if delta < least - facts.tolerance:
            _exchange(facts, state, i, j)
            if docks_hold(facts, state):
                best, least = j, delta
            undo(facts, state)
        elif least == 0 and abs(delta) <= facts.tolerance:
            ties += 1
            best = j if below(state, ties) == 0 else best
    return best, least


@kernel
def order_set_swap(facts: Facts, state: State) -> bool:
    improved = False
    for i in facts.free:
        j, delta = _best_partner(facts, state, i)
        if j >= 0 and _acceptable(facts, state, delta):
            _exchange(facts, state, i, j)
            improved |= _settle(facts, state, delta, True)
    return improved


@kernel
def local_search_round(facts: Facts, state: State) -> bool:
    """The body of Algorithm 2's outer loop."""
    improved = False
    while order_set_shift(facts, state):
        improved = True
    while time_slot_swap(facts, state):
        improved = True
    idle = 0
    while idle < IDLE_CHAIN_PASSES:
        idle += 1
        if ejection_chain(facts, state):
            improved, idle = True, 0
    while order_set_swap(facts, state):
        improved = True
    return improved


@step
def _reinsert(facts: Facts, state: State, truck: int) -> bool:
    """Put all of a removed truck's order sets in one random slot that has a dock for it."""
    sets = facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]
    release = needed = deadline = facts.deadline[truck]
    for i in sets:
        release, needed = min(release, facts.earliest[i]), min(needed, facts.latest[i])
    first = max(facts.undocked[truck], release)
    while first > release and state.docked[first - 1] < facts.docks:
        first -= 1
    if first > needed:
        return False
    t = first + below(state, deadline + 1 - first)
    for i in sets:
        move(facts, state, i, min(max(t, facts.earliest[i]), facts.latest[i]))
    return True


@kernel
def perturb(facts: Facts, state: State, stalled: int) -> None:
    """Algorithm 4. The plan stays as it is if no try respects the docks."""
    zones, slots = state.load.shape
    removal_chance = min(math.ceil(stalled / 10) / 10, 1.0)
    for _ in range(PERTURBATION_TRIES):
        zone, centre, removed = below(state, zones), below(state, slots), 0
        for t in range(
            max(centre - PERTURBATION_REACH, 0), min(centre + PERTURBATION_REACH + 1, slots)
        ):
            for index in range(state.size[zone, t]):
                truck = facts.truck[member(facts, state, zone, t, index)]
                if state.opens[truck] <= t and chance(state) < removal_chance:
                    open_dock(state, truck, facts.undocked[truck])
                    state.scratch[removed] = truck
                    removed += 1
        feasible = True
        for truck in state.scratch[:removed]:
            feasible = feasible and _reinsert(facts, state, truck)
        if feasible:
            commit(state)
            return
        undo(facts, state)
        for truck in state.scratch[:removed]:
            open_dock(state, truck, first_slot(facts, state, truck))
