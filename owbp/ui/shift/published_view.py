"""The parts of the page Past days."""

import datetime as dt

import streamlit as st

from owbp import unattended
from owbp.clock import date_text
from owbp.errors import InputError
from owbp.store import deleting
from owbp.store.plans import PlanEntry
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.session import session
from owbp.words import count


def choose_version(entries: list[PlanEntry]) -> PlanEntry:
    days: dict[dt.date, list[PlanEntry]] = {}
    for entry in entries:
        days.setdefault(entry.date, []).append(entry)
    date = st.selectbox("Day", days, format_func=date_text, label_visibility="collapsed", width=270)
    versions = {entry.version: entry for entry in days[date]}
    version = st.selectbox(
        "Version",
        versions,
        format_func=lambda v: f"Version {v}{' (latest)' if v == max(versions) else ''}",
        label_visibility="collapsed",
        width=180,
    )
    return versions[version]


def delete(entry: PlanEntry, entries: list[PlanEntry]) -> None:
    day = [other for other in entries if other.date == entry.date]

    def remove(*chosen: PlanEntry) -> None:
        if not visitor().may_plan:
            return
        try:
            unattended.withdraw(stored.database(), *chosen)
        except InputError as error:
            session().news = str(error)
        else:
            session().news = "Deleted."

    with st.popover("Delete…", key=f"delete-{entry.id}"):
        lists = " Deleted lists are taken out of the outbox." * bool(unattended.outbox_folder())
        show.text(f"This cannot be undone.{lists}")
        if entry != day[0]:
            st.button(f"Delete version {entry.version}", on_click=remove, args=[entry])
        elif len(day) > 1:
            show.text(deleting.STAYS, muted=True)
        ticks = stored.status(stored.published(day[0])).ticked.sum()
        its = f" and its {count(ticks, 'tick')}" if ticks else ""
        st.button(f"Delete the whole day{its}", on_click=remove, args=day)
