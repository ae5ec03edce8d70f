"""Long work on all cores, with progress and Cancel."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

from owbp.resources import CORES

A = TypeVar("A")


B = TypeVar("B")


class Cancelled(Exception):
    pass


@dataclass(frozen=True)
class Runner:
    """Runs many solves on all cores, with progress and Cancel."""

    threads: int = CORES
    time_limit: float | None = None  # per full solve, in place of a fixed effort
    cancelled: Callable[[], bool] = lambda: False
    report: Callable[[float, str], None] = lambda share, status: None

    def part(self, start: float, end: float) -> "Runner":
        """For a step that takes this part of the progress bar."""
        return replace(
            self, report=lambda share, text: self.report(start + share * (end - start), text)
        )

    @property
    def silent(self) -> "Runner":
        """For steps that are too short or too many to be shown."""
        return replace(self, report=lambda share, status: None)

    def map(self, function: Callable[[A], B], items: Sequence[A], status: str) -> list[B]:
        def unless_cancelled(item: A) -> B:
            if self.cancelled():
                raise Cancelled
            return function(item)

        results = []
        with ThreadPoolExecutor(self.threads) as workers:
            for result in workers.map(unless_cancelled, items):
                results.append(result)
                self.report(len(results) / len(items), status)
        if self.cancelled():  # solves that were cut short are not comparable
            raise Cancelled
        return results
