"""The controls for docks, breaks and pace, which stand on Plan and on Settings."""

import datetime as dt
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import streamlit as st

from owbp.clock import DAY, HOUR, clock_of, seconds_of, time_of
from owbp.orders import name_key
from owbp.settings import Break
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets.editors import optional_number
from owbp.ui.widgets.inputs import bound, setting

PER_HOUR, PER_LINE = "Lines per hour", "Minutes per line"
NEW_BREAK_MINUTES = 30


def docks(**options: Any) -> None:
    docks = session().settings.docks
    optional_number("Docks", docks, 1, placeholder="No limit", **setting("docks"), **options)


def breaks() -> None:
    work = session()

    def edit(number: int, name: str, value: dt.time | float) -> None:
        pauses = [dict(pause) for pause in work.settings.breaks]
        pauses[number][name] = f"{value:%H:%M}" if isinstance(value, dt.time) else value
        work.change({"breaks": pauses})

    def remove(pause: Break) -> None:
        work.change({"breaks": [p for p in work.settings.breaks if p != pause]}, refresh=True)

    for number, pause in enumerate(work.settings.breaks):
        labels: Any = "collapsed" if number else "visible"
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            st.time_input(
                "Starts at",
                time_of(pause.start),
                step=300,
                format="24h",
                required=True,
                label_visibility=labels,
                width=100,
                **bound(f"break-start-{number}", partial(edit, number, "start")),
            )
            st.number_input(
                "Minutes",
                min(1.0, pause.minutes),
                1440.0,
                float(pause.minutes),
                5.0,
                format="%g",
                required=True,
                label_visibility=labels,
                width=130,
                **bound(f"break-minutes-{number}", partial(edit, number, "minutes")),
            )
            st.button("Remove", f"remove-break-{number}", on_click=remove, args=[pause])
        if any(pause.leeway):
            st.caption("It may start from {} to {}.".format(*pause.window))
    st.button("Add a break", icon=":material/add:", on_click=_add_break)


def _add_break() -> None:
    """It starts on the hour, in the middle of the longest stretch without a break."""
    work = session()
    workday = work.draft.attempt(Draft.workday)
    hours = workday.settings if workday else work.settings
    opens = seconds_of(hours.day_start or "00:00")
    length = (seconds_of(hours.day_end or clock_of(opens)) - opens) % DAY or DAY
    starts = ((seconds_of(pause.start) - opens) % DAY for pause in work.settings.breaks)
    edges = sorted({0, length, *(start for start in starts if start < length)})
    first, last = max(pairwise(edges), key=lambda span: span[1] - span[0])
    step = HOUR if last - first >= 3 * HOUR else 300
    start = clock_of((opens + (first + last) // 2) // step * step)
    pause = Break(start=start, minutes=NEW_BREAK_MINUTES)
    work.change({"breaks": [*work.settings.breaks, pause]}, refresh=True)


def guessed(zones: Sequence[str]) -> list[str]:
    """The zones whose pace nobody has entered."""
    known = set(map(name_key, session().settings.minutes_per_line))
    return [zone for zone in zones if name_key(zone) not in known]


def paces(zones: Sequence[str]) -> None:
    work = session()
    unit = st.segmented_control(
        "Per picker",
        [PER_HOUR, PER_LINE],
        default=PER_HOUR,
        required=True,
        key="pace-unit",
        persist_state="session",
    )

    def convert(value: float) -> float:
        return 60 / value if unit == PER_HOUR else value

    def enter(zone: str, value: float | None) -> None:
        rates = work.settings.minutes_per_line
        others = {z: rate for z, rate in rates.items() if name_key(z) != name_key(zone)}
        entered = {zone: round(convert(value), 12)} if value else {}
        work.change({"minutes_per_line": others | entered})

    known = {name_key(zone): rate for zone, rate in work.settings.minutes_per_line.items()}
    with st.container(horizontal=True):
        for zone in zones:
            rate = known.get(name_key(zone))
            optional_number(
                show.label(zone),
                rate and convert(rate),
                0.001,
                step=5.0 if unit == PER_HOUR else 0.1,
                format="%.4g",
                placeholder=f"{convert(1):g}, a guess",
                width=180,
                **bound(f"pace-{unit}-{zone}", partial(enter, zone)),
            )
