"""Widgets whose value lives in the session."""

from collections.abc import Callable
from functools import cache
from typing import Any
from zoneinfo import available_timezones

import pandas as pd
import streamlit as st

from owbp.errors import InputError
from owbp.planning.day import Day
from owbp.ui import show
from owbp.ui.session import session


def bound(name: str, apply: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget hand each new value to `apply`."""
    key = f"{name}-{session().revision}"
    return {"key": key, "on_change": lambda: apply(st.session_state[key])}


def setting(name: str, convert: Callable[[Any], object] = lambda value: value) -> dict[str, Any]:
    """Arguments that make a widget change one setting."""
    return bound(name, lambda value: session().change({name: convert(value)}))


def upload(label: str, name: str, take: Callable[[str, bytes], object], **options: Any) -> None:
    """A drop zone that hands over its file and empties itself."""
    uses = st.session_state.setdefault("uploads", 0)
    key = f"{name}-{uses}"

    def receive() -> None:
        if file := st.session_state[key]:
            st.session_state["uploads"] += 1
            take(file.name, file.getvalue())

    st.file_uploader(label, key=key, on_change=receive, **options)


def editor(
    name: str, frame: pd.DataFrame, apply: Callable[[list[dict[str, Any]]], object], **options: Any
) -> None:
    """An editable table. Half-finished rows are kept, and `apply`'s complaints shown under it.

    While the widget lives its input must not change, or it would lose every second edit.
    """
    key = f"{name}-{session().revision}"
    kept = st.session_state.setdefault(f"kept-{name}", {})
    if kept.get("key") != key:
        kept.update(key=key, input=frame, edited=frame, error=None)
    elif key not in st.session_state:
        kept["input"] = kept["edited"] if kept["error"] else frame

    def receive() -> None:
        edits, rows = st.session_state[key], kept["input"].to_dict("records")
        for index, cells in edits["edited_rows"].items():
            rows[int(index)] |= cells
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]]
        edited = pd.DataFrame(rows + edits["added_rows"], columns=frame.columns)
        kept.update(edited=edited.astype(frame.dtypes), error=None)
        cleaned = edited.astype(object).where(edited.notna() & (edited != ""), None)
        try:
            apply(cleaned.dropna(how="all").to_dict("records"))
        except InputError as error:
            kept["error"] = error

    st.data_editor(
        kept["input"], key=key, on_change=receive, hide_index=True, placeholder="", **options
    )
    if kept["error"]:
        show.notice(
            "warning", "This table is not in use until it is complete.", kept["error"].faults
        )


def zone_choice(
    zones: tuple[str, ...], key: str, *, everything: bool = False, first: int = 0
) -> int | None:
    """The chosen zone's index, or None for all zones."""
    options = [""] * (everything and len(zones) > 1) + list(zones)
    name = st.selectbox(
        "Zone",
        options,
        first,
        format_func=lambda zone: zone or "All zones",
        key=key,
        persist_state="session",
        width=220,
    )
    return zones.index(name) if name else None


@cache
def time_zones() -> list[str]:
    return ["UTC", *sorted(name for name in available_timezones() if "/" in name)]


def wave_choice(day: Day, key: str, first: int) -> int:
    """The chosen wave, between buttons for the one before and the one after."""
    spans = [day.span(wave) for wave in range(day.waves)]
    if st.session_state.get(key) not in spans:
        st.session_state[key] = spans[first]
    wave = spans.index(st.session_state[key])

    def step(label: str, icon: str, to: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            disabled=not 0 <= to < day.waves,
            on_click=lambda: st.session_state.update({key: spans[to]}),
        )

    step("Earlier", "chevron_left", wave - 1)
    st.selectbox("Wave", spans, key=key, persist_state="session", width=150)
    step("Later", "chevron_right", wave + 1)
    return wave
