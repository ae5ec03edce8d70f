"""The parts of the Settings page."""

import datetime as dt
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from owbp.errors import InputError
from owbp.orders import UnusableRows, name_key
from owbp.planning.opening import with_opening_hours
from owbp.planning.prepare import natural
from owbp.ui.session import session
from owbp.ui.widgets import bound, editor, setting, time_zones, upload

Rows = list[dict[str, Any]]
PER_HOUR, PER_LINE = "Lines per hour", "Minutes per line"


def _store(name: str, value: object) -> None:
    """Unlike `Session.change`, this raises, so that an editor can keep its faulty rows."""
    session().update(settings=session().settings.changed({name: value}))


def _clock_column(label: str) -> Any:
    return st.column_config.TextColumn(label, help="A clock time, such as 14:30.")


def _as_time(clock: str | None) -> dt.time | None:
    return dt.time.fromisoformat(clock.replace("24:", "00:")) if clock else None


def opening_hours() -> None:
    work = session()
    settings, workday = work.settings, work.draft.attempt("workday")
    orders = work.draft.attempt("orders")
    shown = (
        workday.settings
        if workday
        else with_opening_hours(orders, settings)
        if orders
        else settings
    )

    def choose(name: str, time: dt.time | None) -> None:
        hours = {"day_start": shown.day_start, "day_end": shown.day_end, name: time}
        work.change(hours, refresh=not settings.day_start)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label, clock in (
            ("day_start", "Picking starts", shown.day_start),
            ("day_end", "Picking ends", shown.day_end or shown.day_start),
        ):
            change = bound(f"{name}-{clock}", partial(choose, name))
            st.time_input(label, _as_time(clock), step=300, format="24h", **change)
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


def docks() -> None:
    work = session()
    with st.container(horizontal=True):
        st.number_input(
            "Docks",
            1,
            100_000,
            work.settings.docks,
            placeholder="No limit",
            help="A truck takes a dock from its first pick until it leaves.",
            **setting("docks"),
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
    if workday := work.draft.attempt("workday"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                f"These orders need at least {workday.docks_needed}. More give a more level day."
            )
            if work.settings.docks:
                st.button(
                    "No limit",
                    type="tertiary",
                    on_click=work.change,
                    args=[{"docks": None}],
                    kwargs={"refresh": True},
                )


def breaks() -> None:
    frame = pd.DataFrame(
        [dict(pause) for pause in session().settings.breaks], columns=["start", "minutes"]
    )
    editor(
        "breaks",
        frame.astype({"start": "str", "minutes": float}),
        partial(_store, "breaks"),
        num_rows="dynamic",
        column_config={
            "start": _clock_column("Starts at"),
            "minutes": st.column_config.NumberColumn("Minutes", min_value=1, max_value=1440),
        },
    )


def productivity() -> None:
    work = session()
    orders, rates = work.draft.attempt("orders"), work.settings.minutes_per_line
    zones = sorted(orders.lines.zone.cat.categories, key=natural) if orders else list(rates)
    if not zones:
        st.caption("The zones appear here once there are orders.")
        return
    unit = st.segmented_control(
        "Unit",
        [PER_HOUR, PER_LINE],
        default=PER_HOUR,
        required=True,
        key="unit",
        persist_state="session",
        label_visibility="collapsed",
    )
    known = {name_key(zone): rate for zone, rate in rates.items()}

    def convert(value: float) -> float:
        return 60 / value if unit == PER_HOUR else value

    def apply(rows: Rows) -> None:
        if empty := [row["Zone"] for row in rows if not row["rate"]]:
            raise InputError(f"Zone {zone} needs a number above 0." for zone in empty)
        edited = {row["Zone"]: round(convert(row["rate"]), 12) for row in rows}
        keys = set(map(name_key, edited))
        others = {zone: rate for zone, rate in rates.items() if name_key(zone) not in keys}
        _store("minutes_per_line", others | edited)

    frame = pd.DataFrame(
        {"Zone": zones, "rate": [convert(known.get(name_key(z), 1.0)) for z in zones]}
    )
    rate = st.column_config.NumberColumn(f"{unit}, per picker", min_value=0.001, format="%.4g")
    editor(
        f"rates-{unit}-{hash(tuple(zones))}",
        frame,
        apply,
        disabled=["Zone"],
        column_config={"rate": rate},
    )


def timetable() -> None:
    work = session()
    runs = [dict(run) for run in work.settings.timetable]
    error = work.draft.content is not None and work.draft.error()
    if isinstance(error, UnusableRows):
        listed = {name_key(run["truck"]) for run in runs}
        runs += [
            {"truck": t}
            for t in sorted(error.unscheduled, key=natural)
            if name_key(t) not in listed
        ]
    editor(
        "timetable",
        pd.DataFrame(runs, columns=["truck", "departure", "cutoff"]).astype("str"),
        partial(_store, "timetable"),
        num_rows="dynamic",
        column_config={
            "truck": st.column_config.TextColumn("Truck"),
            "departure": _clock_column("Departure"),
            "cutoff": _clock_column("Cut-off (optional)"),
        },
    )


def crews() -> None:
    groups = session().settings.zone_groups
    rows = [(zone, crew) for crew, zones in groups.items() for zone in zones]

    def apply(rows: Rows) -> None:
        if not all(row["Zone"] and row["Crew"] for row in rows):
            raise InputError("Each row needs a zone and a crew.")
        names = dict.fromkeys(row["Crew"] for row in rows)
        _store("zone_groups", {c: [r["Zone"] for r in rows if r["Crew"] == c] for c in names})

    st.caption(
        "Zones that one crew picks together are levelled as one zone, under the crew's name."
    )
    editor(
        "crews",
        pd.DataFrame(rows, columns=["Zone", "Crew"]).astype("str"),
        apply,
        num_rows="dynamic",
    )


def release_and_time_zone() -> None:
    settings = session().settings
    with st.container(horizontal=True):
        st.number_input(
            "Released when this % of its lines is in",
            1,
            100,
            round(100 * (settings.release_share or 1)) or 1,
            help="For trucks without a cut-off, if the export says when orders were entered.",
            **setting("release_share", lambda percent: percent / 100),
        )
        zones = list(dict.fromkeys(["", *time_zones(), settings.time_zone or ""]))
        st.selectbox(
            "Time zone",
            zones,
            zones.index(settings.time_zone or ""),
            lambda zone: zone or "Not set",
            help="Needed for exports in UTC, and for the nights on which the clocks change.",
            **setting("time_zone", lambda zone: zone or None),
        )


def search() -> None:
    settings = session().settings
    choices = {
        "goal": ("Goal", {"range": "The most level day", "peak": "Lowest peak (fewest pickers)"}),
        "method": ("Search", {"ils": "Standard", "paper": "As in the 2020 paper (slower)"}),
    }
    with st.container(horizontal=True):
        for name, (label, texts) in choices.items():
            index = list(texts).index(getattr(settings, name))
            st.selectbox(label, texts, index, texts.__getitem__, **setting(name))
        about = "The same number gives the same plan; another gives a different one, about as good."
        st.number_input("Variant (seed)", value=settings.seed, help=about, **setting("seed"))


def save_and_load() -> None:
    work = session()
    upload("Load a settings file", "settings-file", lambda _, content: work.load_settings(content))
    st.download_button(
        "Save these settings",
        lambda: work.settings.to_toml(),
        "owbp-settings.toml",
        "application/toml",
        on_click="ignore",
        icon=":material/download:",
    )
