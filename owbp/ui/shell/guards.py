"""What a page needs before it can show anything, and what to do next if that is missing."""

from concurrent import futures
from typing import NoReturn

import streamlit as st

from owbp.clock import date_text
from owbp.errors import Question
from owbp.orders import UnusableRows
from owbp.planning import Plan
from owbp.reports.status import version_text
from owbp.solver import is_compiling
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session

QUICK_SECONDS = 4  # a plan that takes longer gets a progress bar


def title(name: str, purpose: str) -> None:
    st.title(name)
    show.text(purpose, muted=True)
    with st.container():  # always there, so that what follows keeps its place
        answers_to_the_last_action()


def answers_to_the_last_action() -> None:
    if complaint := session().complaint:
        show.error(*complaint)
        session().complaint = None
    news()


def news() -> None:
    if session().news:
        show.notice("info", session().news)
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


def plan_the_orders() -> None:
    """Bring the tab's plan up to date. A short search is waited for, so the page is drawn once."""
    work = session()
    work.follow_history()
    work.keep_planned()
    if work.job and work.planning and work.out_of_date and not is_compiling():
        futures.wait([work.job.outcome], QUICK_SECONDS - work.job.seconds)
        session().collect()  # asking for the session ends a run that a newer one has replaced


def progress() -> None:
    if job := session().job:
        watch(job)


def need_readable_orders() -> None:
    draft = session().draft
    if isinstance(draft.error(), Question | UnusableRows) or draft.error(Draft.orders):
        show.notice("warning", f"{draft.name} needs your attention before it can be planned.")
        next_step("orders", "Go to Orders")
        st.stop()


def need_plan() -> Plan:
    """The plan of the tab's orders, or the last that worked. Without one the page stops."""
    work = session()
    plan_the_orders()
    with st.container():
        need_orders()
        need_readable_orders()
        progress()
        if obstacle := work.obstacle():
            stays = " This page shows the last one that worked." if work.last_good_plan else ""
            show.error(f"No plan is possible with these settings.{stays}", obstacle)
            next_step("plan", "Go to Plan")
    return work.last_good_plan or st.stop()
