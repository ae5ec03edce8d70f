"""`solve`, which only wires the parts together."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from owbp.errors import InputError
from owbp.solver import stop as stops
from owbp.solver.ils import iterate
from owbp.solver.paper import PaperSearch
from owbp.solver.problem import Ints, Problem
from owbp.solver.state import facts_of
from owbp.solver.stop import Progress
from owbp.solver.verify import broken_rules

Method = Literal["ils", "paper"]

_compiling = threading.Lock()
_compiled = threading.Event()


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
    seed: int = 0,
    time_limit: float | None = None,
    threads: int = 1,
    start: Ints | None = None,
    cancelled: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Search from `start`, or from the deadlines."""
    start = problem.latest if start is None else np.asarray(start)
    if broken := broken_rules(problem, start):
        raise InputError(f"The starting plan cannot be used: {rule}." for rule in broken)
    warm_up()
    began = time.perf_counter()
    search = PaperSearch(facts_of(problem))
    stop = stops.first_of(
        search.stop if time_limit is None else stops.after_seconds(time_limit),
        stops.at_bound(problem.tolerance),
        stops.on_request(cancelled or (lambda: False)),
    )
    slot, _ = iterate(
        problem,
        search,
        start,
        Progress(problem.value(start), 0.0),
        stop=stop,
        seed=seed,
        lanes=1,
        threads=threads,
        report=on_progress or (lambda _: None),
    )
    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    return Solution(slot, problem.value(slot), 0.0, time.perf_counter() - began)


def is_compiled() -> bool:
    return _compiled.is_set()


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, by searching a tiny problem."""
    with _compiling:
        if not _compiled.is_set():
            zeros, ones = np.zeros(3, np.int64), np.ones(3, np.int64)
            tiny = Problem(zeros, np.arange(3), np.ones(3), zeros, ones, ones, np.zeros((1, 2)), 3)
            search = PaperSearch(facts_of(tiny))
            iterate(
                tiny,
                search,
                ones,
                Progress(3, 0),
                stop=stops.after_iterations(1),
                seed=0,
                lanes=1,
                threads=1,
                report=lambda _: None,
            )
            _compiled.set()
