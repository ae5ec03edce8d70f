"""The form in which a scenario is made."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from owbp.errors import InputError
from owbp.planning.plan import Plan
from owbp.planning.scenario import Move
from owbp.planning.workday import Workday
from owbp.ui import editors
from owbp.ui.session import session
from owbp.ui.what_if_state import WhatIf
from owbp.ui.widgets import bound
from owbp.words import duration

STEPS = (15, 30, 45, 60, 90, 120, 180, 240, 300, 360, 480)


def _field(name: str, convert: Callable[[Any], object] = lambda value: value) -> dict[str, Any]:
    def apply(value: Any) -> None:
        try:
            session().state(WhatIf).edit(**{name: convert(value)})
        except InputError as error:
            session().complaint = "That change was not made.", error

    return bound(f"scenario-{name}", apply)


def _shift_text(minutes: int) -> str:
    return (
        f"{duration(abs(minutes))} {'earlier' if minutes < 0 else 'later'}"
        if minutes
        else "No change"
    )


def _move(workday: Workday, number: int, move: Move) -> None:
    state = session().state(WhatIf)

    def change(name: str, value: object) -> None:
        moves = list(state.editing.moves)
        moves[number] = Move.checked({**dict(moves[number]), name: value})
        state.edit(moves=moves)

    def field(name: str) -> dict[str, Any]:
        return bound(f"move-{number}-{name}", partial(change, name))

    trucks, *times = st.columns([2, 1.2, 1.2])
    leaves = dict(
        zip(workday.truck_labels, workday.day.clocks(workday.trucks.departure), strict=True)
    )
    trucks.multiselect(
        "Trucks",
        dict.fromkeys([*leaves, *move.trucks]),
        move.trucks,
        lambda truck: f"{truck} · {leaves.get(truck, 'not today')}",
        placeholder="All trucks",
        **field("trucks"),
    )
    for cell, (name, label) in zip(
        times, {"cutoff": "Cut-off", "departure": "Departure"}.items(), strict=True
    ):
        options = sorted({0, getattr(move, name), *STEPS, *(-step for step in STEPS)})
        cell.selectbox(
            label, options, options.index(getattr(move, name)), _shift_text, **field(name)
        )


def _breaks_and_rates(workday: Workday) -> None:
    state = session().state(WhatIf)
    now = dict(zip(workday.zones, workday.minutes_per_line.tolist(), strict=True))

    def set_rates(rates: dict[str, float]) -> None:
        state.edit(minutes_per_line={z: r for z, r in rates.items() if abs(r - now[z]) > 1e-9})

    left, right = st.columns(2)
    with left:
        breaks = state.editing.breaks
        editors.breaks(
            "scenario-breaks",
            workday.settings.breaks if breaks is None else breaks,
            lambda rows: state.edit(breaks=rows),
        )
    with right:
        editors.rates(
            "scenario-rates",
            {z: state.editing.minutes_per_line.get(z, r) for z, r in now.items()},
            set_rates,
        )


def scenario_form(plan: Plan) -> None:
    work, workday = session(), plan.workday
    state = work.state(WhatIf)
    scenario = state.editing
    for number, move in enumerate(scenario.moves):
        _move(workday, number, move)
    st.button(
        "Move other trucks differently",
        type="tertiary",
        on_click=lambda: state.edit(moves=[*state.editing.moves, Move()]),
    )

    with st.container(horizontal=True):
        now = workday.settings.docks
        editors.optional_number(
            "Docks",
            scenario.docks,
            1,
            placeholder=f"As now: {now or 'no limit'}",
            **_field("docks"),
        )
        st.number_input(
            "Volume (% of today)",
            1,
            1000,
            round(100 * scenario.volume),
            5,
            **_field("volume", lambda percent: percent / 100),
        )
        editors.split_above(scenario.split_above, **_field("split_above"))
    with st.expander("Breaks and productivity"):
        _breaks_and_rates(workday)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Name",
            scenario.name,
            60,
            width=280,
            **_field("name", lambda name: name.strip() or "Scenario"),
        )
        st.button(
            "Compare with the base",
            type="primary",
            disabled=work.job is not None,
            on_click=lambda: state.add(plan, state.editing),
        )
