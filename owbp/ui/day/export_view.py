"""Publishing a plan from the Export page."""

import datetime as dt
import time
from dataclasses import dataclass

import streamlit as st

from owbp.clock import date_text
from owbp.errors import InputError
from owbp.orders import TYPICAL_DAY_SHEET
from owbp.pipeline import Overrides
from owbp.planning import Plan, current_date, on_date, site_moment
from owbp.reports.status import version_text
from owbp.settings import Settings
from owbp.shift import LastExport
from owbp.store import plans, publishing
from owbp.store.plans import Entry
from owbp.store.publishing import Publisher
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import go_to, next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.handouts import Handout
from owbp.words import count


@dataclass
class Mine:
    """The plan that this user has published, and as which version."""

    plan: Plan | None = None
    entry: Entry | None = None


def handout(plan: Plan) -> Handout:
    """Once it is published, what is handed out is the day's latest version."""
    mine = session().state(Mine)
    if mine.plan and mine.entry and mine.plan.wave is plan.wave:
        latest = stored.if_available(lambda: plans.latest(stored.database(), mine.entry.date))  # type: ignore[union-attr]
        if latest and (published := stored.published(latest)).replaces < mine.entry.version:
            show.text(f"Paper and files below are of {version_text(published)}.", muted=True)
            return Handout(published.plan, published)
        if latest:
            show.notice("warning", f"Your plan has been replaced by {version_text(published)}.")
    if floor_plan := stored.if_available(stored.current):
        show.notice(
            "warning",
            "Paper and files below are of your own plan, which is not the one on the floor:"
            f" {version_text(floor_plan)}.",
        )
        next_step("published", "Print or download the floor's plan")
    return Handout(plan)


def _publish(plan: Plan, date: dt.date, replaces: Entry | None, next_page: str) -> None:
    work, draft = session(), session().draft
    if work.out_of_date or not visitor().may_plan:
        return
    try:
        is_made_up = draft.made_up or draft.orders().sheet == TYPICAL_DAY_SHEET
        taken = draft.upload_time(time.time()).unix_taken
        published = publishing.publish(
            stored.database(),
            plan,
            date,
            Publisher(visitor().name),
            export=LastExport(taken_at=taken, name=draft.name, made_up=is_made_up),
            overrides=Overrides(site=(stored.site_settings() or Settings()).to_toml()),
            replaces=replaces,
        )
        stored.note_upload(published, draft.name, draft.content or b"", draft.uploaded)
    except InputError as error:
        work.complaint = "The plan cannot be published.", error
        return
    mine = work.state(Mine)
    mine.plan, mine.entry = plan, published.entry
    work.news = f"Published for {date_text(date)}."
    st.session_state["after-publishing"] = next_page


def leave_after_publishing() -> None:
    if name := st.session_state.pop("after-publishing", None):
        go_to(name)


def publish(plan: Plan) -> None:
    """Orders of a day that is over, such as a sample's, are offered as today's."""
    work, workday = session(), plan.workday
    now = site_moment(workday.settings)
    today = current_date(workday.day, now)
    if plan.not_for_the_floor:
        show.notice("warning", "This plan cannot go to the floor.", plan.not_for_the_floor)
        next_step("plan", "Undo the what-if on the Plan page")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input(
            "Publish for", max(workday.day.date or today, today), format="YYYY-MM-DD", width=170
        )
        there = stored.if_available(lambda: plans.latest(stored.database(), date))
        status = stored.status(stored.published(there)) if there else None
        begun = bool(status and ((status.lines_left < status.lines) & status.listed).any())
        st.button(
            "Replace the published plan" if there else "Publish to the floor",
            f"publish-{date}",
            type="secondary" if there else "primary",
            disabled=work.out_of_date or bool(work.job) or begun,
            on_click=_publish,
            args=[plan, date, there, "floor" if date == today else "published"],
        )
    if workday.day.date and workday.day.date != date:
        st.caption(f"These are the orders of {date_text(workday.day.date)}.")
    if there:
        show.notice(
            "warning",
            f"That day has a plan already: {version_text(stored.published(there))}. Replacing it"
            " is possible until picking has started, and withdraws its release list. To bring in"
            " newer orders and keep what is released, use Replan.",
        )
    ended = on_date(workday, date).day.edges[plan.wave + 1] <= now
    if not begun and (past := int((ended & workday.ordered & ~workday.progress.finished).sum())):
        show.notice(
            "warning",
            f"This plan has {count(past, 'order set')} in waves that have ended. They will show as"
            " overdue: tick them on Status if they are picked.",
        )
