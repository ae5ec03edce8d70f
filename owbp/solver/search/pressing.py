"""The two halves of a run: settling finds a day's rough shape, and rounds narrow its bands.

While settling, the bands are the bounds, and a slot's weight follows its distance from them. Like a
price in a linear program, that carries work and docks over many slots, to where they help most.

A round presses one edge of the best plan in. A slot that no move brings into its band weighs more,
until it passes its excess to a neighbour. So the excess wanders until it finds room.
"""

import math
from typing import NamedTuple

from owbp.solver.kernels import (
    Facts,
    State,
    below,
    chance,
    extremes,
    inner,
    kernel,
    open_dock,
    place,
    step,
)
from owbp.solver.problem import Floats, Ints, Mask
from owbp.solver.search.band import HIGH, LOW, Bands, outside
from owbp.solver.search.moves import Mover, relieve

# Sizes are shares of a zone's mean order set.
FORGETTING = 0.02  # the share of its extra weight that a slot loses in each pass, while settling
TRIES = 3  # at a slot, before its weight grows
GROWTH, HEAVIEST = 1.2, 1e6
LEAST_STRIDE, MOST_STRIDE = 0.003, 0.3
TRADE_CHANCE, TRADE_SIZE = 0.5, 0.03
CELLS_PER_STEP = 150  # looking at so many loads counts as a step


class Rounds(NamedTuple):
    """The best plan of a run, and how its rounds have gone. Edges are by zone and side."""

    slot: Ints
    opens: Ints
    edge: Floats
    value: Floats  # one number
    patience: int  # passes, after which a round has failed
    limit: Floats  # no plan has a narrower edge
    zone_bound: Floats
    failures: Floats  # per edge, halved at each success
    pressed: Ints  # this round's zone and side, and the passes that it has left
    stride: Floats  # one number: how far an edge is pressed
    astray: Mask  # per zone: whether a load lies outside the band


@inner
def _edges(facts: Facts, state: State, zone: int) -> tuple[float, float]:
    low, high = extremes(state, zone)
    return low if facts.low_counts else -math.inf, high


@inner
def _width(facts: Facts, low: float, high: float) -> float:
    return high - low if facts.low_counts else high


@inner
def _keep(facts: Facts, state: State, rounds: Rounds) -> None:
    for i in range(len(state.slot)):
        rounds.slot[i] = state.slot[i]
    for truck in range(len(state.opens)):
        rounds.opens[truck] = state.opens[truck]
    for zone in range(len(rounds.edge)):
        rounds.edge[zone, LOW], rounds.edge[zone, HIGH] = _edges(facts, state, zone)


@inner
def _go_back(facts: Facts, state: State, rounds: Rounds) -> None:
    for i in range(len(state.slot)):
        if state.slot[i] != rounds.slot[i]:
            place(facts, state, i, rounds.slot[i])
    for truck in range(len(state.opens)):
        open_dock(state, truck, rounds.opens[truck])


@inner
def _room(rounds: Rounds, zone: int, side: int) -> float:
    return (2 * side - 1) * (rounds.edge[zone, side] - rounds.limit[zone, side])


@inner
def _choose_edge(facts: Facts, state: State, rounds: Rounds) -> bool:
    """At random, and more likely one with much room and few failures. False if none has room."""
    total = 0.0
    for zone in range(len(rounds.edge)):
        width = _width(facts, rounds.edge[zone, LOW], rounds.edge[zone, HIGH])
        for side in range(LOW if facts.low_counts else HIGH, 2):
            room = _room(rounds, zone, side)
            if min(room, width - rounds.zone_bound[zone]) > facts.tolerance:
                odds = math.sqrt(room) / (1 + rounds.failures[zone, side])
                total += odds
                if chance(state) * total < odds:
                    rounds.pressed[0], rounds.pressed[1] = zone, side
    return total > 0


@step
def _next_round(facts: Facts, state: State, bands: Bands, rounds: Rounds, failed: bool) -> bool:
    """Set the bands to the best plan's, with one edge pressed in. False if none can be.

    An edge that keeps failing may be held by another, which then gives way by nearly as much.
    """
    zones, zone, side = len(rounds.edge), rounds.pressed[0], rounds.pressed[1]
    if failed:
        _go_back(facts, state, rounds)
        rounds.failures[zone, side] += 1
        rounds.stride[0] = LEAST_STRIDE
    else:
        _keep(facts, state, rounds)
        rounds.failures[zone, side] /= 2
        rounds.stride[0] = min(2 * rounds.stride[0], MOST_STRIDE)
    if not _choose_edge(facts, state, rounds):
        return False
    for zone in range(zones):
        bands.edge[zone, LOW], bands.edge[zone, HIGH] = (
            rounds.edge[zone, LOW],
            rounds.edge[zone, HIGH],
        )
        for t in range(state.load.shape[1]):
            bands.weight[zone, t] = 1.0 if failed else math.sqrt(bands.weight[zone, t])

    zone, side, rounds.pressed[2] = rounds.pressed[0], rounds.pressed[1], rounds.patience
    trade = failed and rounds.failures[zone, side] >= 2 and chance(state) < TRADE_CHANCE
    stride = -TRADE_SIZE * math.log(chance(state)) if trade else rounds.stride[0]
    inward = (1 - 2 * side) * min(stride * bands.scale[zone], _room(rounds, zone, side))
    bands.edge[zone, side] += inward
    if trade:  # with the zone's other edge, or over the docks with the same edge of another zone
        other = below(state, zones)
        if other == zone:
            bands.edge[zone, 1 - side] += 0.99 * inward
        else:
            bands.edge[other, side] -= 0.99 * inward
    return True


@inner
def _survey(facts: Facts, state: State, bands: Bands, rounds: Rounds) -> tuple[bool, float]:
    """Whether all loads are in their bands, and the plan's value. It marks the zones astray."""
    value, reached = 0.0, True
    for zone in range(len(rounds.edge)):
        low, high = _edges(facts, state, zone)
        value += _width(facts, low, high)
        beyond = max(high - bands.edge[zone, HIGH], 0.0)
        if facts.low_counts:
            beyond = max(beyond, bands.edge[zone, LOW] - low)
        rounds.astray[zone] = beyond > facts.tolerance
        reached &= not rounds.astray[zone]
    return reached, value


@kernel
def press(
    facts: Facts, state: State, bands: Bands, mover: Mover, rounds: Rounds, heat: float
) -> bool:
    """Pass over the slots outside their bands until the steps run out. True if that is finished.

    With `heat` it settles: the bands stay, and may be out of reach. Without, each round ends
    with a better plan or goes back to the best one. One kernel does both, since a second would take
    seconds to compile.
    """
    zones, slots = state.load.shape
    settling, tries = heat > 0, 1 if heat else TRIES
    while mover.steps[0] > 0:
        mover.steps[0] -= 1 + zones * slots // CELLS_PER_STEP
        reached, value = _survey(facts, state, bands, rounds)
        if settling and reached:
            return True
        if not settling:
            rounds.pressed[2] -= 1
            kept = value < rounds.value[0] + (facts.tolerance if reached else -facts.tolerance)
            if kept or reached or rounds.pressed[2] < 0:
                mover.steps[0] -= len(state.slot) // (4 * CELLS_PER_STEP)
                rounds.value[0] = min(rounds.value[0], value)
                if not _next_round(facts, state, bands, rounds, not kept):
                    return True
                continue
        for zone in range(zones):
            for t in range(slots if settling or rounds.astray[zone] else 0):
                weight = bands.weight[zone, t]
                stuck = outside(state, bands, zone, t) > facts.tolerance and not relieve(
                    facts, state, bands, mover, zone, t, tries, heat
                )
                if settling:
                    weight += outside(state, bands, zone, t) / bands.scale[zone]
                    bands.weight[zone, t] = weight + FORGETTING * (1 - weight)
                elif stuck:
                    bands.weight[zone, t] = min(GROWTH * weight, HEAVIEST)
    return False
