"""The Settings page: hours, calendar, docks, breaks and pace, and the settings file."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from owbp.clock import WEEKDAYS, time_of
from owbp.day import site_clock, with_opening_hours
from owbp.planning import docks_needed
from owbp.reports.running_day import for_the_day_text, waiting_lines
from owbp.settings import Settings
from owbp.ui.shell import downloads, show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors, measured_pace, pace_controls, site_controls
from owbp.ui.widgets.inputs import SITE, bound, upload
from owbp.words import count


def opening_hours() -> None:
    work = session()
    settings, workday = work.site, work.draft.attempt(Draft.workday)
    orders = work.draft.attempt(Draft.orders)
    shown = settings
    if workday and not (settings.day_start or work.settings.day_start):
        shown = workday.settings
    elif orders and (proposed := with_opening_hours(orders, settings)).day_end:
        shown = proposed
    hours = {"day_start": shown.day_start, "day_end": shown.day_end}

    def choose(name: str, time: dt.time | None) -> None:
        work.save((hours if not work.site.day_start else {}) | {name: time})

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label, clock in (
            ("day_start", "Picking starts", shown.day_start),
            ("day_end", "Picking ends", shown.day_end or shown.day_start),
        ):
            time = time_of(clock) if clock else None
            change = bound(name, time, partial(choose, name))
            st.time_input(label, time, step=300, format="24h", **change)
        st.number_input(
            "Wave (minutes)", 5, 1440, settings.wave_minutes, 15, **SITE.setting("wave_minutes")
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        if not shown.day_start:
            st.caption("Leave them empty to have them proposed. A night shift may cross midnight.")
        elif not settings.day_start:
            st.button("Use these hours", on_click=work.save, args=[hours])
            st.caption("They are only proposed from the departures, and may differ tomorrow.")
        elif orders:
            label, unset = "Propose hours from the orders", dict.fromkeys(hours)
            st.button(label, type="tertiary", on_click=work.save, args=[unset])


def working_days() -> None:
    st.pills(
        "Working days",
        WEEKDAYS,
        selection_mode="multi",
        default=session().site.working_days,
        format_func=lambda day: day[:3],
        help="Nobody picks on other days, and a truck that leaves then is picked on the last"
        " working day before. None chosen means every day.",
        **SITE.setting("working_days", lambda days: sorted(days, key=WEEKDAYS.index)),
    )


def closed_dates() -> None:
    work = session()
    closed, last = work.site.closed, st.session_state.get("closed-last")

    def close(first: dt.date | None, until: dt.date | None) -> None:
        if until:
            work.save({"closed": [*work.site.closed, *pd.date_range(first or until, until)]})
            st.session_state["closed-last"] = None if first else until

    with st.container(horizontal=True):
        st.date_input(
            "Closed on",
            None,
            site_clock(work.settings).date() - dt.timedelta(400),
            format="YYYY-MM-DD",
            help="Nobody picks, and the timetable does not run.",
            **bound("closed-on", None, partial(close, None)),
        )
        if last in closed:
            label, change = f"And from {last} until", bound("until", None, partial(close, last))
            st.date_input(label, None, last, last + dt.timedelta(90), format="YYYY-MM-DD", **change)
    if closed:
        st.container().multiselect(  # directly in a column, its dates would stay on one line
            "Closed dates",
            closed,
            closed,
            lambda date: f"{date:%a} {date.day} {date:%b %Y}",
            label_visibility="collapsed",
            **SITE.setting("closed"),
        )


def docks() -> None:
    work = session()
    with st.container(horizontal=True):
        site_controls.docks(SITE, help="A truck holds one from its first pick to its last wave.")
        st.number_input(
            "Loading time (minutes)",
            0,
            1440,
            work.site.loading_minutes,
            5,
            help="Picking must end this long before the departure.",
            **SITE.setting("loading_minutes"),
        )
    if workday := work.draft.attempt(Draft.workday):
        st.caption(f"These orders need at least {count(docks_needed(workday), 'dock')}.")


def breaks() -> None:
    is_unsaved = any(table.title == "the breaks" for table in editors.unsaved_tables())
    if st.toggle("Let the plan move a break", is_unsaved, key="movable") or is_unsaved:
        st.caption("With an earliest or latest start, the plan places the break.")
        editors.editor(
            "the breaks",
            "settings",
            lambda settings: editors.breaks_table("breaks", settings.breaks, windows=True),
            lambda _, rows: {"breaks": editors.breaks_in(rows)},
        )
    else:
        site_controls.breaks(SITE)


def pace() -> None:
    if zones := session().draft.zones():
        pace_controls.paces(SITE, zones)
    else:
        st.caption("The zones appear here once there are orders.")
    if measured_pace.is_there():
        next_step("pace", "See the measured pace")


def running_day() -> None:
    """How the published plan differs from these settings."""
    work, published = session(), stored.if_available(stored.current)
    if not published or work.sample:
        return
    if own := for_the_day_text(published, work.site):
        show.text(own, muted=True)
    if waiting := waiting_lines(published, work.site):
        with st.container(horizontal=True, vertical_alignment="center", key="matter-waiting"):
            with st.container(gap="xsmall"):
                for text in waiting:
                    show.notice("info", text)
            next_step("replan", "Replan")


def settings_file() -> None:
    work = session()

    def load(_: str, content: bytes) -> None:
        with work.complaining("That settings file was not loaded. Nothing has changed."):
            work.save_edits(work.site, Settings.load(content))

    label, name = "Download the settings as a file", "owbp-settings.toml"
    downloads.button(label, lambda: work.site.to_toml(), name, "application/toml")
    upload("Load a settings file in place of these settings", "settings-file", load)
