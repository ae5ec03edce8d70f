"""The Settings page: hours, calendar, docks, breaks and pace, and saving it all."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from owbp.clock import WEEKDAYS, time_of
from owbp.day import site_clock, with_opening_hours
from owbp.planning import docks_needed
from owbp.store import site
from owbp.ui.shell import downloads, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors, site_controls
from owbp.ui.widgets.editors import Rows
from owbp.ui.widgets.inputs import bound, setting, upload
from owbp.words import count


def opening_hours() -> None:
    work = session()
    settings, workday = work.settings, work.draft.attempt(Draft.workday)
    orders = work.draft.attempt(Draft.orders)
    shown = settings
    if workday:
        shown = workday.settings
    elif orders:
        shown = with_opening_hours(orders, settings)

    def choose(name: str, time: dt.time | None) -> None:
        hours = {"day_start": shown.day_start, "day_end": shown.day_end, name: time}
        work.change(hours, refresh=not settings.day_start)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label, clock in (
            ("day_start", "Picking starts", shown.day_start),
            ("day_end", "Picking ends", shown.day_end or shown.day_start),
        ):
            change = bound(f"{name}-{clock}", partial(choose, name))
            st.time_input(
                label, time_of(clock) if clock else None, step=300, format="24h", **change
            )
        st.number_input(
            "Wave (minutes)", 5, 1440, settings.wave_minutes, 15, **setting("wave_minutes")
        )
    if not settings.day_start:
        st.caption(
            "These hours are proposed from the departures. A night shift may cross midnight."
        )
    elif orders:
        proposal = {"day_start": None, "day_end": None}
        st.button(
            "Propose hours from the orders", type="tertiary", on_click=work.change, args=[proposal]
        )


def working_days() -> None:
    st.pills(
        "Working days",
        WEEKDAYS,
        selection_mode="multi",
        default=session().settings.working_days,
        format_func=lambda day: day[:3],
        help="Nobody picks on other days, and a truck that leaves then is picked on the last"
        " working day before. None chosen means every day.",
        **setting("working_days"),
    )


def closed_dates() -> None:
    work = session()
    closed, key = work.settings.closed, f"closing-{work.revision}"

    def close() -> None:
        if ends := st.session_state[key]:
            work.change({"closed": [*work.settings.closed, *pd.date_range(ends[0], ends[-1])]})

    with (
        st.form("closing", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.date_input(
            "Closed on",
            [],
            min_value=site_clock(work.settings).date() - dt.timedelta(400),  # hides "Past week"
            key=key,
            format="YYYY-MM-DD",
            help="One day, or a first and a last. Nobody picks, and the timetable does not run.",
        )
        st.form_submit_button("Add as closed", on_click=close)
    if closed:
        st.container().multiselect(  # directly in a column, its dates would stay on one line
            "Closed dates",
            closed,
            closed,
            lambda date: f"{date:%a} {date.day} {date:%b %Y}",
            label_visibility="collapsed",
            **bound(f"closed-{hash(closed)}", lambda dates: work.change({"closed": dates})),
        )


def docks() -> None:
    work = session()
    with st.container(horizontal=True):
        site_controls.docks(
            "settings", help="A truck holds one from its first pick to its last wave."
        )
        st.number_input(
            "Loading time (minutes)",
            0,
            1440,
            work.settings.loading_minutes,
            5,
            help="Picking must end this long before the departure.",
            **setting("loading_minutes"),
        )
    if workday := work.draft.attempt(Draft.workday):
        st.caption(f"These orders need at least {count(docks_needed(workday), 'dock')}.")


def breaks() -> None:
    work = session()
    if st.toggle("Let the plan move a break"):
        st.caption("With an earliest or latest start, the plan places the break.")

        def apply(rows: Rows) -> None:
            work.store("breaks", rows)
            work.revision += 1

        editors.breaks("breaks", work.settings.breaks, apply, windows=True)
    else:
        site_controls.breaks()


def pace() -> None:
    if zones := session().draft.zones():
        site_controls.paces(zones)
    else:
        st.caption("The zones appear here once there are orders.")


def save_and_load() -> None:
    work = session()
    with st.container(horizontal=True):
        if st.button("Make these the site's settings", help="Everyone starts new work with them."):
            site.save_settings(stored.database(), work.settings)
            work.site_settings_seen = work.settings
            work.update(brought=None)
            st.toast("Saved. New work starts with these settings.")
        downloads.button(
            "Save these settings as a file",
            lambda: work.settings.to_toml(),
            "owbp-settings.toml",
            "application/toml",
        )
    upload("Load a settings file", "settings-file", lambda _, content: work.load_settings(content))
