"""About the same loads, with as few order sets as possible away from an earlier plan.

Searches shuffle order sets freely, while people want to see what has to change and no more.
"""

import math
from typing import NamedTuple

import numpy as np

from owbp.solver.adjusting.repair import repaired
from owbp.solver.kernels import (
    Facts,
    State,
    below,
    chance,
    commit,
    docks_hold,
    facts_of,
    in_window,
    inner,
    kernel,
    member,
    move,
    state_of,
    undo,
)
from owbp.solver.problem import Floats, Ints, Problem

STEPS_PER_SET = 1500
MOST_STEPS = 3_000_000
TEMPERATURE = (0.35, 0.08)  # in moves
HEATS = (2.0, 0.5, 0.1, 0.02)  # the load outside its limits that costs a move, in mean order sets


class Wish(NamedTuple):
    """A plan costs 1 per order set away from `home`, and `weight` per minute outside the limits."""

    home: Ints  # -1 for an order set that is new
    lower: Floats
    upper: Floats
    weight: Floats  # per zone
    best_slot: Ints


def with_few_moves(
    problem: Problem, level: Ints, home: Ints, leeway: float, *, strict: bool
) -> Ints:
    """A plan whose loads lie near those of `level`: within `leeway` times the zone's mean load.

    If `strict`, no zone's range or peak gets worse. If not, the limits give way where holding
    them would take a move per `leeway` of load, or more.
    """
    facts, loads = facts_of(problem), problem.loads(level)
    room = leeway * loads.mean(axis=1, keepdims=True) + problem.tolerance
    lower, upper = loads - room, loads + room
    if strict:
        lower = np.maximum(lower, loads.min(axis=1, keepdims=True) - problem.tolerance)
        upper = np.minimum(upper, loads.max(axis=1, keepdims=True) + problem.tolerance)
    weight = np.full(problem.zones, 1 / problem.tolerance) if strict else 1 / room[:, 0]
    starts = [level] if strict else [repaired(problem, np.where(home < 0, level, home)), level]

    def settled(start: Ints) -> tuple[float, Ints]:
        wish = Wish(np.array(home, np.int64), lower, upper, weight, np.array(start, np.int64))
        steps = min(STEPS_PER_SET * len(facts.free), MOST_STEPS)
        _anneal(facts, state_of(facts, start, 0), wish, steps)
        found = problem.loads(wish.best_slot)
        outside = np.abs(found - np.clip(found, lower, upper)).sum(axis=1)
        return np.count_nonzero(
            (wish.best_slot != home) & (home >= 0)
        ) + weight @ outside, wish.best_slot

    return min(map(settled, starts), key=lambda result: result[0])[1]


def within_limits(problem: Problem, start: Ints, lower: Floats, upper: Floats) -> Ints | None:
    """A plan whose loads lie between these limits, by zone and slot, or None if none is found."""
    facts, anywhere = facts_of(problem), np.full(len(start), -1)
    if not len(facts.free):
        return None
    size, steps = problem.work[facts.free].mean(), STEPS_PER_SET * max(len(facts.free), 20)
    for heat in HEATS:
        weight = np.full(problem.zones, 1 / max(heat * size, problem.tolerance))
        wish = Wish(anywhere, lower, upper, weight, np.array(start, np.int64))
        _anneal(facts, state_of(facts, start, 0), wish, min(steps, MOST_STEPS // len(HEATS)))
        start, loads = wish.best_slot, problem.loads(wish.best_slot)
        if np.abs(loads - np.clip(loads, lower, upper)).max() <= 10 * problem.tolerance:
            return start
    return None


@inner
def _load_cost(state: State, wish: Wish, zone: int, t: int, change: float) -> float:
    lower, upper, old = wish.lower[zone, t], wish.upper[zone, t], state.load[zone, t]
    new = old + change
    return wish.weight[zone] * (
        max(lower - new, new - upper, 0.0) - max(lower - old, old - upper, 0.0)
    )


@inner
def _move_cost(state: State, wish: Wish, i: int, t: int) -> int:
    return int(state.slot[i] == wish.home[i]) - int(t == wish.home[i])


@kernel
def _anneal(facts: Facts, state: State, wish: Wish, steps: int) -> None:
    """Shifts and swaps."""
    cost = best = 0.0
    temperature, cooling = TEMPERATURE[0], (TEMPERATURE[1] / TEMPERATURE[0]) ** (1 / max(steps, 1))
    for _ in range(steps):
        temperature *= cooling
        i = facts.free[below(state, len(facts.free))]
        zone, a, b = facts.zone[i], state.slot[i], wish.home[i]
        if b == a or not in_window(facts, i, b) or below(state, 2):
            b = facts.earliest[i] + below(state, facts.latest[i] - facts.earliest[i])
            b += b >= a
        j, work, delta = -1, facts.work[i], float(_move_cost(state, wish, i, b))
        if state.size[zone, b] and below(state, 4):
            j = member(facts, state, zone, b, below(state, state.size[zone, b]))
            if not in_window(facts, j, a):
                continue
            work -= facts.work[j]
            delta += _move_cost(state, wish, j, a)
        delta += _load_cost(state, wish, zone, a, -work) + _load_cost(state, wish, zone, b, work)
        if delta > -temperature * math.log(chance(state)):
            continue
        move(facts, state, i, b)
        if j >= 0:
            move(facts, state, j, a)
        if not docks_hold(facts, state):
            undo(facts, state)
            continue
        commit(state)
        cost += delta
        if cost < best - 1e-6:
            best = cost
            for each in range(len(state.slot)):
                wish.best_slot[each] = state.slot[each]
