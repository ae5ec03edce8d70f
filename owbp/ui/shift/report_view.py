"""The handover and the day report."""

import datetime as dt
import secrets
import time

import streamlit as st

from owbp.reports import day_report
from owbp.reports.printing import report_view
from owbp.reports.status import export_text, version_text
from owbp.reports.workbooks import report_workbook
from owbp.settings import Settings
from owbp.shift import Status, as_measured
from owbp.store import floor, plans
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import next_step
from owbp.ui.widgets import handouts, measured_pace

REFRESH_SECONDS = 15


def title_of(published: Published) -> str:
    return "Day report" if time.time() >= published.entry.closes else "Handover"


def _first_version(published: Published) -> Published:
    return stored.published(plans.first(stored.database(), published.entry.date) or published.entry)


def _notes(published: Published, date: dt.date) -> dict[str, str]:
    """Each with its time, by its key, the oldest first."""
    notes = floor.marks(stored.database(), date, "note")
    in_order = sorted(notes.items(), key=lambda note: note[1][1])
    return {key: f"{published.clock(at)}: {text}" for key, (text, at) in in_order}


def last_notes(published: Published) -> None:
    """The notes for the next shift: of this day, or else of the day before."""
    before = plans.last_closed(stored.database(), published.entry.opens)
    for entry in filter(None, [published.entry, before]):
        if notes := _notes(published, entry.date):
            day = "" if entry is published.entry else f" ({entry.date:%A})"
            show.notice("info", f"Note for the next shift{day}", notes.values())
            return


def what_happened(date: dt.date) -> None:
    """The lead of a past day: its lines and late trucks, by its latest version."""
    if not (entry := plans.latest(stored.database(), date)):
        return
    status = stored.status(stored.published(entry))
    late = day_report.late_table(status)
    first, *rest = day_report.outcome_parts(status, len(late))
    with st.container(gap=None, key="answer"):
        show.lead(first, rest)
    if len(late):
        lines = [f"{name} ({leaves}): {what}." for name, leaves, what in late.to_numpy()]
        show.folded("warning", "Late trucks:", lines)


@st.fragment(run_every=REFRESH_SECONDS)
def day_so_far(date: dt.date) -> None:
    """Of that day's latest version."""
    database = stored.database()
    if not (visitor().may_view and (entry := plans.latest(database, date))):
        return
    title = title_of(published := stored.published(entry))
    status = stored.status(published)
    tables = day_report.sections(published, _first_version(published), status)
    show.text(headline := day_report.headline(status))
    notes = _note_form(published)
    for heading, table in tables.items():
        st.subheader(heading)
        (show.grid if len(table) <= 30 else show.table)(table)
    _offer_pace(published, status)

    now = time.time()
    lines = [
        f"{version_text(published)}. {export_text(published, now)}. Made at"
        f" {published.clock(now)}.",
        headline,
        *notes,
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


def _note_form(published: Published) -> list[str]:
    """Show the day's notes, and return them. Each is its own, so two people never collide."""
    date = published.entry.date
    notes, field = _notes(published, date), f"note-{date}"

    def save(key: str, text: str) -> None:
        if visitor().may_plan:
            floor.mark(stored.database(), date, "note", key, text.strip(), by=visitor().name)

    with st.container(gap="xsmall"):
        for key, note in notes.items():
            with st.container(horizontal=True, vertical_alignment="center"):
                show.labelled("Saved note", note)
                if visitor().may_plan:
                    st.button("Remove", f"remove-note-{key}", on_click=save, args=[key, ""])
    if visitor().may_plan:
        with st.form("handover", clear_on_submit=True, border=False):
            st.text_area("Note for the next shift", max_chars=2000, key=field)
            st.form_submit_button(
                "Save the note",
                on_click=lambda: save(secrets.token_hex(8), st.session_state[field]),
            )
    return [*notes.values()]


def _offer_pace(published: Published, status: Status) -> None:
    """The history has this day's timings. Without pickers, only the roster tells its pace."""
    if not visitor().may_plan or published.last_export.made_up:
        return
    own = published.overrides.site
    site = stored.site_settings() or (Settings.load(own.encode()) if own else Settings())
    if measured_pace.of_the_site():
        next_step("pace", "See the pace over all measured days")
    elif (found := as_measured(status.paces, status.plan.workday, site)).told:
        if found.is_in_use:
            st.caption("The site's settings have the pace of this day.")
        else:
            label = "Plan with this day's pace from now on"
            edits = [site, site.changed(found.changes)]
            st.button(label, on_click=_save, args=edits)


def _save(old: Settings, new: Settings) -> None:
    """For the site, even if this tab has a sample open. A callback must return nothing."""
    stored.change_site(old, new)
