"""Stopping rules. Each says how much of the search is done; at 1 the search ends."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class SearchProgress:
    """Where a search stands. `done` runs from 0 to 1."""

    best: float
    lower_bound: float
    seconds: float = 0.0
    iterations: int = 0
    stalled: int = 0  # iterations since the last strict improvement
    done: float = 0.0


Stop = Callable[[SearchProgress], float]


def after_seconds(limit: float) -> Stop:
    return lambda progress: progress.seconds / limit if limit > 0 else 1.0


def after_iterations(limit: int) -> Stop:
    return lambda progress: progress.iterations / limit


def when_stalled(limit: int) -> Stop:
    return lambda progress: progress.stalled / limit


def at_bound(tolerance: float) -> Stop:
    return lambda progress: progress.best <= progress.lower_bound + tolerance


def on_request(cancelled: Callable[[], bool]) -> Stop:
    return lambda _: cancelled()


def first_of(*stops: Stop) -> Stop:
    return lambda progress: min(1.0, max(float(stop(progress)) for stop in stops))
