"""One browser tab's work. It lives outside the widgets, so it survives every change of page."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from owbp.advice import Scenario, best_of
from owbp.day import current_date
from owbp.errors import InputError, Question
from owbp.forecast import History
from owbp.orders import NoRows
from owbp.pipeline import Trial
from owbp.planning import Baseline, Plan, balance, with_breaks
from owbp.resources import CORES
from owbp.runner import Cancelled
from owbp.samples import Sample
from owbp.settings import Result, Settings, inputs
from owbp.solver import Options
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Job
from owbp.ui.shell.tuning import Changes, Tuning, site_history

T = TypeVar("T")


@dataclass
class Session(Tuning):
    """A tab's files and settings, with the plan that is kept up to date with them."""

    entries: dict[str, Any] = field(default_factory=dict)  # the pages' own, as JSON
    plan: Plan | None = None
    planned: Draft | None = None  # what the plan was made from
    earlier: tuple[Plan, Settings] | None = None  # the plan before it, of the same orders
    job: Job | None = None
    planning: Draft | None = None  # what the job is making a plan from
    refusal: tuple[Draft, InputError] | None = None  # from the search, so it is not tried again
    is_new: bool = False  # the file has not led on to its plan yet
    baseline: Baseline = "deadline"
    news: str = ""  # what the last action achieved
    _keep: Callable[[Any], object] = bool
    _states: dict[type, Any] = field(default_factory=dict)

    @property
    def out_of_date(self) -> bool:
        return self.planned != self.draft

    @property
    def last_good_plan(self) -> Plan | None:
        """The plan of these orders, though the settings may have changed since."""
        return self.plan if self.planned and self.planned.content == self.draft.content else None

    def obstacle(self) -> InputError | None:
        """Why the draft cannot be planned."""
        refused = self.refusal[1] if self.refusal and self.refusal[0] == self.draft else None
        return self.draft.error() or self.draft.dock_error() or refused

    def update(self, **changes: Any) -> None:
        """The plan stays current, and takes on the settings, if none of them has a say in it."""
        super().update(**changes)
        if not (self.plan and self.planned and self.out_of_date):
            return
        old, new, day = self.planned.settings, self.settings, self.plan.workday
        is_a_tweak = replace(self.planned, settings=new) == self.draft
        if is_a_tweak and inputs(old, Result.PLAN) == inputs(new, Result.PLAN):
            changed = day.with_settings(day.settings.changed(new.changes_from(old)))
            placed = with_breaks(changed, day.crews.breaks)
            self.take_plan(replace(self.plan, workday=placed), self.draft)

    def keep(self) -> None:
        super().keep()
        self.earlier = None

    def adopt(self, changes: Changes, volume: float) -> None:
        """Try a what-if's settings and its volume, which replaces that of any earlier one."""
        self.trial = self.trial.without_what_ifs()
        self.try_out(changes, what_if=Scenario(volume=volume) if volume != 1 else None)

    def open_file(
        self, name: str, content: bytes, own: Changes | None = None, **facts: Any
    ) -> bool:
        """Returns whether it can be used. Settings of its `own` are tried while it is open.

        Of a sample, only a typical day of its history stays within it.
        """
        sample = self.sample if facts.get("made_up") else None
        trial = Trial() if self.sample and not sample else self.trial.for_another_file()
        new = Tuning(trial=trial, sample=self.sample, sample_history=self.sample_history)
        new.take(Draft(name=name, content=content, **facts), sample, own)
        draft, error = new.draft, new.draft.error(Draft.table)
        early = draft.forecast_from and draft.forecast_from.timed
        rightly_empty = isinstance(error, NoRows) and (early or draft.settings.file.open_lines_only)
        if error and not (isinstance(error, Question) or rightly_empty):
            self.complaint = f"{name} cannot be used. Nothing has changed.", error
            return False
        self.trial, self.sample, self.sample_history = new.trial, sample, new.sample_history
        self.draft, self._site, self.opened_with = draft, new._site, new.opened_with
        self.is_another_kind, self.is_new = new.is_another_kind, True
        self.complaint = new.complaint or self.complaint
        self.plan = self.planned = self.earlier = None
        return True

    def open_sample(self, sample: Sample | None) -> None:
        """None closes it."""
        self.trial, self.is_new = Trial(), bool(sample)
        files = sample and Draft(name=sample.orders.name, content=sample.orders.read_bytes())
        self.take(replace(files, made_up=True) if files else Draft(), sample)

    def take(self, draft: Draft, sample: Sample | None, own: Changes | None = None) -> None:
        self.plan = self.planned = self.earlier = None
        super().take(draft, sample, own)

    def history(self) -> History | None:
        """The sample's or the site's, under the `lasting` settings."""
        history = self.sample_history if self.sample else stored.site_history()
        return history and history.under(self.lasting)

    def follow_history(self) -> None:
        """Take up what others have changed in the days before the export's."""
        if self.draft.made_up or not (workday := self.draft.attempt(Draft.workday)):
            return

        def earlier(history: History | None) -> list[tuple[dt.date, float, bool | None]]:
            date = workday.day.date or current_date(workday.settings)
            days = history.before(date).days if history else ()
            return [(day.date, day.lines, day.counts) for day in days]

        if earlier(latest := site_history()) != earlier(self.draft.history):
            self.update(history=latest)

    def use_history(self, sample: History | None = None) -> None:
        """After a change to the site's history, or to the sample's."""
        self.sample_history = sample
        if sample or not self.draft.made_up:
            self.update(history=sample or site_history())

    def start(self, work: Callable[[Job], T], keep: Callable[[T], object]) -> None:
        """Run `work` in the background. `keep` gets its result, whichever page is open by then."""
        if not self.job:
            self.job, self._keep = Job(work), keep

    def collect(self) -> None:
        if self.job and self.job.outcome.done():
            outcome, draft, self.job, self.planning = self.job.outcome, self.planning, None, None
            try:
                self._keep(outcome.result())
            except Cancelled:
                self.news = "Cancelled. Nothing has changed."
            except InputError as error:
                if draft:
                    self.refusal = draft, error
                else:
                    self.complaint = "That could not be done. Nothing has changed.", error

    def keep_planned(self) -> None:
        """Start on the draft's plan if it lacks one, and drop a search that it has outdated."""
        if self.job and self.planning and self.planning != self.draft:
            self.job.cancel()
            self.job = self.planning = None
        if self.draft.content is not None and self.out_of_date and not self.obstacle():
            self.start_planning()

    def start_planning(self, *, prove: bool = False) -> None:
        """Plan the draft for this minute. To `prove`, search on from the plan there is."""
        if self.job:
            return
        draft, known = self.draft, self.plan if prove else None
        own, now = draft.copy(), time.time()
        doing = "Searching for a better plan…" if prove else "Planning…"

        def work(job: Job) -> Plan:
            job.report(0, doing)
            options: Options = {
                "threads": CORES,
                "cancelled": job.cancelled,
                "on_progress": lambda progress: job.report(progress.done, doing),
            }
            if not known:
                return own.plan(now, **options)
            proved = balance(known.workday, method="exact", start=known.wave, **options)
            return best_of([proved, known])

        self.planning = draft
        self.start(work, lambda plan: self.take_plan(plan, draft))

    def take_plan(self, plan: Plan, draft: Draft) -> None:
        if not (self.plan and self.planned):
            self.earlier = None
        elif self.planned != draft:
            is_a_tweak = replace(self.planned, settings=draft.settings) == draft
            self.earlier = (self.plan, self.planned.settings) if is_a_tweak else None
        self.plan, self.planned = plan, draft

    def state(self, kind: type[T]) -> T:
        """A page's own state, made on first use."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]


def session() -> Session:
    """The tab's work. That of someone who may only look stays empty."""
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    return st.session_state["session"]
