"""The last touch: level what the objective does not see, and then pick early.

No move here widens a zone's range or raises its peak, because each brings two loads closer
together or only exchanges them.
"""

from owbp.solver.kernels import (
    Facts,
    State,
    commit,
    docks_hold,
    in_window,
    inner,
    kernel,
    member,
    move,
    step,
    undo,
)
from owbp.solver.problem import Ints
from owbp.solver.search.repartition import Subsets, even_out


@kernel
def even_out_all(facts: Facts, state: State, subsets: Subsets, sets: Ints) -> bool:
    """Level these order sets' slots with their other slots, within the docks that are held."""
    improved = False
    for i in sets:
        for t in range(max(facts.earliest[i], state.opens[facts.truck[i]]), facts.latest[i] + 1):
            commit(state)
            improved |= even_out(facts, state, subsets, facts.zone[i], state.slot[i], t)
    commit(state)
    return improved


@inner
def _urgency(facts: Facts, state: State, i: int, t: int) -> int:
    """Grows ever faster as slot t nears the truck's deadline."""
    return (len(state.docked) - facts.deadline[facts.truck[i]] + t) ** 2


@inner
def _helps(facts: Facts, state: State, i: int, t: int, j: int) -> bool:
    """Whether to move i to slot t, in exchange for j unless that is -1."""
    zone, source = facts.zone[i], state.slot[i]
    work = facts.work[i] - (facts.work[j] if j >= 0 else 0.0)
    gap = state.load[zone, source] - state.load[zone, t]
    gain = abs(gap) - abs(gap - 2 * work)
    if abs(gain) > facts.tolerance:
        return gain > 0
    calmer = _urgency(facts, state, i, source) - _urgency(facts, state, i, t)
    if j >= 0:
        calmer += _urgency(facts, state, j, t) - _urgency(facts, state, j, source)
    return calmer > 0


@step
def _try(facts: Facts, state: State, i: int, t: int, j: int) -> bool:
    if j >= 0:
        move(facts, state, j, state.slot[i])
    move(facts, state, i, t)
    if docks_hold(facts, state):
        commit(state)
        return True
    undo(facts, state)
    return False


@inner
def _could_dock(facts: Facts, state: State, i: int, t: int, j: int) -> bool:
    """False if i's truck lacks a dock in slot t, and j's truck cannot be leaving one there."""
    if t >= state.opens[facts.truck[i]] or state.docked[t] < facts.docks:
        return True
    return j >= 0 and state.opens[facts.truck[j]] == t


@kernel
def shift_and_swap(facts: Facts, state: State) -> bool:
    """One pass over every shift and swap. The docks must be trimmed."""
    improved = False
    for i in facts.free:
        zone = facts.zone[i]
        for t in range(facts.earliest[i], facts.latest[i] + 1):
            size = state.size[zone, t]
            for index in range(size):  # a refused move reorders the members
                state.scratch[index] = member(facts, state, zone, t, index)
            state.scratch[size] = -1
            for j in state.scratch[: size + 1]:
                if state.slot[i] == t:
                    break
                if (
                    (j < 0 or in_window(facts, j, state.slot[i]))
                    and _helps(facts, state, i, t, j)
                    and _could_dock(facts, state, i, t, j)
                ):
                    improved |= _try(facts, state, i, t, j)
    return improved
