"""Publishing the tab's plan to the floor."""

import datetime as dt
import time

import streamlit as st

from owbp.clock import date_text
from owbp.day import coming_date, on_date, other_weekday, site_moment
from owbp.errors import InputError
from owbp.orders import TYPICAL_DAY_SHEET
from owbp.pipeline import Overrides
from owbp.planning import Plan
from owbp.reports.settings_edits import edits_text
from owbp.reports.status import version_text
from owbp.settings import Settings
from owbp.store import plans, publishing
from owbp.store.plans import PlanEntry
from owbp.store.publishing import Publisher
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.session import session
from owbp.ui.widgets.handouts import Handout
from owbp.ui.widgets.which_plan import note_published
from owbp.words import count


def _publish(plan: Plan, date: dt.date, replaces: PlanEntry | None) -> None:
    work, draft = session(), session().draft
    if work.out_of_date or not visitor().may_plan:
        return
    try:
        is_made_up = draft.made_up or draft.orders().sheet == TYPICAL_DAY_SHEET
        facts = {"taken_at": draft.upload_time(time.time()).unix_taken, "made_up": is_made_up}
        published = publishing.publish(
            stored.database(),
            plan,
            date,
            Publisher(visitor().name),
            export=stored.as_export(draft).facts.model_copy(update=facts),
            overrides=Overrides(site=(stored.site_settings() or Settings()).to_toml()),
            replaces=replaces,
        )
        stored.note_upload(published, draft)
    except InputError as error:
        work.complaint = "The plan cannot be published.", error
        return
    work.earlier = None
    note_published(published.entry)


def publish(handout: Handout) -> None:
    if handout.published:
        st.button("Published", icon=":material/check:", disabled=True)
        return
    with st.popover("Publish", icon=":material/send:", type="primary", key="publish"):
        st.caption("A published plan is kept, and everyone can tick its checklists on Floor.")
        _form(handout.plan)


def _form(plan: Plan) -> None:
    """Orders of a day that is over, such as a sample's, are offered as today's."""
    work, workday = session(), plan.workday
    today = coming_date(workday.settings)
    if plan.not_for_the_floor:
        show.notice("warning", "This plan cannot go to the floor.", plan.not_for_the_floor)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input(
            "Publish for", max(workday.day.date or today, today), format="YYYY-MM-DD", width=170
        )
        there = stored.if_available(lambda: plans.latest(stored.database(), date))
        status = stored.status(stored.published(there)) if there else None
        begun = bool(status and (status.progress.started & status.listed).any())
        st.button(
            "Replace the published plan" if there else "Publish to the floor",
            f"publish-{date}",
            type="secondary" if there else "primary",
            disabled=work.out_of_date or bool(work.job) or begun,
            on_click=_publish,
            args=[plan, date, there],
        )
    if not work.sample and (tried := edits_text(*work.tried)):
        show.text(f"It has what you are trying, for that day only: {tried}.", muted=True)
    if workday.day.date and workday.day.date != date:
        st.caption(f"These are the orders of {date_text(workday.day.date)}.")
    for warning in other_weekday(workday, date):
        show.notice("warning", warning)
    if there:
        show.notice(
            "warning",
            f"That day has a plan already: {version_text(stored.published(there))}. Replacing it"
            " is possible until picking has started, and withdraws its release list. To bring in"
            " newer orders and keep what is released, use Replan on Status.",
        )
    ended = on_date(workday, date).day.edges[plan.wave + 1] <= site_moment(workday.settings)
    if not begun and (past := int((ended & workday.ordered & ~workday.progress.finished).sum())):
        show.notice(
            "warning",
            f"This plan has {count(past, 'order set')} in waves that have ended. They will show as"
            " overdue: tick them on Status if they are picked.",
        )
