"""The controls for docks, breaks and the target, which stand on several pages."""

import datetime as dt
from itertools import pairwise
from typing import Any

import streamlit as st

from owbp.clock import DAY, HOUR, clock_of, seconds_of, time_of
from owbp.settings import Break
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets.editors import optional_number
from owbp.ui.widgets.inputs import Target, bound

NEW_BREAK_MINUTES = 30


def docks(target: Target, **options: Any) -> None:
    change = target.setting("docks")
    optional_number("Docks", target.shown().docks, 1, placeholder="No limit", **change, **options)


def target(where: Target, placeholder: str = "No target") -> None:
    """The share of trucks on time, and the absence. The settings say what is out of range."""
    settings = where.shown()
    with st.container(horizontal=True, vertical_alignment="bottom", width="content"):
        optional_number(
            "Trucks on time (%)",
            settings.on_time,
            None,
            step=0.5,
            format="%g",
            placeholder=placeholder,
            help="You get the cheapest crew that reaches this, at a pace that varies. Try 98.",
            width=170,
            **where.setting("on_time"),
        )
        st.number_input(
            "Absence (%)",
            value=float(settings.absence),
            step=1.0,
            format="%g",
            help="Of the pickers on the roster, those who do not come.",
            width=140,
            **where.setting("absence"),
        )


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
