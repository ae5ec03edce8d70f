"""Editable tables, and the inputs that the settings and a what-if share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from owbp.errors import InputError
from owbp.settings import Break, Shift
from owbp.ui.shell import show
from owbp.ui.shell.session import session

Rows = list[dict[str, Any]]


@dataclass(frozen=True, eq=False)
class Table:
    """An editable table in a form. It is read in the callback of the form's button."""

    name: str
    frame: pd.DataFrame
    options: dict[str, Any]

    @property
    def key(self) -> str:
        """Edits are changes to certain rows, so other rows get another widget."""
        return f"{self.name}-{hash(self.frame.to_csv())}"

    def draw(self) -> None:
        st.data_editor(self.frame, key=self.key, hide_index=True, placeholder="", **self.options)

    @property
    def is_edited(self) -> bool:
        return any(st.session_state[self.key].values())

    def rows(self) -> Rows:
        """The rows as they were submitted, without the blank ones. An empty cell is None."""
        edits, rows = st.session_state[self.key], self.frame.to_dict("records")
        for index, cells in edits["edited_rows"].items():
            rows[int(index)] |= cells
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]]
        edited = pd.DataFrame(rows + edits["added_rows"], columns=self.frame.columns)
        edited = edited.astype(object).map(lambda x: x.strip() if isinstance(x, str) else x)
        cleaned = edited.astype(object).where(edited.notna() & (edited != ""), None)
        return cleaned.dropna(how="all").to_dict("records")


def editor(
    name: str,
    frame: pd.DataFrame,
    apply: Callable[[Rows], object],
    also: Mapping[str, Callable[[], object]] | None = None,
    **options: Any,
) -> None:
    """A form with one table. If `apply` refuses the rows, they stay, above its complaints.

    A button in `also` uses the table first, so that it may draw another without losing an edit.
    """
    table = Table(f"{name}-{session().revision}", frame, options)

    def submit(then: Callable[[], object] | None = None) -> None:
        try:
            if not then or table.is_edited:
                apply(table.rows())
        except InputError as error:
            st.session_state[f"refused-{name}"] = error
        else:
            if then:
                then()

    with st.form(f"form-{name}", border=False):
        table.draw()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Use this table", key=f"use-{name}", on_click=submit)
            for label, action in (also or {}).items():
                st.form_submit_button(label, type="tertiary", on_click=submit, args=[action])
        with st.container():
            if refusal := st.session_state.pop(f"refused-{name}", None):
                show.notice("warning", "This table is not in use yet.", refusal.faults)


def clock_column(label: str) -> Any:
    return st.column_config.TextColumn(label, help="A clock time, such as 14:30.")


def breaks_table(name: str, pauses: Sequence[Break], *, windows: bool = False) -> Table:
    """A row per break. Their windows are shown if asked for, or if one has any."""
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
    options = {"num_rows": "dynamic", "column_config": columns}
    return Table(f"{name}-windows" if windows else name, frame, options)


def breaks_in(rows: Rows) -> Rows:
    """The rows of a `breaks_table` as the settings take them."""
    filled = ({key: value for key, value in row.items() if value} for row in rows)
    return [row for row in filled if row]


def breaks(
    name: str, pauses: Sequence[Break], apply: Callable[[Rows], object], *, windows: bool = False
) -> None:
    table = breaks_table(name, pauses, windows=windows)
    editor(table.name, table.frame, lambda rows: apply(breaks_in(rows)), **table.options)


def roster_table(
    name: str, shifts: Sequence[Shift], zones: Sequence[str], pickers: np.ndarray
) -> Table:
    """A row per zone and a column per shift, as in `pickers`."""
    columns = {
        f"shift-{number}": st.column_config.NumberColumn(shift.name, min_value=0, step=1)
        for number, shift in enumerate(shifts)
    }
    frame = pd.DataFrame(pickers, columns=list(columns), dtype=float)
    frame.insert(0, "Zone", zones)
    return Table(name, frame, {"disabled": ["Zone"], "column_config": columns})


def rostered(shifts: Sequence[Shift], rows: Rows) -> list[Shift]:
    """The shifts with the pickers in the rows of their `roster_table`."""
    crews = ({r["Zone"]: int(r[f"shift-{n}"] or 0) for r in rows} for n in range(len(shifts)))
    pairs = zip(shifts, crews, strict=True)
    return [Shift.checked({**dict(s), "pickers": s.pickers | crew}) for s, crew in pairs]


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
        help="A larger order set is cut into equal parts, which may go to different waves. If this"
        " is empty, picking ahead still lets an order of over a wave run on into later ones.",
        **options,
    )
