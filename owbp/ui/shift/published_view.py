"""The parts of the page Past days."""

import datetime as dt

import streamlit as st

from owbp.clock import date_text
from owbp.store import deleting
from owbp.store.plans import Entry
from owbp.ui.shell import stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.session import session


def choose_version(entries: list[Entry]) -> Entry:
    days: dict[dt.date, list[Entry]] = {}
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


def delete(entry: Entry, entries: list[Entry]) -> None:
    day = [other.id for other in entries if other.date == entry.date]

    def remove(*ids: int) -> None:
        if visitor().may_plan:
            deleting.delete(stored.database(), *ids)
            session().news = "Deleted."

    with st.popover("Delete…", key=f"delete-{entry.id}"):
        st.write("This cannot be undone.")
        if len(day) > 1:
            st.button(f"Delete version {entry.version}", on_click=remove, args=[entry.id])
        st.button("Delete the whole day and its ticks", on_click=remove, args=day)
