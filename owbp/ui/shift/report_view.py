"""The handover and the day report."""

import datetime as dt
import time

import streamlit as st

from owbp.orders import name_key
from owbp.reports import day_report
from owbp.reports.printing import report_view
from owbp.reports.status import export_text, version_text
from owbp.reports.workbooks import report_workbook
from owbp.settings import Settings
from owbp.shift import paces
from owbp.store import floor, plans, site
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.widgets import handouts

NOTE = "handover"
REFRESH_SECONDS = 15


def title_of(published: Published) -> str:
    return "Day report" if time.time() >= published.entry.closes else "Handover"


def first_version(published: Published) -> Published:
    return stored.published(plans.first(stored.database(), published.entry.date) or published.entry)


def last_note(published: Published) -> None:
    """The note for the next shift: of this day, or else of the day before."""
    before = plans.last_closed(stored.database(), published.entry.opens)
    for entry in filter(None, [published.entry, before]):
        note, at = floor.marks(stored.database(), entry.date, "note").get(NOTE, ("", 0))
        if note:
            day = "" if entry is published.entry else f"{entry.date:%A}, "
            show.notice("info", f"Note for the next shift ({day}{published.clock(at)})", [note])
            return


@st.fragment(run_every=REFRESH_SECONDS)
def day_so_far(date: dt.date) -> None:
    """Of that day's latest version."""
    database = stored.database()
    if not (visitor().may_view and (entry := plans.latest(database, date))):
        return
    title = title_of(published := stored.published(entry))
    status = stored.status(published)
    tables = day_report.sections(published, first_version(published), status)
    show.text(headline := day_report.headline(status))
    note = _note(published)
    for heading, table in tables.items():
        st.subheader(heading)
        (show.grid if len(table) <= 30 else show.table)(table)
    _offer_pace(
        published, {p.zone: p.real for p in paces(status, published.last_export.pace) if p.differs}
    )

    now = time.time()
    lines = [
        f"{version_text(published)}. {export_text(published, now)}. Made at"
        f" {published.clock(now)}.",
        headline,
        *filter(None, [note]),
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        handouts.download(
            "Download it as a workbook",
            lambda: report_workbook(title, lines, tables),
            f"day-report-{date}",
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
        if visitor().may_plan:
            text = st.session_state[key]
            floor.mark(
                stored.database(), published.entry.date, "note", NOTE, text, by=visitor().name
            )
            st.session_state["note-saved"] = True

    with st.form("handover", border=False):
        st.text_area("Note for the next shift", note, max_chars=2000, key=key)
        st.form_submit_button("Save the note", on_click=save)
    if st.session_state.pop("note-saved", False):
        st.toast("The note is saved.")
    return note


def _offer_pace(published: Published, rates: dict[str, float]) -> None:
    saved = stored.site_settings()
    if rates and visitor().may_plan:
        if saved and rates.items() <= saved.minutes_per_line.items():
            st.caption("The site's settings have the measured minutes per line.")
        else:
            label = "Plan with the measured minutes from now on"
            st.button(label, on_click=_keep_pace, args=[published, rates])


def _keep_pace(published: Published, rates: dict[str, float]) -> None:
    own, keys = published.overrides.site, set(map(name_key, rates))
    settings = stored.site_settings() or (Settings.load(own.encode()) if own else Settings())
    others = {z: rate for z, rate in settings.minutes_per_line.items() if name_key(z) not in keys}
    if visitor().may_plan:
        site.save_settings(
            stored.database(), settings.changed({"minutes_per_line": others | rates})
        )
