"""What a page needs before it can show anything, and what to do next if that is missing."""

from typing import NoReturn

import streamlit as st

from owbp.clock import date_text
from owbp.errors import Question
from owbp.orders import UnusableRows
from owbp.planning import Plan, Workday
from owbp.reports.status import version_text
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session


def title(name: str, purpose: str) -> None:
    st.title(name)
    show.text(purpose, muted=True)
    with st.container():  # always there, so that what follows keeps its place
        if complaint := session().complaint:
            show.error(*complaint)
            session().complaint = None
        if news := session().news:
            show.notice("info", news)
            session().news = ""


def need_orders() -> None:
    if session().draft.content is None:
        is_out = stored.if_available(stored.current)
        lack = "This page needs orders of your own." if is_out else "There are no orders yet."
        show.notice("info", f"{lack} Upload an export, or open a sample.")
        next_step("orders", "Go to Orders")
        mention_published()
        st.stop()


def mention_published() -> None:
    """Without a draft of one's own, the day's plan may be out already."""
    if published := stored.if_available(stored.current):
        show.text(f"There is a published plan: {version_text(published)}.")
        with st.container(horizontal=True):
            next_step("floor", "Open its checklists")
            next_step("status", "See how it is going")


def say_nothing_is_published() -> None:
    if closed := stored.last_closed():
        ended = (
            f"That of {date_text(closed.entry.date)} ended at {closed.clock(closed.entry.closes)}"
        )
        show.notice("info", f"There is no plan for today yet. {ended}.")
    else:
        show.notice("info", "No plan has been published yet.")
    if visitor().may_plan:
        next_step("plan", "Make a plan and publish it")


def nothing_published() -> NoReturn:
    say_nothing_is_published()
    st.stop()


def need_published() -> Published:
    return stored.current() or nothing_published()


def usable_workday() -> Workday | None:
    """The day if it can be planned; otherwise say why not and where to mend it."""
    draft = session().draft
    if error := draft.error() or draft.dock_error():
        if isinstance(error, Question | UnusableRows) or draft.error(Draft.orders):
            show.notice("warning", f"{draft.name} needs your attention before it can be planned.")
            next_step("orders", "Go to Orders")
        else:
            show.error("No plan is possible with these settings.", error)
            next_step("settings", "Go to Settings")
        return None
    return draft.workday()


def need_plan() -> Plan:
    work = session()
    with st.container():
        if work.job:
            watch(work.job)
        elif work.plan is None:
            need_orders()
            show.notice("info", "There is no plan yet for these orders.")
            next_step("plan", "Go to Plan")
            mention_published()
        elif work.out_of_date:
            warn_out_of_date()
            if usable_workday():
                st.button("Make the plan again", type="primary", on_click=work.start_planning)
    if work.plan is None:
        st.stop()
    return work.plan


def warn_out_of_date() -> None:
    show.notice(
        "warning",
        "This plan is out of date: the orders or settings have changed since it was made.",
    )
