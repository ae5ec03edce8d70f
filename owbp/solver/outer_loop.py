"""The paper's iterated local search loop (Algorithm 1), shared by both search methods."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from owbp.solver.problem import Ints, Problem
from owbp.solver.stop import SearchProgress, Stop


class Candidate(NamedTuple):
    value: float
    slot: Ints


class Pool:
    """The best plan, the second best, and the last three others."""

    def __init__(self, first: Candidate, tolerance: float) -> None:
        self.best = self.second = first
        self.recent = [first] * 3
        self.tolerance = tolerance

    def pick(self, random: np.random.Generator) -> Ints:
        return [self.best, self.second, *self.recent][random.integers(5)].slot

    def add(self, new: Candidate) -> bool:
        """True if the new plan is strictly better than the best."""
        improved = new.value < self.best.value - self.tolerance
        if new.value <= self.best.value + self.tolerance:
            self.best, self.second = new, self.best
        elif new.value <= self.second.value + self.tolerance:
            self.second = new
        else:
            self.recent = [new, *self.recent[:2]]
        return improved


class Turn(NamedTuple):
    """What one iteration knows. Its outcome depends on nothing else, so neither on threads."""

    number: int
    stalled: int
    random: np.random.Generator
    interrupted: Callable[[], bool]

    def seed(self) -> int:
        return int(self.random.integers(2**63))


class Search(Protocol):
    """What a method puts into the loop."""

    lanes: int  # iterations that start from the same pool, and so can run side by side
    stop: Stop  # its own rule, which counts work and not time

    def descend(self, start: Ints, turn: Turn) -> Ints:
        """The first local search."""

    def explore(self, pool: Pool, turn: Turn) -> Ints:
        """Take a plan from the pool, perturb it and improve it."""

    def combine(self, best: Ints, found: Ints) -> Ints:
        """What enters the pool when an iteration has found a plan."""

    def finish(self, best: Ints) -> Ints:
        """The last touch, which never makes the objective worse."""


def iterate(
    problem: Problem,
    search: Search,
    start: Ints,
    progress: SearchProgress,
    *,
    stop: Stop,
    seed: int = 0,
    lanes: int = 1,
    threads: int = 1,
    report: Callable[[SearchProgress], None] = lambda _: None,
) -> tuple[Ints, SearchProgress]:
    """Improve `start` until `stop` says so."""
    began = time.perf_counter() - progress.seconds

    def now() -> SearchProgress:
        return replace(progress, seconds=time.perf_counter() - began)

    def stopped() -> bool:
        return stop(now()) >= 1

    def turn(number: int) -> Turn:
        return Turn(number, progress.stalled + 1, np.random.default_rng([seed, number]), stopped)

    def scored(slot: Ints) -> Candidate:
        return Candidate(problem.value(slot), slot)

    pool = Pool(scored(search.descend(start, turn(0))), problem.tolerance)
    progress = replace(progress, best=pool.best.value)
    with ThreadPoolExecutor(min(threads, lanes)) as workers:
        run = workers.map if min(threads, lanes) > 1 else map
        while not stopped():
            report(replace(now(), done=stop(now())))
            turns = [turn(progress.iterations + 1 + lane) for lane in range(lanes)]
            for found in list(run(search.explore, [pool] * lanes, turns)):
                improved = pool.add(scored(search.combine(pool.best.slot, found)))
                progress = replace(
                    progress,
                    best=pool.best.value,
                    iterations=progress.iterations + 1,
                    stalled=0 if improved else progress.stalled + 1,
                )
    return pool.best.slot, now()
