"""`solve`: the three methods, wired together from their parts."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypedDict, Unpack

import numpy as np

from owbp.errors import InputError
from owbp.solver import stop as stops
from owbp.solver.adjusting import with_few_moves
from owbp.solver.arriving import Arrivals, cut
from owbp.solver.bounds import Bounds, bounds_of
from owbp.solver.exact import prove
from owbp.solver.outer_loop import Search, iterate
from owbp.solver.paper import PaperSearch
from owbp.solver.problem import Ints, Problem
from owbp.solver.search import AnnealingSearch
from owbp.solver.stop import Progress
from owbp.solver.verify import broken_rules

Method = Literal["ils", "paper", "exact"]

EXACT_SECONDS = 120.0  # unless there is a time limit
EXACT_SEARCH_SHARE = 0.15  # of that time, at most, goes to the search
EXACT_BOUND_EFFORT = 20
EXACT_TOLERANCE = 1e-5  # minutes, within which HiGHS's bound counts as met
FINISH_SECONDS = 1.2e-5  # per order set, kept back from a time limit for the last touch

_compiler = threading.Lock()
_compiled: set[str] = set()


class Options(TypedDict, total=False):
    """Arguments that callers pass on to `solve`."""

    seed: int
    time_limit: float | None
    effort: float
    threads: int
    cancelled: Callable[[], bool]
    on_progress: Callable[[Progress], None]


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
    on_progress: Callable[[Progress], None] = lambda _: None,
) -> Solution:
    """Search from `start`, or from the deadlines; the result is never worse than that.

    Without a `time_limit` the search stops on work done (`effort` times the default), and its
    result depends on neither the clock nor `threads`. It always stops at the lower bound.
    """
    start = problem.latest if start is None else np.asarray(start)
    if broken := broken_rules(problem, start):
        raise InputError(f"The starting plan cannot be used: {rule}." for rule in broken)
    warm_up(method)
    began = time.perf_counter()

    def now(best: float, bound: float) -> Progress:
        return Progress(best, bound, time.perf_counter() - began)

    exact = method == "exact"
    limit = EXACT_SECONDS if exact and time_limit is None else time_limit
    bound_effort = effort * EXACT_BOUND_EFFORT if exact else effort
    bounds = bounds_of(problem, _nodes(problem, bound_effort, limit))
    search = _search(problem, bounds, method, effort)
    early = stops.first_of(stops.at_bound(10 * problem.tolerance), stops.on_request(cancelled))
    if limit is None:
        usual = search.stop
    elif exact:
        usual = stops.first_of(search.stop, stops.after_seconds(EXACT_SEARCH_SHARE * limit))
    else:
        usual = stops.after_seconds(limit - min(limit / 5, FINISH_SECONDS * len(start)))

    slot, _ = iterate(
        problem,
        search,
        start,
        now(problem.value(start), bounds.total),
        stop=stops.first_of(early, usual),
        seed=seed % 2**64,
        lanes=search.lanes if limit is None else threads,
        threads=threads,
        report=(lambda _: None) if exact else on_progress,
    )
    bound = bounds.total
    if exact and limit is not None:
        stop = stops.first_of(early, stops.after_seconds(limit))

        def stopped(best: float, bound: float) -> bool:
            progress = now(best, bound)
            on_progress(replace(progress, done=stop(progress)))
            return stop(progress) >= 1

        slot, bound = prove(problem, slot, bounds, seed=seed, until=began + limit, stopped=stopped)
    slot = search.finish(slot)
    seconds = time.perf_counter() - began

    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    value = problem.value(slot)
    met = abs(value - bound) <= max(10 * problem.tolerance, EXACT_TOLERANCE if exact else 0)
    return Solution(slot, value, value if met else float(bound), seconds)


def _search(problem: Problem, bounds: Bounds, method: Method, effort: float) -> Search:
    return PaperSearch(problem) if method == "paper" else AnnealingSearch(problem, bounds, effort)


def _nodes(problem: Problem, effort: float, limit: float | None) -> int:
    """How hard the bound may try, so that it stays a small part of the whole."""
    nodes = effort * min(20_000, 2e6 / problem.fixed_load.size)
    return int(nodes * (1 if limit is None else min(max(limit, 0.05), 1)))


def cut_into_visits(day: Arrivals, **options: Unpack[Options]) -> Ints:
    """A slot per lot. It always takes a fixed effort, on one thread."""
    warm_up_visits()
    cancelled = options.get("cancelled", bool)
    return cut(day, options.get("seed", 0), options.get("effort", 1.0), cancelled)


def warm_up_visits() -> None:
    """Like `warm_up`. Only sites that pick ahead need these kernels."""
    if "visits" not in _compiled:
        with _compiler:
            zeros, no = np.zeros(3, np.int64), np.zeros(3, bool)
            minutes, paid = np.ones((1, 2)), np.zeros(1)
            cut(Arrivals(_tiny(), no, no, np.ones(3), minutes, paid, 0, 1, 1, zeros), 0, 0.01, bool)
            _compiled.add("visits")


def _tiny() -> Problem:
    zeros, ones = np.zeros(3, np.int64), np.ones(3, np.int64)
    return Problem(zeros, np.arange(3), np.ones(3), zeros, ones, ones, np.zeros((1, 2)), 3)


def is_compiling() -> bool:
    return _compiler.locked()


def warm_up(method: Method = "ils") -> None:
    """Compile a method's kernels, or load them from the cache, by searching a tiny problem."""
    if method == "exact":
        method = "ils"  # it has no kernels of its own
    if method in _compiled:
        return
    with _compiler:
        tiny, ones = _tiny(), np.ones(3, np.int64)
        search = _search(tiny, bounds_of(tiny, nodes=9), method, 1)
        slot, _ = iterate(tiny, search, ones, Progress(3, 0), stop=stops.after_iterations(1))
        with_few_moves(tiny, search.finish(slot), ones, 0.1, strict=True)
        _compiled.add(method)
