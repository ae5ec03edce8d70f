"""Which plan a page shows: the tab's own, or else the one that the floor works from."""

import datetime as dt
import time

import streamlit as st

from owbp.reports.status import backlog_text, export_text, version_text
from owbp.store import plans
from owbp.store.plans import PlanEntry, Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import freshness
from owbp.ui.widgets.handouts import Handout


def note_published(entry: PlanEntry) -> None:
    """Remember that the tab's plan has become this version."""
    work = session()
    work.entries["published"] = [work.draft.fingerprint, str(entry.date), entry.version]


def as_published() -> Published | None:
    """What has become of the tab's plan on the floor, unless another has replaced it."""
    work = session()
    fingerprint, date, version = work.entries.get("published", ("", "", 0))
    if not (work.last_good_plan and work.planned and work.planned.fingerprint == fingerprint):
        return None
    day = dt.date.fromisoformat(date)
    latest = stored.if_available(lambda: plans.latest(stored.database(), day))
    published = latest and stored.published(latest)
    return published if published and published.replaces < version else None


def own() -> Handout | None:
    """The tab's plan. Once that is published, it is the day's latest version."""
    if published := as_published():
        return Handout(published.plan, published)
    return Handout(plan) if (plan := session().last_good_plan) else None


def of_the_floor() -> Handout | None:
    published = stored.if_available(stored.current)
    return Handout(published.plan, published) if published else None


def name(handout: Handout | None) -> None:
    """Say that the plan is the floor's, or that the floor has another."""
    if handout and (published := handout.published):
        with st.container(horizontal=True, vertical_alignment="center"):
            text = f"{version_text(published)}. {export_text(published, time.time())}."
            show.notice("info", f"This is the published plan: {text}")
            if published.is_current(time.time()):
                next_step("floor", "Floor")
                next_step("replan", "Replan")
        freshness.warnings(published)
        if behind := backlog_text(stored.status(published)):
            show.notice("warning", behind)
    elif handout and (other := stored.if_available(stored.current)):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", f"The floor has another plan: {version_text(other)}.")
            next_step("published", "Open that")


def published_instead() -> Published | None:
    """The published plan, if this tab has no orders of its own. The page then says so."""
    handout = of_the_floor() if session().draft.content is None else None
    name(handout)
    return handout.published if handout else None
