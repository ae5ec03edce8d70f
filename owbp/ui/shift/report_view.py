"""The handover and the day report."""

import time

import streamlit as st

from owbp.reports import day_report
from owbp.reports.printing import report_view
from owbp.reports.status import export_text, version_text
from owbp.reports.workbooks import XLSX, report_workbook
from owbp.shift import paces
from owbp.store import floor, plans
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import actions

NOTE = "handover"


def title_of(published: Published) -> str:
    return "Day report" if time.time() >= published.entry.closes else "Handover"


def day_so_far(published: Published) -> None:
    database, date, title = stored.database(), published.entry.date, title_of(published)
    status = stored.status(published)
    first = [e for e in plans.entries(database, published.entry.opens) if e.date == date][-1]
    cleared = set(floor.marks(database, date, "stray"))
    tables = day_report.sections(published, stored.published(first), status, cleared)
    show.text(headline := day_report.headline(status))
    note = _note(published)
    for heading, table in tables.items():
        st.subheader(heading)
        (show.grid if len(table) <= 30 else show.table)(table)
    _offer_pace(
        published, {p.zone: p.real for p in paces(status, published.course.pace) if p.differs}
    )

    now = time.time()
    lines = [
        f"{version_text(published)}. {export_text(published, now)}. Made at"
        f" {published.clock(now)}.",
        headline,
        *filter(None, [note]),
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download it as a workbook",
            lambda: report_workbook(title, lines, tables),
            f"day-report-{date}.xlsx",
            XLSX,
            on_click="ignore",
            icon=":material/download:",
        )
        printing = st.toggle("Print it")
    if printing:
        with st.container(border=True):
            st.iframe(report_view(title, lines, tables), height=520)


def _note(published: Published) -> str:
    note, _ = floor.marks(stored.database(), published.entry.date, "note").get(NOTE, ("", 0))
    if not visitor().may_plan:
        if note:
            show.labelled("Note for the next shift", note)
        return note
    key = f"note-{published.entry.date}-{hash(note)}"

    def save() -> None:
        actions.mark(published, "note", NOTE, st.session_state[key], "The note is saved.")

    with st.form("handover", border=False):
        st.text_area("Note for the next shift", note, max_chars=2000, key=key)
        st.form_submit_button("Save the note", on_click=save)
    return note


def _offer_pace(published: Published, rates: dict[str, float]) -> None:
    saved = stored.site_settings()
    if rates and visitor().may_plan:
        if saved and rates.items() <= saved.minutes_per_line.items():
            st.caption("The site's settings have the measured minutes per line.")
        else:
            label = "Plan with the measured minutes from now on"
            st.button(label, on_click=actions.correct_pace, args=[published, rates])
