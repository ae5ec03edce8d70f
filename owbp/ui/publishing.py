"""Publishing a plan, handing it out, and the list of what was published."""

import datetime as dt

import streamlit as st

from owbp.clock import date_text
from owbp.errors import InputError
from owbp.planning.dating import current_date, site_moment
from owbp.planning.plan import Baseline, Plan
from owbp.reports.printing import Per, print_view
from owbp.reports.sheets import XLSX
from owbp.reports.workbook import plan_workbook
from owbp.store import plans
from owbp.store.plans import Entry
from owbp.ui import show, stored
from owbp.ui.access import visitor
from owbp.ui.navigation import page
from owbp.ui.session import session


def publish(plan: Plan) -> None:
    """Orders of a day that is over, such as a sample's, are offered as today's."""
    work, workday = session(), plan.workday
    today = current_date(workday, site_moment(workday.settings))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input(
            "Publish for", max(workday.day.date or today, today), format="YYYY-MM-DD", width=170
        )
        pressed = st.button(
            "Publish to the floor", type="primary", disabled=work.out_of_date or bool(work.job)
        )
    if workday.day.date and workday.day.date != date:
        st.caption(f"These are the orders of {date_text(workday.day.date)}.")
    try:
        if any(entry.date == date for entry in plans.entries(stored.database())):
            st.caption("That day has a plan already. This replaces it, unless picking has started.")
        if pressed:
            plans.publish(stored.database(), plan, date, visitor().name)
            work.news = f"Published for {date_text(date)}."
            st.switch_page(page("floor" if date == today else "published"))
    except InputError as error:
        show.error("The plan cannot be published.", error)


def hand_out(plan: Plan, baseline: Baseline) -> None:
    date = plan.workday.day.date
    rows = st.checkbox("Add a sheet with each row of the export and its wave, for batching")
    st.download_button(
        "Download the workbook",
        lambda: plan_workbook(plan, baseline, source_rows=rows),
        f"wave-plan-{date}.xlsx" if date else "wave-plan.xlsx",
        XLSX,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )


def printable(plan: Plan) -> None:
    options: list[Per] = ["wave", "zone"]
    if per := st.segmented_control(
        "Print the checklists", options, format_func="A page per {}".format
    ):
        with st.container(border=True):
            st.iframe(print_view(plan, per), height=520)


def choose_version(entries: list[Entry]) -> Entry:
    days: dict[dt.date, list[Entry]] = {}
    for entry in entries:
        days.setdefault(entry.date, []).append(entry)
    with st.container(horizontal=True):
        date = st.selectbox("Day", days, format_func=date_text, width=280)
        versions = {entry.version: entry for entry in days[date]}
        latest = max(versions)
        version = st.selectbox(
            "Version",
            versions,
            format_func=lambda v: f"{v}{' (latest)' * (v == latest)}",
            width=150,
        )
    return versions[version]


def delete(entry: Entry, entries: list[Entry]) -> None:
    day = [other.id for other in entries if other.date == entry.date]

    def remove(*ids: int) -> None:
        if visitor().may_plan:
            plans.delete(stored.database(), *ids)
            session().news = "Deleted."

    with st.popover("Delete…", key=f"delete-{entry.id}"):
        st.write("This cannot be undone.")
        if len(day) > 1:
            st.button(f"Delete version {entry.version}", on_click=remove, args=[entry.id])
        st.button("Delete the whole day and its ticks", on_click=remove, args=day)
