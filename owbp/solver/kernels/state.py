"""The arrays that kernels work on, and the few operations that keep them consistent."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.kernels.jit import inner, kernel
from owbp.solver.problem import Floats, Ints, Problem


class Facts(NamedTuple):
    """A problem with its look-up tables. Never written to, so threads share it."""

    zone: Ints
    truck: Ints
    work: Floats
    earliest: Ints
    latest: Ints
    deadline: Ints
    undocked: Ints  # per truck, State.opens while it holds no dock: 0 if it needs none
    taken: Ints  # per slot, the docks that no truck can get
    fixed_load: Floats
    truck_start: Ints  # truck l owns truck_sets[truck_start[l]:truck_start[l + 1]]
    truck_sets: Ints
    waiting_start: Ints  # likewise per slot: the trucks that may have a dock in it but need none
    waiting: Ints
    cell_start: Ints  # zone by slot: where that cell's part of State.members begins
    free: Ints  # the order sets with a choice of slots, zone by zone
    capacity: int  # the length of State.members
    docks: int
    low_counts: bool  # false when only the peak matters
    tolerance: float


class State(NamedTuple):
    """One search's own plan, with everything needed to evaluate a move without a full pass."""

    slot: Ints
    load: Floats  # zone by slot
    members: Ints  # the order sets of each cell
    size: Ints  # zone by slot: how many members a cell has
    position: Ints  # per order set, its index in members
    opens: Ints  # per truck, the slot from which it has a dock
    docked: Ints  # per slot
    journal: Ints  # (order set, former slot) for each move since the last commit
    logged: Ints  # the journal's length
    scratch: Ints
    random: NDArray[np.uint64]


def facts_of(problem: Problem) -> Facts:
    room = np.zeros((problem.zones, problem.slots + 1), np.int64)
    np.add.at(room, (problem.zone, problem.earliest), 1)
    np.add.at(room, (problem.zone, problem.latest + 1), -1)
    room = room.cumsum(axis=1)[:, :-1]
    per_truck = np.bincount(problem.truck, minlength=len(problem.deadline))
    by_zone = np.lexsort((problem.truck, problem.zone))
    slots = np.arange(problem.slots)[:, None]
    waiting = (problem.first_slots(problem.earliest) <= slots) & (
        slots < problem.first_slots(problem.latest)
    )
    undocked = np.array(problem.deadline + 1, np.int64)
    undocked[problem.dockless] = 0
    return Facts(
        zone=np.array(problem.zone, np.int64),
        truck=np.array(problem.truck, np.int64),
        work=np.array(problem.work, np.float64),
        earliest=np.array(problem.earliest, np.int64),
        latest=np.array(problem.latest, np.int64),
        deadline=np.array(problem.deadline, np.int64),
        undocked=undocked,
        taken=np.bincount(problem.taken, minlength=problem.slots).astype(np.int64),
        fixed_load=np.array(problem.fixed_load, np.float64, order="C"),
        truck_start=np.concatenate(([0], per_truck.cumsum())),
        truck_sets=np.argsort(problem.truck, kind="stable"),
        waiting_start=np.concatenate(([0], waiting.sum(axis=1).cumsum())),
        waiting=np.nonzero(waiting)[1].copy(),
        cell_start=np.ascontiguousarray(room.cumsum().reshape(room.shape) - room),
        free=by_zone[(problem.earliest < problem.latest)[by_zone]],
        capacity=int(room.sum()),
        docks=int(problem.docks),
        low_counts=problem.goal == "range",
        tolerance=problem.tolerance,
    )


def state_of(facts: Facts, slot: Ints, seed: int) -> State:
    sets = len(slot)
    state = State(
        slot=np.array(slot, np.int64),
        load=facts.fixed_load.copy(),
        members=np.empty(facts.capacity, np.int64),
        size=np.zeros(facts.fixed_load.shape, np.int64),
        position=np.empty(sets, np.int64),
        opens=facts.undocked.copy(),
        docked=facts.taken.copy(),
        journal=np.empty(
            (sets + 64 * (1 + np.diff(facts.truck_start).max(initial=0)), 2), np.int64
        ),
        logged=np.zeros(1, np.int64),
        scratch=np.empty(max(sets, len(facts.deadline)) + 64, np.int64),
        random=np.array([seed], np.uint64),
    )
    _fill(facts, state)
    return state


@kernel
def _fill(facts: Facts, state: State) -> None:
    for i in range(len(state.slot)):
        _enter(facts, state, i, state.slot[i])
    trim_docks(facts, state)


@inner
def member(facts: Facts, state: State, zone: int, t: int, index: int) -> int:
    return state.members[facts.cell_start[zone, t] + index]


@inner
def in_window(facts: Facts, i: int, t: int) -> bool:
    return (facts.earliest[i] <= t) & (t <= facts.latest[i])


@inner
def _enter(facts: Facts, state: State, i: int, t: int) -> None:
    zone = facts.zone[i]
    position = facts.cell_start[zone, t] + state.size[zone, t]
    state.members[position] = i
    state.position[i] = position
    state.size[zone, t] += 1
    state.load[zone, t] += facts.work[i]
    state.slot[i] = t


@inner
def place(facts: Facts, state: State, i: int, t: int) -> None:
    """Put an order set in slot t. Its truck's dock is the caller's business."""
    zone, old = facts.zone[i], state.slot[i]
    state.size[zone, old] -= 1
    last = member(facts, state, zone, old, state.size[zone, old])
    state.members[state.position[i]] = last
    state.position[last] = state.position[i]
    state.load[zone, old] -= facts.work[i]
    _enter(facts, state, i, t)


@inner
def log(state: State, i: int) -> None:
    """Note where an order set is, so that its next move can be undone."""
    entry = state.logged[0]
    state.journal[entry, 0], state.journal[entry, 1] = i, state.slot[i]
    state.logged[0] += 1


@inner
def commit(state: State) -> None:
    state.logged[0] = 0


@inner
def first_slot(facts: Facts, state: State, truck: int) -> int:
    first = facts.undocked[truck]
    for i in facts.truck_sets[facts.truck_start[truck] : facts.truck_start[truck + 1]]:
        first = min(first, state.slot[i])
    return first


@inner
def open_dock(state: State, truck: int, t: int) -> None:
    """Let a truck hold a dock from slot t on."""
    for earlier in range(t, state.opens[truck]):
        state.docked[earlier] += 1
    for later in range(state.opens[truck], t):
        state.docked[later] -= 1
    state.opens[truck] = t


@kernel
def trim_docks(facts: Facts, state: State) -> None:
    """Let every truck hold a dock for exactly as long as its order sets need."""
    for truck in range(len(facts.deadline)):
        open_dock(state, truck, first_slot(facts, state, truck))


@inner
def docks_hold(facts: Facts, state: State) -> bool:
    most = 0
    for docked in state.docked:
        most = max(most, docked)
    return most <= facts.docks


@inner
def _relocate(facts: Facts, state: State, i: int, t: int) -> None:
    place(facts, state, i, t)
    open_dock(state, facts.truck[i], first_slot(facts, state, facts.truck[i]))


@inner
def move(facts: Facts, state: State, i: int, t: int) -> None:
    """Move an order set, and its truck's dock with it, until `commit` or `undo`."""
    log(state, i)
    _relocate(facts, state, i, t)


@inner
def undo(facts: Facts, state: State) -> None:
    for entry in range(state.logged[0] - 1, -1, -1):
        _relocate(facts, state, state.journal[entry, 0], state.journal[entry, 1])
    commit(state)


@inner
def extremes(state: State, zone: int) -> tuple[float, float]:
    """A zone's lowest and highest load."""
    low = high = state.load[zone, 0]
    for t in range(1, state.load.shape[1]):
        load = state.load[zone, t]
        low = load if load < low else low
        high = load if load > high else high
    return low, high


@inner
def zone_value(facts: Facts, state: State, zone: int) -> float:
    low, high = extremes(state, zone)
    return high - low if facts.low_counts else high
