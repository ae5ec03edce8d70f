"""Editable tables, and the inputs that the settings and a what-if share."""

import secrets
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from owbp.errors import Fault, InputError
from owbp.settings import Break, Entry, SettingFault, Settings, Shift
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets.inputs import SITE, Target
from owbp.words import name_key

Rows = list[dict[str, Any]]


@dataclass(frozen=True, eq=False)
class EditableTable:
    """An editable table. In a form, it is read in the callback of the form's button."""

    name: str
    frame: pd.DataFrame
    options: dict[str, Any]
    offered: Rows = field(default_factory=list)  # further rows that an `editor` starts with

    @property
    def key(self) -> str:
        """Edits are changes to certain rows, so other rows get another widget."""
        return f"{self.name}-{hash(self.frame.to_csv())}"

    def draw(self, on_change: Callable[[], None] | None = None) -> None:
        options = {"hide_index": True, "placeholder": "", **self.options}
        st.data_editor(self.frame, key=self.key, on_change=on_change, **options)

    def is_like(self, other: "EditableTable") -> bool:
        """Whether it is the `other`, drawn earlier."""
        return self.name.rpartition("-")[0] == other.name

    @property
    def is_edited(self) -> bool:
        return any(st.session_state[self.key].values())

    def rows(self) -> Rows:
        """The rows as they were entered, without the blank ones. An empty cell is None."""
        edits, rows = st.session_state[self.key], self.frame.to_dict("records")
        for index, cells in edits["edited_rows"].items():
            rows[int(index)] |= cells
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]]
        edited = pd.DataFrame(rows + edits["added_rows"], columns=self.frame.columns)
        edited = edited.astype(object).map(lambda x: x.strip() if isinstance(x, str) else x)
        cleaned = edited.astype(object).where(edited.notna() & (edited != ""), None)
        return cleaned.dropna(how="all").to_dict("records")


class Unsaved(NamedTuple):
    """A table's rows that the settings cannot take yet. They stay with the tab's work."""

    title: str
    page: str
    rows: Rows
    began_with: str  # the settings that they are edits of, as TOML
    faults: list[str]


def unsaved_tables() -> list[Unsaved]:
    entries = session().entries.items()
    return [Unsaved(*each) for key, each in entries if key.startswith(_entry_for(""))]


def _entry_for(title: str) -> str:
    """A sample's rows are kept apart, so that they never reach the site."""
    sample = session().sample
    return f"table of {sample.name if sample else 'the site'}: {title}"


@dataclass
class Drawn:
    """A table stays the same widget while it is typed in, so that it keeps the cursor."""

    table: EditableTable
    settings: Settings  # that its rows are edits of
    contents: str  # what it shows of those
    saved_as: str = ""  # what its last edit made of the site's, with any edits by others


def editor(
    title: str,
    page: str,
    table_of: Callable[[Settings], EditableTable],
    changes_of: Callable[[Settings, Rows], Changes],
    target: Target = SITE,
) -> None:
    """A table of settings in which each edit is saved. `changes_of` raises for faulty rows."""
    work, settings, entry = session(), target.shown(), _entry_for(title)
    unsaved = Unsaved(*work.entries[entry]) if entry in work.entries else None
    tables: dict[str, Drawn] = st.session_state.setdefault("tables", {})
    table, drawn = table_of(settings), tables.get(entry)
    contents = table.frame.to_csv()
    if drawn and not (drawn.table.key in st.session_state and drawn.table.is_like(table)):
        drawn = None
    if not drawn or not (unsaved or contents in (drawn.contents, drawn.saved_as)):
        rows = unsaved.rows if unsaved else [*table.frame.to_dict("records"), *table.offered]
        frame = _filled(table.frame, rows)
        settings = Settings.load(unsaved.began_with.encode()) if unsaved else settings
        table = EditableTable(f"{table.name}-{secrets.randbits(40)}", frame, table.options)
        drawn = tables[entry] = Drawn(table, settings, contents)
    elif not unsaved and drawn.contents == contents:
        drawn.settings = settings

    def save() -> None:
        rows, old = drawn.table.rows(), drawn.settings
        if tables.get(entry) is not drawn:
            return
        try:
            new = old.changed(changes := changes_of(old, deepcopy(rows)))
        except InputError as error:
            faults = [_in_a_table(fault) for fault in error.faults]
            work.entries[entry] = Unsaved(title, page, rows, old.to_toml(), faults)
            return
        work.entries.pop(entry, None)
        drawn.settings, drawn.contents = new, table_of(new).frame.to_csv()
        work.save_edits(old, new) if target is SITE else target.change(changes)
        is_saved = not (work.clash or work.complaint)
        drawn.saved_as = table_of(target.shown()).frame.to_csv() if is_saved else ""

    def discard() -> None:
        work.entries.pop(entry, None)
        tables.pop(entry, None)

    drawn.table.draw(save)
    with st.container():
        if unsaved:
            show.notice("warning", "This table is not saved yet.", unsaved.faults)
            st.button("Discard these entries", f"discard-{title}", on_click=discard)
        elif drawn.contents != contents:
            show.notice("info", "Your entries are saved. Others have changed this table too.")
            st.button("Show their changes", f"show-{title}", on_click=discard)


def _filled(like: pd.DataFrame, rows: Rows) -> pd.DataFrame:
    """A table with these rows, and with any further columns that they have values in."""
    frame = pd.DataFrame(rows).dropna(axis=1, how="all")
    columns = list(dict.fromkeys([*like.columns, *frame.columns]))
    return frame.reindex(columns=columns).astype(dict.fromkeys(columns, "str") | dict(like.dtypes))


def _in_a_table(fault: Fault) -> str:
    """The fault with its place as a table has it: `Lyon, row 2, departure: …`."""
    match fault:
        case SettingFault(place=(_, Entry(number, name), *within)):
            columns = (str(key).replace("_", " ").replace("cutoff", "cut-off") for key in within)
            row = f"{name}, row {number}" if name else f"Row {number}"
            return f"{', '.join([row, *columns])}: {fault.message}"
    return str(fault)


def groups(
    name: str, title: str, page: str, headers: tuple[str, str], target: Target = SITE
) -> None:
    """An `editor` for a setting that lists members under their groups' names."""
    member, group = headers

    def table_of(settings: Settings) -> EditableTable:
        known = settings.value_of(name)
        rows = [(each, called) for called, members in known.items() for each in members]
        return EditableTable(
            name, pd.DataFrame(rows, columns=headers).astype("str"), {"num_rows": "dynamic"}
        )

    def changes_of(_: Settings, rows: Rows) -> Changes:
        if not all(row[member] and row[group] for row in rows):
            raise InputError(f"Fill in both {member} and {group} in each row.")
        names = dict.fromkeys(row[group] for row in rows)
        return {name: {n: [row[member] for row in rows if row[group] == n] for n in names}}

    editor(title, page, table_of, changes_of, target)


def clock_column(label: str) -> Any:
    return st.column_config.TextColumn(label, help="A clock time, such as 14:30.")


def breaks_table(name: str, pauses: Sequence[Break], *, windows: bool = False) -> EditableTable:
    """A row per break. Their windows are shown if asked for, or if one has any."""
    columns = {
        "start": clock_column("Starts at"),
        "minutes": st.column_config.NumberColumn("Minutes"),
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
    return EditableTable(f"{name}-windows" if windows else name, frame, options)


def breaks_in(rows: Rows) -> Rows:
    """The rows of a `breaks_table` as the settings take them."""
    filled = (
        {key: x for key, x in row.items() if x is not None and x is not False} for row in rows
    )
    return [row for row in filled if row]


def roster_table(
    name: str, shifts: Sequence[Shift], zones: Sequence[str], pickers: np.ndarray
) -> EditableTable:
    """A row per zone and a column per shift, as in `pickers`."""
    columns = {
        f"shift-{number}": st.column_config.NumberColumn(shift.name)
        for number, shift in enumerate(shifts)
    }
    frame = pd.DataFrame(pickers, columns=list(columns), dtype=float)
    frame.insert(0, "Zone", zones)
    return EditableTable(name, frame, {"disabled": ["Zone"], "column_config": columns})


def rostered(shifts: Sequence[Shift], rows: Rows, empty: int | None = 0) -> list[Shift]:
    """The shifts with the pickers in the rows of their `roster_table`. None is no entry."""

    def with_column(shift: Shift, column: str) -> Shift:
        spelled = {name_key(zone): zone for zone in shift.pickers}
        cells = {spelled.get(name_key(row["Zone"]), row["Zone"]): row[column] for row in rows}
        if wrong := [(zone, n) for zone, n in cells.items() if n and (n < 0 or n % 1)]:
            remedy = "is no number of pickers. Enter a whole number, from 0."
            raise InputError(f"{zone}, {shift.name}: {n:g} {remedy}" for zone, n in wrong)
        crew = shift.pickers | {zone: empty if n is None else int(n) for zone, n in cells.items()}
        pickers = {zone: number for zone, number in crew.items() if number is not None}
        return Shift.checked(dict(shift) | {"pickers": pickers})

    return [with_column(shift, f"shift-{number}") for number, shift in enumerate(shifts)]


def optional_number(label: str, value: float | None, least: float | None, **options: Any) -> None:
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
