"""One browser tab's work. It lives outside the widgets, so it survives every change of page."""

import datetime as dt
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from owbp.advice import Scenario, best_of
from owbp.day import current_date
from owbp.errors import InputError, Question
from owbp.forecast import History
from owbp.orders import NoRows
from owbp.pipeline import Step, Trial
from owbp.planning import Baseline, Plan, balance, with_breaks
from owbp.resources import CORES
from owbp.runner import Cancelled
from owbp.samples import Sample
from owbp.settings import Result, Settings, inputs
from owbp.solver import Options
from owbp.store import StoreError
from owbp.store.site import Clash
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Job

T = TypeVar("T")
Changes = Mapping[str, Any]  # as `Settings.changed` takes them


@dataclass
class Session:
    """Its settings are the site's with the `trial` on top. `save` and `try_out` change them."""

    draft: Draft = field(default_factory=Draft)
    trial: Trial = field(default_factory=Trial)
    sample: Sample | None = None  # it stands in for the site, and all that is entered is a trial
    sample_history: History | None = None
    opened_with: Settings = field(default_factory=Settings)  # the settings when the file came
    is_another_kind: bool = False  # of export than the site's, so choices about it are a trial
    entries: dict[str, Any] = field(default_factory=dict)  # the pages' own, as JSON
    plan: Plan | None = None
    planned: Draft | None = None  # what the plan was made from
    earlier: tuple[Plan, Settings] | None = None  # the plan before it, of the same orders
    job: Job | None = None
    planning: Draft | None = None  # what the job is making a plan from
    refusal: tuple[Draft, InputError] | None = None  # from the search, so it is not tried again
    is_new: bool = False  # the file has not led on to its plan yet
    baseline: Baseline = "deadline"
    complaint: tuple[str, InputError] | None = None  # about the last action
    news: str = ""  # what the last action achieved
    saved: tuple[Settings, Settings] | None = None  # before and after, until that has been said
    clash: Clash | None = None  # until the user has decided
    _site: Settings = field(default_factory=Settings)  # as it was read last
    _keep: Callable[[Any], object] = bool
    _states: dict[type, Any] = field(default_factory=dict)

    @property
    def settings(self) -> Settings:
        return self.draft.settings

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

    @property
    def site(self) -> Settings:
        """The settings as the page Settings shows them."""
        return self.trial.over(self._site) if self.sample else self._site

    @property
    def tried(self) -> tuple[Settings, Settings]:
        """The settings without the trial, and with it."""
        return self._site, self.trial.over(self._site)

    @property
    def lasting(self) -> Settings:
        """The settings without what is tried for the open file alone."""
        return self.trial.for_another_file().over(self._site)

    def update(self, **changes: Any) -> None:
        """The plan stays current, and takes on the settings, if none of them has a say in it."""
        self.draft = replace(self.draft, **changes)
        if not (self.plan and self.planned and self.out_of_date):
            return
        old, new, day = self.planned.settings, self.settings, self.plan.workday
        is_a_tweak = replace(self.planned, settings=new) == self.draft
        if is_a_tweak and inputs(old, Result.PLAN) == inputs(new, Result.PLAN):
            changed = day.with_settings(day.settings.changed(new.changes_from(old)))
            placed = with_breaks(changed, day.crews.breaks)
            self.take_plan(replace(self.plan, workday=placed), self.draft)

    def follow_the_site(self) -> None:
        """Take up what others have saved."""
        latest = self.sample.settings if self.sample else stored.site_settings() or self._site
        if latest != self._site:
            self._site = latest
            self._use(self.trial)

    def _use(self, trial: Trial) -> None:
        try:
            settings = trial.over(self._site)
        except InputError as error:
            self.complaint = "What you were trying no longer fits the site's settings.", error
            trial, settings = Trial(), self._site
        self.trial = trial if settings != self._site or trial.what_ifs else Trial()
        self.draft = self.draft.fitted_to(settings)
        self.update(adopted=trial.what_ifs)

    @contextmanager
    def complaining(self, title: str = "That change was not made.") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.complaint = title, error

    def save(self, changes: Changes) -> None:
        """Change the site's settings, for everyone."""
        with self.complaining():
            self.save_edits(self.site, self.site.changed(changes))

    def save_edits(self, old: Settings, new: Settings) -> None:
        """Save what differs between the two. If that fails, it is tried and can be kept later."""
        if self.sample:
            self._use(self.trial.then(Step(before=old, after=new)))
            return
        try:
            self._site = stored.change_site(old, new)
        except Clash as clash:
            self.clash = clash
        except StoreError as error:
            self.complaint = "That is not saved, and holds in this tab only.", error
            self._use(self.trial.then(Step(before=old, after=new)))
        except InputError as error:
            self.complaint = "That change was not made.", error
        else:
            self.saved = old, new
            self._use(self.trial.without(old, new))

    def settle(self, clash: Clash, *, is_ours: bool) -> None:
        """Save our value over the other, or else leave that."""
        self.clash = None
        if is_ours:
            self.save_edits(clash.theirs, clash.ours)

    def answer(self, changes: Changes) -> None:
        """Say how the file is read. A file of another kind must not change the site's choices."""
        if self.is_another_kind:
            self.try_out(changes, ends_with_the_file=True)
        else:
            self.save(changes)

    def try_out(self, changes: Changes, **facts: Any) -> None:
        """Add a step to the trial, with any further `facts` of a `Step`."""
        before = self.trial.over(self._site)
        start = self.settings if any(key.startswith("columns") for key in changes) else before
        with self.complaining():
            self._use(self.trial.then(Step(before=before, after=start.changed(changes), **facts)))

    def undo(self) -> None:
        self._use(Trial(steps=self.trial.steps[:-1]))

    def keep(self) -> None:
        """Save the settings that are being tried."""
        tried = self.trial.over(self._site)
        self.save_edits(self.trial.undone(tried), tried)
        self.earlier = None

    def adopt(self, scenario: Scenario) -> None:
        """Try a what-if. Raises `InputError`, and changes nothing, if its moves do not fit."""
        assert self.plan
        today = Scenario(name=scenario.name, moves=scenario.moves, volume=scenario.volume)
        today.moved_trucks(self.plan.workday)
        self.try_out(scenario.setting_changes(), what_if=today if today.describe() else None)

    def open_file(
        self, name: str, content: bytes, own: Changes | None = None, **facts: Any
    ) -> bool:
        """Returns whether it can be used. Settings of its `own` are tried while it is open.

        Of a sample, only a typical day of its history stays within it.
        """
        sample = self.sample if facts.get("made_up") else None
        trial = Trial() if self.sample and not sample else self.trial.for_another_file()
        new = Session(trial=trial)
        new.take(Draft(name=name, content=content, **facts), sample)
        new.try_out(own or {}, ends_with_the_file=True)
        draft, error = new.draft, new.draft.error(Draft.table)
        early = draft.forecast_from and draft.forecast_from.timed
        rightly_empty = isinstance(error, NoRows) and (early or draft.settings.file.open_lines_only)
        if error and not (isinstance(error, Question) or rightly_empty):
            self.complaint = f"{name} cannot be used. Nothing has changed.", error
            return False
        self.trial, self.is_new = new.trial, True
        self.take(draft, sample)
        return True

    def open_sample(self, sample: Sample | None) -> None:
        """None closes it."""
        self.trial, self.is_new = Trial(), bool(sample)
        files = sample and Draft(name=sample.orders.name, content=sample.orders.read_bytes())
        self.take(replace(files, made_up=True) if files else Draft(), sample)

    def take(self, draft: Draft, sample: Sample | None) -> None:
        """Go on with these files, under the settings and the history of the site or the sample."""
        if sample != self.sample:
            self.sample_history = stored.sample_history() if sample and sample.has_history else None
        history = self.sample_history if sample else None if draft.made_up else _site_history()
        self.sample, self.draft = sample, replace(draft, history=history)
        self.plan = self.planned = self.earlier = None
        self._site = sample.settings if sample else stored.site_settings() or Settings()
        self._use(self.trial)
        self.opened_with = self.trial.over(self._site)
        table = None if draft.made_up else self.draft.attempt(Draft.table)
        lacks_columns = self.settings.columns != self.opened_with.columns
        self.is_another_kind = bool(table and (lacks_columns or stored.is_unusual(table.headers)))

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

        if earlier(latest := _site_history()) != earlier(self.draft.history):
            self.update(history=latest)

    def use_history(self, sample: History | None = None) -> None:
        """After a change to the site's history, or to the sample's."""
        self.sample_history = sample
        if sample or not self.draft.made_up:
            self.update(history=sample or _site_history())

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


def _site_history() -> History | None:
    return stored.if_available(stored.site_history)


def session() -> Session:
    """The tab's work. That of someone who may only look stays empty."""
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    return st.session_state["session"]
