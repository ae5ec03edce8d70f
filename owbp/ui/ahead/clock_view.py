"""What-if's picture: every truck on a clock, with how far its cut-off can go."""

from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from owbp.advice import Departure, leaving_at, rooms, with_cutoffs
from owbp.reports.charts import LOOKS, clock_chart
from owbp.reports.colours import ALERT
from owbp.ui.ahead.verdict_view import ANSWER, DEPARTURES
from owbp.ui.ahead.what_if_form import FOUND
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.words import count

ROOMS = "each truck's room"
MOST_ROWS = 400


def picture(state: WhatIfs) -> bool:
    """Returns whether it has every truck's room."""
    tried, crew, found = state.tried, state.crew, st.session_state.get(FOUND)
    departures: Sequence[Departure] = state.known(DEPARTURES, tried) or ()
    trucks = [truck for truck in state.days.trucks.values() if not truck.is_among(tried.dropped)]
    if found in state.days.trucks:
        name = state.days.trucks[found].name
        trucks = [truck for truck in state.days.trucks.values() if truck.name == name]
    frame = st.container(key="clock", gap=None)  # style.css lets it scroll
    with st.container(horizontal=True, vertical_alignment="center", key="clock-key"):
        st.html(_key(len(trucks)))
        is_asked = state.known(ANSWER, tried) and not state.is_offering
        if not is_asked:
            state.stop(ROOMS)
        room = state.result(ROOMS, partial(rooms, crew, tried), tried) if is_asked else None
    if trucks:
        key = f"clock-{state.form.openings}"
        figure, ruler = clock_chart(trucks[:MOST_ROWS], tried, room or {}, departures)
        frame.html(ruler)
        frame.plotly_chart(
            figure,
            theme=None,
            key=key,
            on_select=partial(_try_the_click, state, key),
            selection_mode="points",
            config={"displayModeBar": False, "doubleClick": False, "showTips": False},
        )
    return room is not None


def _try_the_click(state: WhatIfs, key: str) -> None:
    tried, days = state.tried, state.days
    for point in st.session_state[key].selection.points[:1]:
        label, minutes = point.get("customdata") or (None, 0)
        if truck := days.trucks.get(label or ""):
            state.try_out(with_cutoffs(tried, {truck: minutes}))
        elif label == "" and tried.route:
            leaves = next(iter(days.trucks.values())).clock(minutes)
            state.try_out(tried.but(route=leaving_at(days, tried.route, leaves)))


def _key(rows: int) -> str:
    marks = [
        f"{count(rows, 'truck')} · lines",
        "● cut-off",
        f'<b style="color:{ALERT}">◆</b> trying',
        "▌departure",
    ]
    marks += [
        f'<i style="background:{colour}"></i>{escape(words)}' for colour, words in LOOKS.values()
    ]
    marks += [f"Find the other {rows - MOST_ROWS:,} trucks by name."] * (rows > MOST_ROWS)
    return f'<p class="plain muted chart-key">{"".join(f"<span>{m}</span> " for m in marks)}</p>'
