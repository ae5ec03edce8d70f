"""The database, as the pages see it."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import streamlit as st

from owbp.clock import date_text
from owbp.errors import InputError
from owbp.settings import Settings
from owbp.shift import site_moment
from owbp.store import plans, site
from owbp.store.database import Database, default_path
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


def version_text(plan: Published) -> str:
    entry, workday = plan.entry, plan.plan.workday
    at = workday.day.clock(site_moment(workday.settings, entry.published_at))
    by = f" by {entry.published_by}" if entry.published_by else ""
    return f"{date_text(entry.date)}, version {entry.version}, published at {at}{by}"
