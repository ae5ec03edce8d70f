"""The database, as the pages see it."""

import time
from collections.abc import Callable, Collection
from functools import cache
from typing import TypeVar

import streamlit as st

from owbp.errors import InputError
from owbp.forecast import History, read_history
from owbp.log import log
from owbp.samples import HISTORY
from owbp.settings import Settings
from owbp.shift import Status
from owbp.store import exports, floor, history, layouts, plans, site
from owbp.store.database import Database, default_path
from owbp.store.exports import Export, Report
from owbp.store.plans import PlanEntry, Published
from owbp.ui.shell.access import signature, visitor
from owbp.ui.shell.draft import Draft
from owbp.unattended import inbox_folder

T = TypeVar("T")


_opened = cache(Database)


def database() -> Database:
    return _opened(default_path())


def published(entry: PlanEntry) -> Published:
    return plans.load(database(), entry)


def current() -> Published | None:
    entry = plans.current(database(), time.time())
    return entry and published(entry)


def last_closed() -> Published | None:
    entry = plans.last_closed(database(), time.time())
    return entry and published(entry)


def status(plan: Published) -> Status:
    return floor.status(database(), plan)


def if_available(read: Callable[[], T]) -> T | None:
    """Planning works without the database; the pages that need it say what is wrong with it."""
    try:
        return read()
    except InputError:
        return None


def has_a_shift() -> bool:
    """Whether a plan was ever published, or an export may be waiting for a decision."""

    def has_anything() -> bool:
        return not plans.is_empty(database()) or bool(exports.waiting(database(), time.time()))

    return bool(inbox_folder() or if_available(has_anything))


def site_settings() -> Settings | None:
    return if_available(lambda: site.load_settings(database()))


def change_site(old: Settings, new: Settings) -> Settings:
    """Save these edits in the visitor's name, and return the site's settings."""
    if not visitor().may_plan:
        raise InputError("Only a planner can change the site's settings. Sign in as one.")
    return site.change(database(), old, new, signature())


def is_unusual(headers: Collection[str]) -> bool:
    """Whether the site gets its exports unattended, and those have other columns than these."""

    def judged() -> bool:
        is_unattended = any(not r.report.by_hand for r in exports.recent(database(), time.time()))
        has_inbox = is_unattended or bool(inbox_folder())
        return has_inbox and layouts.seen(database()).is_unlike_the_last(headers)

    return bool(if_available(judged))


def site_history() -> History | None:
    return history.whole(database())


@st.cache_resource(show_spinner=False)
def sample_history() -> History:
    return read_history([(HISTORY.orders.name, HISTORY.orders)], HISTORY.settings)


def as_export(draft: Draft) -> Export:
    return Export(draft.name, draft.content or b"", draft.uploaded)


def note_upload(published: Published, draft: Draft) -> None:
    """Record an export that a person has published, so that it is no news when it comes again.

    It takes the place of the exports that wait, unless it is for a later day than theirs.
    """
    file = as_export(draft)
    if not draft.made_up and (orders := draft.attempt(Draft.orders)):
        layouts.take_in(
            database(), orders.layout, (site_settings() or Settings()).keep, time.time()
        )
    if published.is_current(time.time()):
        exports.note(database(), file, "taken", Report(draft.name, by_hand=True))
    log.info("Export %r, %d bytes: uploaded and published", draft.name, len(file.content))
