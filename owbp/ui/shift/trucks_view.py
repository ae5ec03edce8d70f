"""The day's trucks, from waiting to gone, and what can be done with one."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
import streamlit as st

from owbp.reports import earlier_trucks
from owbp.reports import status as report
from owbp.shift import Mark, Status, usual_delays
from owbp.store.plans import Published
from owbp.ui.shell import show
from owbp.ui.shell.access import visitor
from owbp.ui.shift import actions
from owbp.words import count

AT_THE_DOCK_SHOWN = 8


@contextmanager
def row(published: Published, truck: int, words: str, place: str) -> Iterator[None]:
    """A truck's line. What is put inside stands beside it."""
    workday = published.plan.workday
    facts = workday.trucks.iloc[truck]
    dock = published.docks[truck]
    leaves = f"leaves {workday.leaves[truck]}" + f" from dock {dock}" * bool(dock)
    with st.container(
        horizontal=True, vertical_alignment="center", key=f"line-of-truck-{place}-{truck}"
    ):
        show.labelled(facts["name"], f"{words} · {leaves}")
        with st.container(horizontal=True, width="content", gap="xsmall"):
            yield


def _key(published: Published, truck: int, place: str, what: str) -> str:
    """A click on what was shown before the truck changed is void."""
    facts = published.plan.workday.trucks.iloc[truck]
    return f"{what}-{place}-{published.truck_keys[truck]}-{facts.departure}"


def _delay_buttons(published: Published, status: Status, truck: int, place: str) -> None:
    for label, minutes in usual_delays(published.plan.workday, truck, status.now).items():
        st.button(
            label,
            _key(published, truck, place, f"delay-{minutes}"),
            on_click=actions.delay,
            args=[published, truck, minutes],
        )
    key = _key(published, truck, place, "delay-to")
    form = st.form(f"form-{key}", border=False, width=330)
    with form.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.text_input("Minutes later, or a new time", key=key, placeholder="45 or 14:30")
        st.form_submit_button(
            "Move it",
            on_click=lambda: actions.delay_to(published, truck, st.session_state[key]),
        )


def _mark_button(
    published: Published, truck: int, place: str, mark: Mark | None, label: str
) -> None:
    facts = published.plan.workday.trucks.iloc[truck]
    title = f"{facts['name']} is marked as {mark or 'still here'}."
    arguments = published, "truck", published.truck_keys[truck], mark or "", title
    st.button(label, _key(published, truck, place, label), on_click=actions.mark, args=arguments)


def _next_steps(published: Published, status: Status, truck: int, place: str) -> None:
    sets = np.flatnonzero(status.to_pick & (status.plan.problem.truck == truck))
    if len(sets):
        st.button(
            "Tick the whole truck",
            _key(published, truck, place, f"tick-{status.lines_left[sets].sum()}"),
            on_click=actions.tick_all,
            args=[published, sets, published.plan.workday.truck_labels[truck]],
        )
    if status.gone[truck]:
        _mark_button(published, truck, place, None, "It has not left")
    elif left := status.per_truck(status.lines_left)[truck]:
        label = f"Left without {count(left, 'line')}"
        _mark_button(published, truck, place, "gone", label)
    else:
        if truck not in status.marks:
            _mark_button(published, truck, place, "loaded", "Loaded")
        _mark_button(published, truck, place, "gone", "Gone")


def _may_delay(status: Status, truck: int) -> bool:
    return visitor().may_plan and not status.gone[truck]


def remedies(published: Published, status: Status, truck: int, place: str) -> None:
    if _may_delay(status, truck):
        with st.popover("Delay", key=_key(published, truck, place, "delays")):
            _delay_buttons(published, status, truck, place)
    _next_steps(published, status, truck, place)


def _chosen_truck(published: Published, table: pd.DataFrame) -> int | None:
    """The choice is kept by the truck's key.

    A browser sends back the label that it shows, and a delay changes that. So the box is a new one
    whenever its labels are.
    """
    position = {published.truck_keys[truck]: truck for truck in table.index}
    labels = {key: f"{table.Truck[t]} · {table.Leaves[t]}" for key, t in position.items()}
    chosen = st.session_state.get("status-truck")
    st.selectbox(
        "Delay, tick or mark a truck",
        labels,
        list(labels).index(chosen) if chosen in labels else None,
        labels.__getitem__,
        placeholder="Choose a truck",
        width=420,
        key=(box := f"status-truck-{hash(tuple(labels.items()))}"),
        on_change=lambda: st.session_state.update({"status-truck": st.session_state[box]}),
    )
    return position.get(chosen or "")


def trucks(published: Published, status: Status) -> None:
    table = report.trucks_table(status)
    show.figures({name: f"{size:,}" for name, size in report.stages(status).items()})
    with st.container():
        if earlier := earlier_trucks.text(status):
            show.text(earlier)
    with st.container():
        if text := report.export_needed_text(published, status):
            show.notice("info", text)
    at_the_dock = table[table.State.isin([report.READY, report.LOADED])]
    with st.container(gap="xsmall"):
        for truck, state in at_the_dock.State.head(AT_THE_DOCK_SHOWN).items():
            with row(published, truck, state, "dock"):
                _next_steps(published, status, truck, "dock")

    truck = _chosen_truck(published, table[~status.is_counter[table.index]])
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        if truck is not None:
            if _may_delay(status, truck):
                _delay_buttons(published, status, truck, "chosen")
            _next_steps(published, status, truck, "chosen")

    minutes = status.lateness.minutes[table.index]
    if minutes.any():
        table["Minutes late"] = np.where((minutes > 0) & (minutes < 24 * 60), minutes, np.nan)
    over = table.State.isin([report.GONE, report.DUE_OUT, report.NO_LINES])
    show.table(table.iloc[np.lexsort((-minutes, over))])
