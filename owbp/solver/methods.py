"""`solve`: the three methods, wired together from their parts."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypedDict, Unpack

import numpy as np

from owbp.errors import InputError
from owbp.solver import stop as stops
from owbp.solver.arriving import Arrivals, cut
from owbp.solver.bounds import Bounds, bounds_of
from owbp.solver.exact import prove, sharpened
from owbp.solver.outer_loop import Search, iterate
from owbp.solver.paper import PaperSearch
from owbp.solver.problem import Ints, Problem
from owbp.solver.search import BandSearch, can_sweep, swept
from owbp.solver.stop import SearchProgress, Stop
from owbp.solver.verify import broken_rules
from owbp.solver.warming_up import warm_up_search, warm_up_visits

Method = Literal["ils", "paper", "exact"]

EXACT_SECONDS = 120.0  # unless there is a time limit
EXACT_SEARCH_SHARE = 0.15  # of that time, at most, goes to each search
EXACT_PATTERN_SHARE = 0.35  # and this to the bound from patterns
EXACT_BOUND_EFFORT = 20
EXACT_TOLERANCE = 1e-5  # minutes, within which HiGHS's bound counts as met
SHORT = 0.25  # the share of a search or a sweep that only prepares a later step
SWEEP_NODES, SWEEP_NODES_PER_SECOND, MOST_SWEEP_NODES = 3e7, 1e7, 1e8
FINISH_SECONDS = 0.6e-5  # per order set, kept back from a time limit for the last touch


class Options(TypedDict, total=False):
    """Arguments that callers pass on to `solve`."""

    seed: int
    time_limit: float | None
    effort: float
    threads: int
    cancelled: Callable[[], bool]
    on_progress: Callable[[SearchProgress], None]


@dataclass(frozen=True, eq=False)
class Solution:
    """A verified plan. `value` and `lower_bound` are those of the problem's goal."""

    slot: Ints
    value: float
    lower_bound: float
    seconds: float


def solve(
    problem: Problem,
    *,
    method: Method = "ils",
    start: Ints | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    effort: float = 1.0,
    threads: int = 1,
    cancelled: Callable[[], bool] = lambda: False,
    on_progress: Callable[[SearchProgress], None] = lambda _: None,
) -> Solution:
    """Search from `start`, or from the deadlines; the result is never worse than that.

    Without a `time_limit` the search stops on work done (`effort` times the default), and its
    result depends on neither the clock nor `threads`. It always stops at the lower bound.
    """
    start = problem.latest if start is None else np.asarray(start)
    if broken := broken_rules(problem, start):
        raise InputError(f"The starting plan cannot be used: {rule}." for rule in broken)
    exact = method == "exact"
    limit = EXACT_SECONDS if exact and time_limit is None else time_limit
    sweep_nodes = 0 if method == "paper" else _sweep_nodes(effort, limit)
    sweeps = can_sweep(problem, sweep_nodes).any()
    warm_up_search(paper=method == "paper", sweep=bool(sweeps))

    job = _Job(method, seed, limit, effort, threads, cancelled, on_progress, time.perf_counter())
    bounds = bounds_of(
        problem, _nodes(problem, effort * (EXACT_BOUND_EFFORT if exact else 1), limit)
    )
    if sweeps:  # it prunes best with a good plan in hand
        _, start = job.searched(problem, start, bounds, SHORT)
        nodes = 0 if cancelled() else int(sweep_nodes * (SHORT if exact else 1))
        start, bounds = swept(problem, start, bounds, nodes)
    search, slot = job.searched(problem, start, bounds)
    slot, bound = job.proved(problem, slot, bounds) if exact else (slot, bounds.total)
    slot = search.finish(slot)
    seconds = time.perf_counter() - job.began

    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    value = problem.value(slot)
    met = abs(value - bound) <= max(10 * problem.tolerance, EXACT_TOLERANCE if exact else 0)
    return Solution(slot, value, value if met else float(bound), seconds)


@dataclass(frozen=True)
class _Job:
    """One call of `solve`: its options, and when its clock began."""

    method: Method
    seed: int
    limit: float | None
    effort: float
    threads: int
    cancelled: Callable[[], bool]
    on_progress: Callable[[SearchProgress], None]
    began: float

    def searched(
        self, problem: Problem, start: Ints, bounds: Bounds, share: float = 1.0
    ) -> tuple[Search, Ints]:
        """With this share of the effort or the time. Only the default method uses all its time."""
        method, limit = self.method, self.limit
        seconds = limit * share if limit is not None and method == "ils" else None
        search: Search = (
            PaperSearch(problem)
            if method == "paper"
            else BandSearch(problem, bounds, self.effort * share, seconds)
        )
        progress, stop = self._now(problem.value(start), bounds.total), search.stop
        if limit is not None:
            end = progress.seconds + limit * share * (
                EXACT_SEARCH_SHARE if method == "exact" else 1
            )
            last = limit - min(limit / 5, FINISH_SECONDS * len(start))
            in_time = stops.after_seconds(min(end, last))
            stop = in_time if method == "ils" else stops.first_of(stop, in_time)
        slot, _ = iterate(
            problem,
            search,
            start,
            progress,
            stop=self._or_early(problem, stop),
            seed=self.seed % 2**64,
            lanes=search.lanes if limit is None or method == "paper" else self.threads,
            threads=self.threads,
            report=(lambda _: None) if method == "exact" or share < 1 else self.on_progress,
        )
        return search, slot

    def proved(self, problem: Problem, slot: Ints, bounds: Bounds) -> tuple[Ints, float]:
        """A plan at least as good, and its bound: from patterns, the sweep, and then HiGHS."""
        limit = self.limit or 0.0
        stop = self._or_early(problem, stops.after_seconds(limit))

        def stopped(best: float, bound: float) -> bool:
            progress = self._now(best, bound)
            self.on_progress(replace(progress, done=stop(progress)))
            return stop(progress) >= 1

        value, bound = problem.value(slot), bounds.total
        until = time.perf_counter() + EXACT_PATTERN_SHARE * limit
        bounds = sharpened(
            problem, slot, bounds, lambda: stopped(value, bound) or time.perf_counter() > until
        )
        if not stopped(value, bounds.total):  # sharper bounds tell both where to look
            slot, bounds = swept(problem, slot, bounds, _sweep_nodes(self.effort, limit))
            _, slot = self.searched(problem, slot, bounds)
        return prove(
            problem,
            slot,
            bounds,
            seed=self.seed,
            until=self.began + limit,
            stopped=stopped,
            searched=lambda alone, start, own: self.searched(alone, start, own, 2 * SHORT)[1],
        )

    def _now(self, best: float, bound: float) -> SearchProgress:
        return SearchProgress(best, bound, time.perf_counter() - self.began)

    def _or_early(self, problem: Problem, stop: Stop) -> Stop:
        at_bound = stops.at_bound(10 * problem.tolerance)
        return stops.first_of(at_bound, stops.on_request(self.cancelled), stop)


def _sweep_nodes(effort: float, limit: float | None) -> int:
    """A search with little effort is one of many, and gains too little from it."""
    if limit is None:
        return int(SWEEP_NODES * effort) if effort >= 1 else 0
    return int(min(SWEEP_NODES_PER_SECOND * limit, MOST_SWEEP_NODES))


def _nodes(problem: Problem, effort: float, limit: float | None) -> int:
    """How hard the bound may try, so that it stays a small part of the whole."""
    nodes = effort * min(20_000, 2e6 / problem.fixed_load.size)
    return int(nodes * (1 if limit is None else min(max(limit, 0.05), 1)))


def cut_into_visits(day: Arrivals, **options: Unpack[Options]) -> Ints:
    """A slot per lot. It always takes a fixed effort, on one thread."""
    warm_up_visits()
    cancelled = options.get("cancelled", bool)
    return cut(day, options.get("seed", 0), options.get("effort", 1.0), cancelled)
