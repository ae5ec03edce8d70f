"""Long work in a thread of its own, so that pages stay live and Cancel works."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

import streamlit as st

from owbp.runner import Runner
from owbp.solver import is_compiling

T = TypeVar("T")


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


@st.fragment(run_every=0.3)
def watch(job: Job, name: str = "") -> None:
    """Show progress, and rerun the page when the job ends. `name` tells it from others."""
    if job.outcome.done():
        st.rerun()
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
