"""Compiling the kernels, or loading them from the cache, before the clock starts."""

import atexit
import gc
import os
import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import IO

import numpy as np
from numba.core import event

from owbp.resources import CORES, start_module
from owbp.solver import stop as stops
from owbp.solver.adjusting import Squeezer, with_few_moves
from owbp.solver.arriving import Arrivals, cut
from owbp.solver.bounds import bounds_of
from owbp.solver.kernels import is_cache_empty
from owbp.solver.outer_loop import Turn, iterate
from owbp.solver.paper import PaperSearch
from owbp.solver.problem import Problem
from owbp.solver.queueing import Queue, finishing_times
from owbp.solver.search import BandSearch, swept
from owbp.solver.stop import SearchProgress

_compiler = threading.Lock()
_compiled: set[Callable[[], object]] = set()
_cached: list[bytes] = []  # what the second process has reported
_missed_the_cache = threading.Event()  # in the warm-up that is under way


class _NoteCompiling(event.Listener):
    def on_start(self, _: object) -> None:
        _missed_the_cache.set()

    def on_end(self, _: object) -> None:
        pass


def is_compiling() -> bool:
    """Whether a warm-up is compiling kernels. Loading them from the cache does not count."""
    return _missed_the_cache.is_set()


def compile_all() -> None:
    """Fill the cache with every kernel, so that no later plan has to wait for the compiler."""
    _warm_up(_pressing, _squeezing, _queueing, _paper, *_ELSEWHERE)


def warm_up_search(*, paper: bool, sweep: bool) -> None:
    search = [_paper] if paper else [_pressing, _levelling]
    _warm_up(*search, _bounds, *([_sweep] if sweep else []))


def warm_up(method: str = "ils") -> None:
    """Compile all that a method and a replan can need. `solve` by itself compiles what it needs."""
    warm_up_search(paper=method == "paper", sweep=method != "paper")
    warm_up_few_moves()


def warm_up_few_moves() -> None:
    _warm_up(_few_moves)


def warm_up_visits() -> None:
    """Like `warm_up`. Only sites that pick ahead need these kernels."""
    _warm_up(_visits)


def warm_up_squeezing() -> None:
    """Like `warm_up`. Only what-ifs need these kernels."""
    _warm_up(_squeezing)


def _warm_up(*uses: Callable[[], object]) -> None:
    """Each of these runs some kernels on a tiny problem, which compiles or loads them."""
    for use in uses:
        if use not in _compiled:
            with _compiler, _without_collecting(), _noting_compiles():
                _share_the_work(use)
                use()
                _compiled.add(use)


@contextmanager
def _noting_compiles() -> Iterator[None]:
    try:
        with event.install_listener("numba:compile", _NoteCompiling()):
            yield
    finally:
        _missed_the_cache.clear()


def _share_the_work(use: Callable[[], object]) -> None:
    """Numba compiles on one core, so on a new machine a second process fills the cache too.

    This starts it at the first use, and at a later one waits if that use is among its own.
    """
    reports = _second_process()
    while reports and _compiled and use in _ELSEWHERE[len(_cached) :]:
        _missed_the_cache.set()
        if not (line := reports.readline()):
            return
        _cached.append(line)


@cache
def _second_process() -> IO[bytes] | None:
    """Its reports, if it is needed: a line whenever the next of `_ELSEWHERE` is in the cache."""
    if CORES > 1 and is_cache_empty():
        with suppress(OSError):
            process = start_module(__name__, subprocess.PIPE)
            atexit.register(_end, process)
            assert process.stdout
            return process.stdout
    return None


def _end(process: "subprocess.Popen[bytes]") -> None:
    with process:
        process.kill()


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Numba makes so many objects that the garbage collector would take an eighth of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


_ZEROS, _ONES = np.zeros(3, np.int64), np.ones(3, np.int64)
_TINY = Problem(_ZEROS, np.arange(3), np.ones(3), _ZEROS, _ONES, _ONES, np.zeros((1, 2)), 3)


def _pressing() -> None:
    search = BandSearch(_TINY, bounds_of(_TINY))
    search.run(_ONES, search.limit, Turn(0, 0, np.random.default_rng(0), bool))


def _levelling() -> None:
    BandSearch(_TINY, bounds_of(_TINY)).finish(_ONES)


def _bounds() -> None:
    bounds_of(_TINY, nodes=9)


def _paper() -> None:
    iterate(_TINY, PaperSearch(_TINY), _ONES, SearchProgress(3, 0), stop=stops.after_iterations(1))


def _sweep() -> None:
    swept(_TINY, _ONES, bounds_of(_TINY), 1000)


def _few_moves() -> None:
    with_few_moves(_TINY, _ONES, _ONES, 0.1, strict=True)


def _squeezing() -> None:
    Squeezer(_TINY).fitted(np.full((1, 2), 2.0), _ONES, 9)


def _queueing() -> None:
    jobs = Queue(np.ones((1, 3), np.float32), np.zeros(3), np.arange(3), _ZEROS, np.ones(1))
    finishing_times(jobs, np.ones(2), 1)


def _visits() -> None:
    no, minutes = np.zeros(3, bool), np.ones((1, 2))
    cut(Arrivals(_TINY, no, no, np.ones(3), minutes, np.zeros(1), 0, 1, 1, _ZEROS), 0, 0.01, bool)


_ELSEWHERE = (_levelling, _bounds, _sweep, _few_moves, _visits)  # as a first plan needs them

if __name__ == "__main__":
    with _without_collecting(), suppress(OSError):  # nobody may be left to read
        for each in _ELSEWHERE:
            each()
            os.write(1, b"done\n")
