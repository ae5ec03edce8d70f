"""Time and memory of one piece of work, in a fresh process under a 4 GB cap."""

import multiprocessing
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

CAP = 4 * 2**30


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    result: Any


def _run(work: Callable[..., Any], *arguments: Any) -> Cost:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    began = time.perf_counter()
    result = work(*arguments)
    seconds = time.perf_counter() - began
    return Cost(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, result)


def measure(work: Callable[..., Any], *arguments: Any) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_run, work, *arguments).result()
