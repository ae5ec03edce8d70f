"""Improve and prove: HiGHS takes over from the search.

Zones meet only at the docks, so each zone on its own is a relaxation, and a far easier one.
The zones' optima often add up to the plan's value; what is left goes to the whole model.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from owbp.solver.bounds import Bounds
from owbp.solver.exact.model import Model
from owbp.solver.problem import Ints, Problem
from owbp.solver.verify import broken_rules


def run_highs(
    model: Model,
    start: Ints | None,
    seconds: float,
    *,
    seed: int = 0,
    interrupted: Callable[[], bool] = lambda: False,
) -> tuple[Ints | None, float]:
    """The best valid plan that HiGHS finds, if any, and a lower bound."""
    from owbp.solver.exact import highs  # slow to import; clashes with OR-Tools

    known = None if start is None else model.values_of(start)
    values, bound, is_optimal = highs.search(model, known, seconds, seed, interrupted)
    if values is None or broken_rules(model.problem, slot := model.plan_of(values)):
        return None, 0.0 if is_optimal else bound
    value = model.problem.value(slot)
    is_proved = is_optimal and value - values @ model.cost < 100 * highs.PRECISION
    return slot, value if is_proved else bound


def prove(
    problem: Problem,
    slot: Ints,
    bounds: Bounds,
    *,
    seed: int,
    until: float,
    stopped: Callable[[float, float], bool],
    searched: Callable[[Problem, Ints, Bounds], Ints] = lambda _, start, __: start,
) -> tuple[Ints, float]:
    """A plan at least as good, and a lower bound. `stopped` is told both as they improve.

    `until` is a reading of `time.perf_counter`. `searched` improves a zone that has the docks to
    itself. That often reaches the zone's bound, and leaves the time to the whole model.
    """
    proved = bounds.zone_values.copy()

    def total() -> float:
        return max(bounds.total, float(proved.sum()))

    def interrupted() -> bool:
        return stopped(value, total())

    value, coupled = problem.value(slot), problem.docks_can_bind() and problem.zones > 1
    for share in (0.5,) if coupled else (0.5, 1.0):
        gaps = problem.zone_values(slot) - proved
        waiting = [zone for zone in np.argsort(gaps) if gaps[zone] > problem.tolerance]
        for place, zone in enumerate(waiting):
            if interrupted():
                return slot, total()
            sets = problem.zone == zone
            alone, own_bounds = _zone_alone(problem, zone), _zone_bounds(bounds, zone)
            start = searched(alone, slot[sets], own_bounds) if coupled else slot[sets]
            seconds = (
                (until - time.perf_counter())
                / (len(waiting) - place)
                * (share if problem.zones > 1 else 1)
            )
            found = None
            if alone.value(start) > proved[zone] + problem.tolerance:
                found, bound = run_highs(
                    Model(alone, own_bounds), start, seconds, seed=seed, interrupted=interrupted
                )
                proved[zone] = max(proved[zone], bound)
            trial = slot.copy()
            trial[sets] = start if found is None else found
            if problem.value(trial) < value and problem.fits_docks(trial):
                slot, value = trial, problem.value(trial)
    if not coupled or interrupted():
        return slot, total()

    whole = Model(problem, bounds)
    for zone, bound in enumerate(proved):
        whole.at_least(zone, bound)
    found, bound = run_highs(
        whole, slot, (until - time.perf_counter()), seed=seed, interrupted=interrupted
    )
    if found is not None and problem.value(found) < value:
        slot = found
    return slot, max(total(), bound)


def _zone_alone(problem: Problem, zone: int) -> Problem:
    """A relaxation: a truck with nothing in this zone gives up its dock."""
    alone = problem.only(problem.zone == zone)
    return replace(alone, zone=np.zeros_like(alone.zone), fixed_load=problem.fixed_load[[zone]])


def _zone_bounds(bounds: Bounds, zone: int) -> Bounds:
    return Bounds(
        bounds.low[[zone]],
        bounds.high[[zone]],
        bounds.zone_values[[zone]],
        bounds.zone_values[zone],
    )
