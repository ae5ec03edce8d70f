"""The day on Status, which refreshes by itself: decisions, then trucks, then zones."""

import time

import streamlit as st

from owbp.notes import Note, asides, to_check
from owbp.reports import status as report
from owbp.reports.charts import dock_timeline, progress_chart
from owbp.reports.pace import today_lines, untold_text
from owbp.reports.running_day import waiting_lines
from owbp.shift import Status
from owbp.store import exports
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.guards import say_nothing_is_published
from owbp.ui.shift import actions, decisions_view, report_view, trucks_view
from owbp.ui.widgets import freshness, measured_pace, warnings
from owbp.ui.widgets.inputs import zone_choice
from owbp.words import count

REFRESH_SECONDS, CHART_SECONDS = 5, 20


def tab(published: Published | None) -> None:
    _board(published)
    _charts()
    _closing(published)


@st.fragment(run_every=REFRESH_SECONDS)
def _board(shown: Published | None) -> None:
    published = stored.current()
    if not visitor().may_view or (published and published.entry.date) != (
        shown and shown.entry.date
    ):
        st.rerun()
    if not published:
        actions.outcome()
        decisions_view.folders()
        decisions_view.exports_to_decide(exports.waiting(stored.database(), time.time()), None)
        say_nothing_is_published()
        return
    status, waiting = stored.status(published), waiting_lines(published, stored.site_settings())
    with st.container(gap="xsmall"):
        freshness.facts(published)
        freshness.warnings(published)
        report_view.last_notes(published)
    actions.outcome()
    with st.container(gap="small"):
        _decisions(published, status, waiting)
    st.header("Trucks")
    trucks_view.trucks(published, status)
    st.header("Zones")
    _zones(published, status, waiting)


def _decisions(published: Published, status: Status, waiting: list[Note]) -> None:
    heading, records = st.empty(), exports.waiting(stored.database(), time.time())
    matters = len(records) + decisions_view.folders()
    decisions_view.exports_to_decide(records, published)
    matters += decisions_view.late_trucks(published, status)
    matters += decisions_view.counters(published, status)
    matters += decisions_view.docks_and_shifts(published, status)
    matters += decisions_view.lines_on_no_list(published, status)
    matters += decisions_view.columns(published) + decisions_view.waiting_settings(waiting)
    heading.header("To decide" if matters else "Nothing to decide")


def _zones(published: Published, status: Status, waiting: list[Note]) -> None:
    workday, done = published.plan.workday, status.done[status.listed & (status.lines > 0)]
    text = (
        f"It is {workday.day.clock(status.now)}. Order sets done: {done.sum():,} of {len(done):,}."
    )
    if workday.outlook:
        text += f" About {count(workday.expected_lines, 'more line')} are expected today."
    show.text(text)
    may_enter = visitor().may_plan and not workday.has_crew_entered.all()
    hint = " Enter who is really there under Replan." if may_enter else ""
    show.text(report.crew_text(published, status) + hint)
    for text in today_lines(status):
        show.notice("info", text)
    if untold := untold_text(status):
        show.text(untold, muted=True)
    if not published.last_export.made_up:
        warnings.lines(measured_pace.drift(measured_pace.of_the_site()), is_own=False)
    for text in asides(waiting):
        show.text(text, muted=True)
    for each in published.unlisted:
        if each.is_routine:
            show.text(each.text, muted=True)
    show.grid(report.zones_table(status))
    with st.container():
        if status.overdue.any():
            with st.expander("Overdue order sets"):
                show.table(report.overdue_table(status))
    with st.container():
        if doubts := to_check(published.warnings):
            with st.expander("Worth checking in the orders"):
                show.notice("warning", "From the newest export and plan", doubts)


@st.fragment(run_every=CHART_SECONDS)
def _charts() -> None:
    if not (visitor().may_view and (published := stored.current())):
        return
    status = stored.status(published)
    st.subheader("Planned against done")
    zone = zone_choice(published.plan.workday.zones, "status-zone", everything=True)
    show.chart(progress_chart(status, zone), "progress")
    st.header("Docks")
    show.chart(dock_timeline(status), "timeline")


def _closing(published: Published | None) -> None:
    """The report is made only when asked for. Without a running day, it is the last one's."""
    if day := (published and stored.current()) or stored.last_closed():
        st.header(report_view.title_of(day))
        if not published:
            show.text(report.version_text(day), muted=True)
        if not published or st.toggle("Show the day so far"):
            report_view.day_so_far(day.entry.date)
