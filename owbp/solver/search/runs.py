"""The default search: annealing runs over all zones or one, whose best zones are recombined."""

import math
from itertools import accumulate, count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.bounds import Bounds
from owbp.solver.kernels import State, facts_of, state_of, trim_docks
from owbp.solver.outer_loop import Pool, Turn
from owbp.solver.problem import Ints, Problem
from owbp.solver.search.annealing import MOST_HANDOVERS, AnnealingRun, anneal, reserve_all
from owbp.solver.search.band import Bands
from owbp.solver.search.levelling import even_out_all, shift_and_swap
from owbp.solver.search.repartition import new_subsets
from owbp.solver.stop import after_iterations


class Schedule(NamedTuple):
    """Pairs run from the first stage to the last."""

    temperature: tuple[float, float]  # as a share of the zone's mean order set
    price: tuple[float, float]  # of load outside the band
    kick_chance: float
    kick_size: float
    length: float


# A fine run packs crowded slots exactly. It forgives one slot far outside the band, though, so
# days with few, large order sets also need rough runs, which see the range itself and kick hard.
FINE = Schedule((0.015, 0.0005), (0.1, 1.0), 0.002, 1.0, 1.0)
ROUGH = Schedule((0.12, 0.002), (1.0, 1.0), 0.025, 2.5, 0.4)
ROUGH_CHANCE = 0.4
COOLEST_START = 0.55  # a run skips up to this share of the schedule
FIRST_SWEEPS = (100, 800)  # steps per order set; within these, by the time or effort that there is
FIRST_STEPS = 400_000  # at most
MOST_SWEEPS = 6000
ALL_ZONES_CHANCE = (0.9, 0.5)  # where they compete for docks: with up to three zones, and with more
POOL_CHANCE = 0.1  # of starting from any plan of the pool, and not from the best
STEPS = 11_000_000  # the default effort, about a second
STEPS_PER_CALL = 60_000  # between two looks at the stopping rule
LANES = 4


class AnnealingSearch:
    def __init__(
        self, problem: Problem, bounds: Bounds, effort: float = 1.0, seconds: float | None = None
    ) -> None:
        self.problem, self.facts, self.bounds = problem, facts_of(problem), bounds
        self.free_zone = problem.zone[self.facts.free]
        free = np.bincount(self.free_zone, minlength=problem.zones)
        work = np.bincount(self.free_zone, problem.work[self.facts.free], problem.zones)
        self.scale = work / np.maximum(free, 1)
        self.size = np.minimum(free, 8 * problem.slots)  # more order sets make a slot no harder
        self.coupled = problem.docks_can_bind()
        self.lanes = LANES
        self.together = ALL_ZONES_CHANCE[problem.zones > 3] if self.coupled else 0
        sets = max(self.size.sum(), 1)
        budget = effort * STEPS * min(sets / 150, max(1, math.sqrt(sets / 600)))
        first_steps = min(budget / (3 * LANES), FIRST_STEPS, STEPS / 4 * (seconds or math.inf))
        self.first_sweeps = float(np.clip(first_steps / sets, *FIRST_SWEEPS))
        self.stop = after_iterations(self._iterations(budget))

    def _sweeps(self, iteration: int) -> float:
        doublings = min(0.35 * iteration / math.sqrt(self.problem.zones), 30)
        return min(self.first_sweeps * 2**doublings, MOST_SWEEPS)

    def _iterations(self, budget: float) -> int:
        """As many as are expected to take so many steps."""
        zones = max(int((self.size > 0).sum()), 1)
        per_sweep = max(self.size.sum(), 1) * (self.together + (1 - self.together) / zones)
        spent = accumulate(per_sweep * self._sweeps(number) for number in count(1))
        return next(number for number, steps in enumerate(spent, 1) if steps >= budget)

    def descend(self, start: Ints, turn: Turn) -> Ints:
        level = self._evened_out(start, turn.random, passes=3).slot
        return self._better(level, self._anneal(level, self.size > 0, FINE, 0.0, turn))

    def explore(self, pool: Pool, turn: Turn) -> Ints:
        """Reheating is the perturbation. Effort goes to the zones furthest from their bound."""
        random = turn.random
        start = pool.pick(random) if random.random() < POOL_CHANCE else pool.best.slot
        gaps = self.problem.zone_values(start) - self.bounds.zone_values - self.problem.tolerance
        odds = np.sqrt(np.maximum(gaps, 0)) * (self.size > 0)
        active = self.size > 0
        if odds.any() and random.random() >= self.together:
            active = np.arange(len(odds)) == random.choice(len(odds), p=odds / odds.sum())
        schedule = ROUGH if random.random() < ROUGH_CHANCE else FINE
        return self._anneal(start, active, schedule, COOLEST_START * random.random(), turn)

    def combine(self, best: Ints, found: Ints) -> Ints:
        merged = self._better(best, found)
        return found if merged is best else merged

    def finish(self, best: Ints) -> Ints:
        state = self._evened_out(best, np.random.default_rng(0), passes=5)
        trim_docks(self.facts, state)
        while shift_and_swap(self.facts, state):
            pass
        return state.slot

    def _better(self, old: Ints, new: Ints) -> Ints:
        """The better plan, with each zone that the other has better, if the docks allow."""
        problem = self.problem
        gains = problem.zone_values(old) - problem.zone_values(new)
        merged, donor, gains = (new, old, -gains) if gains.sum() >= 0 else (old, new, gains)
        for zone in np.argsort(-gains)[: np.count_nonzero(gains > problem.tolerance)]:
            trial = np.where(problem.zone == zone, donor, merged)
            if not self.coupled or problem.fits_docks(trial):
                merged = trial
        return merged

    def _reserved(self, slot: Ints, random: np.random.Generator) -> State:
        state = state_of(self.facts, slot, int(random.integers(2**63)))
        reserve_all(self.facts, state)
        return state

    def _evened_out(self, slot: Ints, random: np.random.Generator, passes: int) -> State:
        state, subsets = self._reserved(slot, random), new_subsets()
        for _ in range(passes):
            sets = random.permutation(self.facts.free)[: self.size.sum()]
            if not even_out_all(self.facts, state, subsets, sets):
                break
        return state

    def _anneal(
        self, start: Ints, active: NDArray[np.bool_], schedule: Schedule, skip: float, turn: Turn
    ) -> Ints:
        """The best plan that a run passes through. It may be worse than `start`."""
        facts, bounds = self.facts, self.bounds
        state, subsets = self._reserved(start, turn.random), new_subsets()
        low_cap = bounds.low if facts.low_counts else np.full(len(active), -1e15)
        low, high = np.minimum(state.load.min(axis=1), low_cap), state.load.max(axis=1)
        bands = Bands(low, high, low_cap, bounds.high)
        run = AnnealingRun(
            active=active,
            sets=facts.free[active[self.free_zone]],
            scale=self.scale,
            value=self.problem.zone_values(start),
            before=np.empty(len(active)),
            former=np.empty((2 * MOST_HANDOVERS, 2), np.int64),
            best_slot=state.slot.copy(),
            best_value=np.array([math.inf]),
            kick_chance=schedule.kick_chance,
            kick_size=schedule.kick_size,
        )
        unbeatable = np.where(active, bounds.zone_values, run.value).sum() + facts.tolerance
        steps = int(schedule.length * self._sweeps(turn.number) * self.size[active].sum())
        stages = np.linspace(skip, 1, max(6, steps // STEPS_PER_CALL))
        for stage in stages:
            if run.best_value[0] <= unbeatable or turn.interrupted():
                break
            temperature, price = (
                a * (b / a) ** stage for a, b in (schedule.temperature, schedule.price)
            )
            anneal(facts, state, subsets, bands, run, steps // len(stages), temperature, price)
        return run.best_slot
