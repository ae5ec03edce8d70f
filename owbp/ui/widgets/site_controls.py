"""The controls for docks, breaks and pace, which stand on Plan and on Settings."""

import datetime as dt
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import streamlit as st

from owbp.clock import DAY, HOUR, clock_of, seconds_of, time_of
from owbp.orders import name_key
from owbp.settings import Break, Settings
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets.editors import optional_number
from owbp.ui.widgets.inputs import Target, bound

PER_HOUR, PER_LINE = "Lines per hour", "Minutes per line"
NEW_BREAK_MINUTES = 30


def docks(target: Target, **options: Any) -> None:
    change = target.setting("docks")
    optional_number("Docks", target.shown().docks, 1, placeholder="No limit", **change, **options)


def breaks(target: Target) -> None:
    def field(number: int, name: str, shown: dt.time | float) -> dict[str, Any]:
        def edit(value: dt.time | float) -> None:
            pauses = enumerate(map(dict, target.shown().breaks))
            target.change({"breaks": [p | {name: value} if n == number else p for n, p in pauses]})

        return {"value": shown, **bound(f"break-{name}-{number}", shown, edit)}

    def remove(pause: Break) -> None:
        target.change({"breaks": [p for p in target.shown().breaks if p != pause]})

    for number, pause in enumerate(target.shown().breaks):
        labels: Any = "collapsed" if number else "visible"
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            st.time_input(
                "Starts at",
                step=300,
                format="24h",
                label_visibility=labels,
                width=100,
                **field(number, "start", time_of(pause.start)),
            )
            st.number_input(
                "Minutes",
                min(1.0, pause.minutes),
                1440.0,
                step=5.0,
                format="%g",
                label_visibility=labels,
                width=130,
                **field(number, "minutes", float(pause.minutes)),
            )
            st.button("Remove", f"remove-break-{number}", on_click=remove, args=[pause])
        if any(pause.leeway):
            st.caption("It may start from {} to {}.".format(*pause.window))
    st.button("Add a break", icon=":material/add:", on_click=_add_break, args=[target])


def _add_break(target: Target) -> None:
    """It starts on the hour, in the middle of the longest stretch without a break."""
    settings, workday = target.shown(), session().draft.attempt(Draft.workday)
    hours = workday.settings if workday else settings
    opens = seconds_of(hours.day_start or "00:00")
    length = (seconds_of(hours.day_end or clock_of(opens)) - opens) % DAY or DAY
    starts = ((seconds_of(pause.start) - opens) % DAY for pause in settings.breaks)
    edges = sorted({0, length, *(start for start in starts if start < length)})
    first, last = max(pairwise(edges), key=lambda span: span[1] - span[0])
    step = HOUR if last - first >= 3 * HOUR else 300
    start = clock_of((opens + (first + last) // 2) // step * step)
    pause = Break(start=start, minutes=NEW_BREAK_MINUTES)
    target.change({"breaks": [*settings.breaks, pause]})


def guessed(settings: Settings, zones: Sequence[str]) -> list[str]:
    """The zones whose pace nobody has entered."""
    known = set(map(name_key, settings.minutes_per_line))
    return [zone for zone in zones if name_key(zone) not in known]


def paces(target: Target, zones: Sequence[str]) -> None:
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

    def enter(zone: str, value: float) -> None:
        rates = target.shown().minutes_per_line
        others = {z: rate for z, rate in rates.items() if name_key(z) != name_key(zone)}
        target.change({"minutes_per_line": others | {zone: round(convert(value), 12)}})

    known = {name_key(zone): rate for zone, rate in target.shown().minutes_per_line.items()}
    guesses = guessed(target.shown(), zones)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for zone in zones:
            pace = convert(known.get(name_key(zone), 1.0))
            st.number_input(
                show.label(zone) + (" :orange[(a guess)]" if zone in guesses else ""),
                min(0.001, pace),
                value=pace,
                step=5.0 if unit == PER_HOUR else 0.1,
                format="%.4g",
                width=150,
                **bound(f"pace-{unit}-{zone}", pace, partial(enter, zone)),
            )
    if guesses:
        confirmed = {f"minutes_per_line.{zone}": 1.0 for zone in guesses}
        st.button("The guess is right", type="tertiary", on_click=target.change, args=[confirmed])
