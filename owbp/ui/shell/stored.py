"""The database, as the pages see it."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import streamlit as st

from owbp.clock import date_text
from owbp.errors import InputError
from owbp.forecast import MOST_DAYS, History, PastDay, read_history
from owbp.samples import HISTORY
from owbp.settings import Settings
from owbp.shift import site_moment
from owbp.store import history, plans, site
from owbp.store.database import Database, default_path
from owbp.store.history import Listed
from owbp.store.plans import Entry, Published

T = TypeVar("T")


@st.cache_resource(show_spinner=False)
def _opened(path: Path) -> Database:
    return Database(path)


def database() -> Database:
    return _opened(default_path())


@st.cache_resource(show_spinner=False, max_entries=8)
def published(entry: Entry) -> Published:
    """A published plan never changes, so all users share one copy."""
    return plans.load(database(), entry.id)


def current() -> Published | None:
    entry = plans.current(plans.entries(database()), time.time())
    return entry and published(entry)


def if_available(read: Callable[[], T]) -> T | None:
    """Planning works without the database; the pages that need it say what is wrong with it."""
    try:
        return read()
    except InputError:
        return None


def site_settings() -> Settings | None:
    return if_available(lambda: site.load_settings(database()))


@st.cache_resource(show_spinner=False, max_entries=2 * MOST_DAYS)
def _past_day(date: dt.date, stamp: str) -> PastDay | None:
    return history.load(database(), date)


@st.cache_resource(show_spinner=False, max_entries=2)
def _history(_days: tuple[Listed, ...], key: str) -> History:
    loaded = ((_past_day(day.date, day.stamp), day.counts) for day in _days)
    return History(tuple(replace(day, counts=counts) for day, counts in loaded if day), Settings())


def site_history() -> History | None:
    """All users share one copy, which is read again only as far as it has changed."""
    days = history.listed(database())
    return _history(days, repr(days)) if days else None


@st.cache_resource(show_spinner=False)
def sample_history() -> History:
    return read_history([(HISTORY.orders.name, HISTORY.orders)], HISTORY.settings)


def remember(day: PastDay | None) -> None:
    """A day's export joins the history. If it cannot, that must not stop the day."""
    if day:
        if_available(lambda: history.add(database(), [day]))


def version_text(plan: Published) -> str:
    entry, workday = plan.entry, plan.plan.workday
    at = workday.day.clock(site_moment(workday.settings, entry.published_at))
    by = f" by {entry.published_by}" if entry.published_by else ""
    return f"{date_text(entry.date)}, version {entry.version}, published at {at}{by}"
