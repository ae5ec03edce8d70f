"""One browser tab's work. It lives outside the widgets, so it survives every change of page."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from owbp.errors import InputError, Question
from owbp.planning.plan import Baseline, Plan, balance
from owbp.samples import Sample
from owbp.settings import Settings
from owbp.solver import Progress
from owbp.ui.draft import Draft
from owbp.ui.job import Job

THREADS = max((os.cpu_count() or 1) - 1, 1)  # one core stays free for other users


@dataclass
class Session:
    draft: Draft = field(default_factory=Draft)
    previous: Draft | None = None  # the last usable draft before this file
    own_settings: tuple[Settings, Settings] | None = None  # an open sample's, and those before it
    plan: Plan | None = None
    planned: Draft | None = None  # what the plan was made from
    job: Job[tuple[Plan, Draft]] | None = None
    baseline: Baseline = "deadline"
    complaint: tuple[str, InputError] | None = None  # about the last action
    revision: int = 0  # part of widgets' keys: raising it makes them show the settings afresh

    @property
    def settings(self) -> Settings:
        return self.draft.settings

    @property
    def out_of_date(self) -> bool:
        return self.planned != self.draft

    def update(self, **changes: Any) -> None:
        self.draft = replace(self.draft, **changes)

    def change(self, changes: Mapping[str, Any], *, refresh: bool = False) -> None:
        try:
            self.update(settings=self.settings.changed(changes))
        except InputError as error:
            self.complaint = "That change was not made.", error
        self.revision += refresh

    def load_settings(self, content: bytes) -> None:
        try:
            self.update(settings=Settings.load(content))
        except InputError as error:
            self.complaint = "That settings file was not loaded. Nothing has changed.", error
        self.revision += 1

    def open_file(self, name: str, content: bytes) -> None:
        draft = Draft(self._settings_without_sample(), name, content)
        error = draft.error("table")
        if error and not isinstance(error, Question):
            self.complaint = f"{name} cannot be used. Nothing has changed.", error
        else:
            self._switch(draft.fitted())

    def open_sample(self, sample: Sample) -> None:
        self.own_settings = sample.settings, self._settings_without_sample()
        self._switch(Draft(sample.settings, sample.orders.name, sample.orders.read_bytes()))

    def go_back(self) -> None:
        self.draft, self.previous = self.previous or self.draft, None
        self.revision += 1

    def _settings_without_sample(self) -> Settings:
        """A sample's docks and breaks must not slip into the plan for a real file."""
        if self.own_settings and self.own_settings[0] == self.settings:
            return self.own_settings[1]
        return self.settings

    def _switch(self, draft: Draft) -> None:
        if self.draft.attempt("workday"):
            self.previous = self.draft
        self.draft = draft
        self.revision += 1

    def start_planning(self, *, prove: bool = False) -> None:
        draft, workday, known = self.draft, self.draft.workday, self.plan if prove else None

        def work(job: Job) -> tuple[Plan, Draft]:
            def report(progress: Progress) -> None:
                job.report(
                    progress.done,
                    f"Best {workday.settings.goal} so far: {progress.best:,.0f} minutes."
                    f" It cannot go below {progress.lower_bound:,.0f}.",
                )

            plan = balance(
                workday,
                method="exact" if known else None,
                start=known.wave if known else None,
                threads=THREADS,
                cancelled=job.cancelled,
                on_progress=report,
            )
            bound = max(plan.lower_bound, known.lower_bound if known else 0)
            return replace(plan, lower_bound=bound), draft

        self.job = self.job or Job(work)

    def collect(self) -> None:
        """Take over a finished job's plan, whichever page is open."""
        if self.job and self.job.outcome.done():
            outcome, self.job = self.job.outcome, None
            try:
                self.plan, self.planned = outcome.result()
            except InputError as error:
                self.complaint = "No plan was made.", error


def session() -> Session:
    return st.session_state.setdefault("session", Session())
