"""What Staffing works out from the history. Its tabs share it, so that their figures agree."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from zoneinfo import ZoneInfo

import pandas as pd
import streamlit as st

from owbp.errors import InputError
from owbp.forecast import History, next_monday, weekdays_of
from owbp.runner import Cancelled, Runner
from owbp.settings import Settings
from owbp.staffing import NextWeek, TriedDay, staff_week
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import Job, watch
from owbp.ui.shell.session import session

T = TypeVar("T")
FOR_ANY_SITE = ("shift_rules", "hourly_cost", "currency")


@dataclass
class Background(Generic[T]):
    """A result that follows its inputs. It has a job of its own, so no plan waits for it."""

    made_from: object = None
    job: Job[T] | None = None

    def result(self, inputs: object, work: Callable[[Runner], T], again: str) -> T | None:
        """Until there is one, show the progress, the reason, or a button labelled `again`."""
        if self.job is None or inputs != self.made_from:
            self.forget()
            self.made_from, self.job = inputs, Job(lambda job: work(job.runner))
        with st.container():
            if not self.job.outcome.done():
                watch(self.job, again)
                return None
            try:
                return self.job.outcome.result()
            except Cancelled:
                st.button(again, on_click=self.forget)
            except InputError as error:
                show.error("That cannot be worked out from this history.", error)
        return None

    def forget(self) -> None:
        if self.job:
            self.job.cancel()
        self.made_from = self.job = None


@dataclass
class WeekState:
    crews: Background[NextWeek] = field(default_factory=Background)
    tried: Background[list[TriedDay]] = field(default_factory=Background)
    backtest: Background[pd.DataFrame] = field(default_factory=Background)


def has_a_typical_day() -> bool:
    history = stored.if_available(session().history)
    return bool(history and weekdays_of(history))


def is_another_site() -> bool:
    """A made-up history has its own site, unless its sample is open."""
    work = session()
    return bool(work.sample_history) and not (work.draft.made_up and work.draft.history)


def settings_for(history: History) -> Settings:
    work = session()
    if is_another_site():
        return history.settings.changed({key: getattr(work.settings, key) for key in FOR_ANY_SITE})
    return work.settings if work.sample_history else work.site_settings


def _beside_the_crews(settings: Settings) -> list[str]:
    """The hourly cost has a say only where shifts have their own."""
    own_costs = any(shift.hourly_cost is not None for shift in settings.shifts)
    return [key for key in FOR_ANY_SITE if not (own_costs and key == "hourly_cost")]


def inputs_of(history: History) -> object:
    """What the crews depend on."""
    settings = history.settings
    return history.days, settings.model_dump(exclude=set(_beside_the_crews(settings)))


def history_in_use() -> History | None:
    """Under the settings on the screen. Without a history, the way to bring one is shown."""
    history = history_or_ask()
    return history and history.under(settings_for(history))


def week_of(history: History) -> NextWeek | None:
    if not weekdays_of(history):
        show.notice("info", "No weekday occurs twice in the history. Add more weeks of orders.")
        return None
    settings = history.settings
    today = dt.datetime.now(ZoneInfo(settings.time_zone) if settings.time_zone else None).date()
    monday, state = next_monday(history, today), session().state(WeekState)
    week = state.crews.result(
        (inputs_of(history), monday),
        lambda runner: staff_week(history, monday, runner),
        "Work out next week",
    )
    beside = {key: getattr(settings, key) for key in _beside_the_crews(settings)}
    return week and week.with_settings(beside)
