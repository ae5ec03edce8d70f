"""One browser tab's work. It lives outside the widgets, so it survives every change of page."""

import copy
import datetime as dt
import secrets
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from owbp.advice import Scenario, best_of
from owbp.day import current_date
from owbp.errors import InputError, Question
from owbp.forecast import History
from owbp.orders import NoRows
from owbp.planning import Baseline, Plan, balance, with_breaks
from owbp.reports.tweaks import tweak_text
from owbp.resources import CORES
from owbp.runner import Cancelled
from owbp.samples import Sample
from owbp.settings import Result, Settings, inputs
from owbp.solver import Options
from owbp.store import site
from owbp.ui.shell import stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Job

T = TypeVar("T")


@dataclass
class Session:
    draft: Draft = field(default_factory=Draft)
    previous: Draft | None = None  # the last usable draft before this file
    sample_history: History | None = None  # shown in place of the site's, and never stored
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
    shown_what_if: object = None  # a new one makes this the tab whose work is kept
    revision: int = 0  # part of widgets' keys: raising it makes them show the settings afresh
    site_settings_seen: Settings = field(default_factory=Settings)  # to tell when they change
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
    def uploaded_bytes(self) -> int:
        drafts = filter(None, (self.draft, self.previous, self.planned))
        files = {
            id(file): file
            for d in drafts
            for file in (d.content, d.timetable, *dict(d.more).values())
            if file
        }
        return sum(map(len, files.values()))

    def copy(self) -> "Session":
        """For another tab. A job stays behind, as if it had been cancelled."""
        return _unshared(
            replace(self, job=None, planning=None, _keep=bool, complaint=None, news="")
        )

    def renew_widgets(self) -> None:
        """A browser that reconnects sends its old values, which must match no key of ours."""
        self.revision = secrets.randbits(40)

    def use_site_settings(self) -> None:
        """An open sample keeps its own, and the next file gets the site's."""
        latest = self.site_settings_seen = stored.site_settings() or Settings()
        if self.draft.brought:
            self.update(brought=(self.settings, latest))
        else:
            self.update(site_filters=tuple(latest.keep))
            self.update(settings=replace(self.draft, settings=latest).fitted().settings)
        self.revision += 1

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

    def store(self, name: str, value: object) -> None:
        """Unlike `change`, this raises, so that an editor can keep its faulty rows."""
        self.update(settings=self.settings.changed({name: value}))

    def change(self, changes: Mapping[str, Any], *, refresh: bool = False) -> None:
        try:
            self.update(settings=self.settings.changed(changes))
        except InputError as error:
            self.complaint, refresh = ("That change was not made.", error), True
        if refresh:
            self.revision += 1

    def load_settings(self, content: bytes) -> None:
        try:
            self.update(settings=Settings.load(content), brought=None)
        except InputError as error:
            self.complaint = "That settings file was not loaded. Nothing has changed.", error
        self.revision += 1

    def open_file(self, name: str, content: bytes) -> None:
        settings, brought = self.site_settings, self.draft.brought
        if not self._open(Draft(settings, name, content, history=_site_history())):
            return
        if brought and (edits := tweak_text(brought[1], settings)):
            self.news = f"What you changed for the last file applies to this one too. {edits}."

    def open_sample(self, sample: Sample) -> None:
        history = stored.sample_history() if sample.has_history else None
        content = sample.orders.read_bytes()
        self.open_with(
            Draft(sample.settings, sample.orders.name, content, made_up=True, history=history)
        )

    def open_with(self, draft: Draft) -> None:
        """Open a file that brings its own settings."""
        self._open(replace(draft, brought=(draft.settings, self.site_settings)))

    def _open(self, draft: Draft) -> bool:
        draft = replace(draft, site_filters=tuple(self.site_settings_seen.keep))
        error = draft.error(Draft.table)
        early = draft.forecast_from and draft.forecast_from.timed
        rightly_empty = isinstance(error, NoRows) and (early or draft.settings.file.open_lines_only)
        if error and not (isinstance(error, Question) or rightly_empty):
            self.complaint = f"{draft.name} cannot be used. Nothing has changed.", error
            return False
        if self.draft.attempt(Draft.workday):
            self.previous = self.draft
        self.draft = draft.fitted()
        self.sample_history = draft.history if draft.made_up else None
        self.is_new, self.earlier = True, None
        if self.planned == self.draft:  # the same file is planned anew, for the present time
            self.plan = self.planned = None
        self.revision += 1
        return True

    def history(self) -> History | None:
        """The one that the pages show, under the settings that go with it."""
        if self.sample_history:
            return self.sample_history
        history = stored.site_history()
        return history and history.under(self.site_settings)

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

    def use_history(self, sample: History | None) -> None:
        """After a change to the sample's history, or with None to the site's."""
        self.sample_history = sample
        if not self.draft.made_up and not sample:
            self.update(history=_site_history())
        elif self.draft.made_up and sample and self.draft.history:
            self.update(history=sample)

    def go_back(self) -> None:
        self.draft, self.previous = self.previous or self.draft, None
        self.revision += 1

    @property
    def site_settings(self) -> Settings:
        """For a real file. Of a sample's settings, only those that the user has edited stay."""
        if brought := self.draft.brought:
            return brought[1].with_edits(brought[0], self.settings)
        return self.settings

    @property
    def usual_settings(self) -> Settings:
        """Those before the user's edits: a sample's own, or else the site's."""
        return self.draft.brought[0] if self.draft.brought else self.site_settings_seen

    def keep_for_the_site(self, names: Collection[str]) -> None:
        """Save the edits to these settings. What others have saved meanwhile stays."""
        usual, latest = self.usual_settings, stored.site_settings()
        edited = usual.changed({name: self.settings.value_of(name) for name in names})
        saved = (latest or self.site_settings).with_edits(usual, edited)
        site.save_settings(stored.database(), saved)
        seen = self.site_settings_seen
        self.site_settings_seen = seen.with_edits(usual, edited) if latest else saved
        if brought := self.draft.brought:
            self.update(brought=(edited, brought[1].with_edits(usual, edited)))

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

    def adopt(self, scenario: Scenario) -> None:
        """Plan with a what-if. Its settings stay; its moves and volume are for these orders.

        Raises `InputError`, and changes nothing, if its moves do not fit them.
        """
        assert self.plan
        today = Scenario(name=scenario.name, moves=scenario.moves, volume=scenario.volume)
        today.moved_trucks(self.plan.workday)
        adopted = (*self.draft.adopted, today) if today.describe() else self.draft.adopted
        self.update(settings=self.settings.changed(scenario.setting_changes()), adopted=adopted)
        self.revision += 1

    def state(self, kind: type[T]) -> T:
        """A page's own state, made on first use."""
        return self._states.setdefault(kind, kind())


def _unshared(value: Any) -> Any:
    """A copy of whatever can change. Plans, settings and the like cannot, and are shared."""
    if isinstance(value, Draft):
        return value.copy()
    if isinstance(value, dict):
        return {key: _unshared(item) for key, item in value.copy().items()}
    if isinstance(value, list | set):
        return value.copy()
    if is_dataclass(value) and not value.__dataclass_params__.frozen:  # type: ignore[union-attr]
        twin = copy.copy(value)
        vars(twin).update(_unshared(vars(value)))
        return twin
    return value


def _site_history() -> History | None:
    return stored.if_available(stored.site_history)


def fresh_session() -> Session:
    settings = stored.site_settings() or Settings()
    work = Session(Draft(settings), site_settings_seen=settings)
    work.renew_widgets()
    return work


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = fresh_session()
    return st.session_state["session"]
