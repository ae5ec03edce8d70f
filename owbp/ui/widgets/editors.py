"""Editable tables, and the inputs that the settings and a what-if share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from owbp.errors import InputError
from owbp.settings import Break, Shift
from owbp.ui.shell import show
from owbp.ui.shell.session import session

Rows = list[dict[str, Any]]
PER_HOUR, PER_LINE = "Lines per hour", "Minutes per line"


def editor(name: str, frame: pd.DataFrame, apply: Callable[[Rows], object], **options: Any) -> None:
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


def clock_column(label: str) -> Any:
    return st.column_config.TextColumn(label, help="A clock time, such as 14:30.")


def breaks(
    name: str, pauses: Sequence[Break], apply: Callable[[Rows], object], *, windows: bool = False
) -> None:
    """Their windows are shown if asked for, or if one has any."""
    columns = {
        "start": clock_column("Starts at"),
        "minutes": st.column_config.NumberColumn("Minutes", min_value=1, max_value=1440),
    }
    if windows := windows or any(any(pause.leeway) for pause in pauses):
        columns |= {
            "earliest": clock_column("Earliest"),
            "latest": clock_column("Latest"),
            "staggered": st.column_config.CheckboxColumn(
                "Staggered", help="Not everyone has to take it at the same time."
            ),
        }
    types = {
        "start": "str",
        "minutes": float,
        "earliest": "str",
        "latest": "str",
        "staggered": "boolean",
    }
    frame = pd.DataFrame(map(dict, pauses), columns=list(types)).astype(types)[list(columns)]

    def receive(rows: Rows) -> None:
        filled = ({key: value for key, value in row.items() if value} for row in rows)
        apply([row for row in filled if row])

    editor(
        f"{name}-windows" if windows else name,
        frame,
        receive,
        num_rows="dynamic",
        column_config=columns,
    )


def roster(
    name: str,
    shifts: Sequence[Shift],
    zones: Sequence[str],
    pickers: np.ndarray,
    apply: Callable[[list[Shift]], object],
) -> None:
    """`pickers` is zone by shift. `apply` gets the shifts with the numbers that were entered."""
    names = [f"shift-{number}" for number in range(len(shifts))]

    def receive(rows: Rows) -> None:
        crews = ({row["Zone"]: int(row[column] or 0) for row in rows} for column in names)
        pairs = zip(shifts, crews, strict=True)
        apply([Shift.checked({**dict(s), "pickers": s.pickers | crew}) for s, crew in pairs])

    frame = pd.DataFrame(pickers, columns=names, dtype=float)
    frame.insert(0, "Zone", zones)
    columns = {
        column: st.column_config.NumberColumn(shift.name, min_value=0, step=1)
        for column, shift in zip(names, shifts, strict=True)
    }
    layout = hash((*zones, *((shift.name, shift.start, shift.end) for shift in shifts)))
    editor(f"{name}-{layout}", frame, receive, disabled=["Zone"], column_config=columns)


def rates(
    name: str, current: Mapping[str, float], apply: Callable[[dict[str, float]], object]
) -> None:
    """Both take minutes per line by zone, whichever unit is shown."""
    unit = st.segmented_control(
        "Unit",
        [PER_HOUR, PER_LINE],
        default=PER_HOUR,
        required=True,
        key="unit",
        persist_state="session",
        label_visibility="collapsed",
    )

    def convert(value: float) -> float:
        return 60 / value if unit == PER_HOUR else value

    def receive(rows: Rows) -> None:
        if empty := [row["Zone"] for row in rows if not row["rate"]]:
            raise InputError(f"Zone {zone} needs a number above 0." for zone in empty)
        apply({row["Zone"]: round(convert(row["rate"]), 12) for row in rows})

    frame = pd.DataFrame({"Zone": list(current), "rate": list(map(convert, current.values()))})
    rate = st.column_config.NumberColumn(f"{unit}, per picker", min_value=0.001, format="%.4g")
    key = f"{name}-{unit}-{hash(tuple(current))}"
    editor(key, frame, receive, disabled=["Zone"], column_config={"rate": rate})


def optional_number(label: str, value: float | None, least: float, **options: Any) -> None:
    """A number that can be cleared. Streamlit only allows that in a field that started empty."""
    st.session_state.setdefault(options["key"], value)
    st.number_input(label, least, value=None, **options)


def split_above(value: float | None, **options: Any) -> None:
    optional_number(
        "Split order sets above (minutes)",
        value,
        1.0,
        step=10.0,
        format="%g",
        placeholder="Never",
        help="A larger order set is cut into equal parts, which may go to different waves.",
        **options,
    )
