"""The default search: runs that settle and then press, and whose best zones are recombined."""

import math

import numpy as np

from owbp.solver.bounds import Bounds
from owbp.solver.kernels import State, facts_of, state_of, trim_docks
from owbp.solver.outer_loop import Pool, Turn
from owbp.solver.problem import Floats, Ints, Problem
from owbp.solver.search.band import LOW, Bands
from owbp.solver.search.levelling import even_out_all, shift_and_swap
from owbp.solver.search.moves import choices_of, new_mover, reserve_all
from owbp.solver.search.pressing import LEAST_STRIDE, Rounds, press
from owbp.solver.search.repartition import new_subsets
from owbp.solver.stop import after_iterations

STEPS = 1_000_000  # the default effort, about half a second
STEPS_PER_SECOND = 2_500_000  # sizes the runs under a time limit; the clock ends the search
STEPS_PER_CALL = 6000  # between two looks at the stopping rule
LANES = 4
LEAST_RUNS = 4  # within a time limit
RUN_STEPS = (8, 30)  # at least so many per order set; at most so many times their number ** 1.5
LEAST_PATIENCE = 300
HEAT = 0.01  # while settling, as a share of a zone's mean order set
SETTLING = 0.3  # the share of a run that goes to that
SETTLE_CHANCE = 0.75  # that a later run settles again
SETTLED_ZONES = 3  # on average, at most: more are seldom all as good again
POOL_CHANCE = 0.1  # of starting from any plan of the pool, and not from the best


class BandSearch:
    def __init__(
        self, problem: Problem, bounds: Bounds, effort: float = 1.0, seconds: float | None = None
    ) -> None:
        self.problem, self.facts, self.bounds = problem, facts_of(problem), bounds
        self.choices = choices_of(self.facts)
        zone, work = problem.zone[self.facts.free], problem.work[self.facts.free]
        free = np.bincount(zone, minlength=problem.zones)
        mean = np.bincount(zone, work, problem.zones) / np.maximum(free, 1)
        self.scale = np.where(mean > 0, mean, 1.0)
        self.size = np.minimum(free, 8 * problem.slots)  # more order sets make a slot no harder
        self.limit = np.column_stack((bounds.low, bounds.high))
        if problem.goal == "peak":
            self.limit[:, LOW] = -np.inf
        self.coupled = problem.docks_can_bind()
        self.lanes = LANES
        sets = max(self.size.sum(), 1)
        budget = effort * STEPS * min(sets / 150, max(1, math.sqrt(sets / 600)))
        longest = (
            budget / (1 + LANES) if seconds is None else seconds * STEPS_PER_SECOND / LEAST_RUNS
        )
        least, most = RUN_STEPS[0] * sets, RUN_STEPS[1] * sets**1.5
        self.steps = int(max(least, min(most, longest)))
        self.stop = after_iterations(max(round(budget / self.steps) - 1, 1))

    def descend(self, start: Ints, turn: Turn) -> Ints:
        level = self._evened_out(start, turn.random, passes=3).slot
        return self._better(level, self.run(level, self.limit, turn))

    def explore(self, pool: Pool, turn: Turn) -> Ints:
        """Settling again is the perturbation."""
        random = turn.random
        start = pool.pick(random) if random.random() < POOL_CHANCE else pool.best.slot
        aims = self._edges(start)
        if random.random() < SETTLE_CHANCE:
            gaps = self.problem.zone_values(start) - self.bounds.zone_values
            zones = (gaps > self.problem.tolerance) & (
                random.random(len(gaps)) * len(gaps) < SETTLED_ZONES
            )
            aims[zones] = self.limit[zones]
        return self.run(start, aims, turn)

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

    def _edges(self, slot: Ints) -> Floats:
        loads = self.problem.loads(slot)
        low = np.minimum(loads.min(axis=1), self.limit[:, LOW])
        return np.column_stack((low, loads.max(axis=1)))

    def run(self, start: Ints, aims: Floats, turn: Turn) -> Ints:
        """Settle towards bands with these edges, and then press. It may end worse than `start`."""
        facts, state = self.facts, self._reserved(start, turn.random)
        bands = Bands(aims.copy(), np.ones(state.load.shape), self.scale)
        mover = new_mover(self.choices, len(aims))
        rounds = Rounds(
            slot=state.slot.copy(),
            opens=state.opens.copy(),
            edge=np.empty(aims.shape),
            value=np.array([np.inf]),
            patience=max(LEAST_PATIENCE, int(self.size.sum()) // 2),
            limit=self.limit,
            zone_bound=self.bounds.zone_values,
            failures=np.zeros(aims.shape),
            pressed=np.zeros(3, np.int64),
            stride=np.array([LEAST_STRIDE]),
            astray=np.empty(len(aims), bool),
        )
        left, pressing = self.steps, int((1 - SETTLING) * self.steps)
        unbeatable = self.bounds.total + facts.tolerance
        while left > 0 and rounds.value[0] > unbeatable and not turn.interrupted():
            mover.steps[0] = steps = min(STEPS_PER_CALL, left - pressing * (left > pressing))
            if press(facts, state, bands, mover, rounds, HEAT if left > pressing else 0.0):
                if left <= pressing:
                    break
                pressing = left
            left -= steps - mover.steps[0]
        return rounds.slot if rounds.value[0] < np.inf else state.slot
