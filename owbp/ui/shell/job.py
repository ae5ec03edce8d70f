"""Long work in a thread of its own, so that pages stay live and Cancel works."""

import itertools
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Generic, TypeVar

import streamlit as st

from owbp.errors import InputError
from owbp.runner import Cancelled, Runner
from owbp.solver import is_compiling
from owbp.ui.shell import show

T = TypeVar("T")
QUICK_SECONDS = 1.5  # a result that takes longer gets a progress bar


class Job(Generic[T]):
    """`work` gets the job, to `report` to it and to ask whether it is `cancelled`."""

    def __init__(self, work: Callable[["Job[T]"], T]) -> None:
        self.share, self.status = 0.0, "Starting…"
        self.outcome: Future[T] = Future()
        self._began = time.monotonic()
        self._cancel = threading.Event()
        self.cancel, self.cancelled = self._cancel.set, self._cancel.is_set
        threading.Thread(target=self._run, args=[work], daemon=True).start()

    def report(self, share: float, status: str) -> None:
        self.share, self.status = min(max(share, self.share), 1.0), status

    @property
    def seconds(self) -> float:
        """How long it has been going."""
        return time.monotonic() - self._began

    @property
    def runner(self) -> Runner:
        return Runner(cancelled=self.cancelled, report=self.report)

    def _run(self, work: Callable[["Job[T]"], T]) -> None:
        try:
            self.outcome.set_result(work(self))
        except Exception as error:
            self.outcome.set_exception(error)


def watch(job: Job, name: str = "") -> None:
    """Show progress, and rerun the page when the job ends. `name` tells it from others.

    Only the timer reruns it: a run that is cut short drops the click on a button further down.
    """
    runs = itertools.count()

    @st.fragment(run_every=0.3)
    def bar() -> None:
        if next(runs) and job.outcome.done():
            st.rerun()
        _progress(job, name)

    bar()


def _progress(job: Job, name: str) -> None:
    status = job.status
    if is_compiling():
        status = "Preparing the planner. After installing or updating, that takes up to a minute."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(job.share, status)
        st.button(
            "Cancel",
            key=f"cancel-{name}",
            on_click=job.cancel,
            disabled=job.cancelled(),
        )


@dataclass
class Background(Generic[T]):
    """A result that follows its inputs. It has a job of its own, so no plan waits for it."""

    again: str  # the label of the button that starts it after Cancel
    fault: str  # the heading of an `InputError`
    made_from: object = None
    job: Job[T] | None = None

    def result(self, work: Callable[[Runner], T], inputs: object = None) -> T | None:
        """What `work` gives. Until then, its progress, its fault or the button is shown."""
        if self.job is None or inputs != self.made_from:
            self.forget()
            self.made_from, self.job = inputs, Job(lambda job: work(job.runner))
        job = self.job
        wait([job.outcome], QUICK_SECONDS - job.seconds)
        if not job.outcome.done():
            with st.container():
                watch(job, self.again)
            return None
        with st.empty():  # takes the bar's place at once, and not when the page's run ends
            try:
                return job.outcome.result()
            except Cancelled:
                st.button(self.again, on_click=self.forget)
            except InputError as error:
                show.error(self.fault, error)
        return None

    def forget(self) -> None:
        if self.job:
            self.job.cancel()
        self.made_from = self.job = None
