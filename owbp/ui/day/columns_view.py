"""Showing and correcting how the file is read."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from owbp.errors import Question
from owbp.intake import ENCODINGS, TIME_ROLES, Roles, Table, setting_for, text_of
from owbp.reports.rows import as_text
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import bound, setting, time_zones, upload

ROLES = {
    "truck": ("Truck", "The truck or route."),
    "zone": ("Zone", "Without one, everything is a single zone."),
    "lines": ("Number of lines", "Lines, not units. Without one, each row is one line."),
    "departure": ("Departure", "Choose two columns if date and time are apart."),
    "cutoff": ("Cut-off", "When the truck's orders are complete."),
    "entered": ("Order entered", "Tells when orders are complete if there is no cut-off."),
    "order": ("Order number", "Only shown, on checklists and in the workbook."),
    "bin": ("Bin code", "Instead of a zone: the start of the code is the zone."),
    "zones": ("A column per zone", "Instead of zone and lines: columns of line counts."),
}
PROGRESS = {
    "picked": ("Picked", "A column that is filled once a row is picked, or a status."),
    "picker": ("Picker", "With the time of each pick, this gives the real minutes per line."),
}
FORMATS: dict[str, tuple[str, dict[Any, str]]] = {
    "day_first": ("Dates like 04/03", {True: "Day first", False: "Month first"}),
    "decimal_hours": ("Times like 14.50", {False: "Ten to three", True: "Half past two"}),
    "decimal_mark": ("Numbers like 1,250", {".": "Thousands", ",": "Decimals"}),
    "fill_down": ("Rows without a truck", {True: "Belong to the one above", False: "Are faulty"}),
    "bin_characters": ("Zone in the bin code", {n: f"The first {n}" for n in range(1, 13)}),
    "encoding": ("Old text encoding", ENCODINGS),
}


def columns(table: Table, roles: Roles) -> None:
    work = session()

    def choose(role: str, value: list[str] | str | None) -> None:
        headers = tuple(value) if isinstance(value, list) else (value,) if value else ()
        changes = {f"columns.{role}": headers if role == "zones" else setting_for(headers)}
        if headers and role in ("zone", "bin", "lines"):
            changes = {
                "columns.zones": (),
                **({"columns.zone": ""} if role == "bin" else {}),
                **changes,
            }
        work.change(changes, refresh=True)

    show.table(as_text(table.cells(table.rows[:4])))
    for at, (role, (label, about)) in enumerate(ROLES.items()):
        if at % 3 == 0:
            cells = st.columns(3)
        chosen = roles.get(role, ())
        options = {
            "help": about,
            "placeholder": "Not in the file",
            **bound(role, partial(choose, role)),
        }
        if role in (*TIME_ROLES, "zones"):
            most = None if role == "zones" else 2
            cells[at % 3].multiselect(label, table.headers, chosen, max_selections=most, **options)
        else:
            names = ["", *table.headers]
            index = names.index(chosen[0]) if chosen else None
            cells[at % 3].selectbox(
                label, names, index, lambda name: name or "Not in the file", **options
            )
    if work.settings.columns != type(work.settings.columns)():
        st.button(
            "Recognise the columns afresh",
            on_click=work.change,
            args=[{"columns": {}}],
            kwargs={"refresh": True},
        )


def progress(table: Table) -> None:
    """How a later export tells what is picked."""
    work = session()
    names, chosen = ["", *table.headers], work.settings.columns
    with st.container(horizontal=True):
        for role, (label, about) in PROGRESS.items():
            header = table.find(getattr(chosen, role) or "") or ""
            change = bound(role, partial(_choose_progress, role))
            st.selectbox(
                label,
                names,
                names.index(header),
                lambda n: n or "Not in the file",
                help=about,
                **change,
            )
    picked = table.find(chosen.picked or "")
    if picked and len(values := _values_of(table, picked)) <= 30:
        st.multiselect(
            "Values that mean picked",
            dict.fromkeys([*filter(None, values), *work.settings.file.picked_values]),
            work.settings.file.picked_values,
            placeholder="Any, except such as Open, No and 0",
            accept_new_options=True,
            **setting("file.picked_values"),
        )
    st.checkbox(
        "The export lists open work only: a line that leaves it has been picked",
        work.settings.file.open_lines_only,
        **setting("file.open_lines_only"),
    )


def _choose_progress(role: str, header: str) -> None:
    session().change({f"columns.{role}": header or None}, refresh=True)


def _values_of(table: Table, header: str) -> list[str]:
    column = table.column(table.find(header) or table.headers[0])
    return list(dict.fromkeys(text_of(column.values[c]) for c in np.unique(column.codes)[:500]))


def sheet_choice(table: Table) -> None:
    work = session()
    names = [sheet.name for sheet in work.draft.source().sheets]
    if len(names) > 1:
        choose = bound("sheet", lambda name: work.change({"file.sheet": name}, refresh=True))
        st.selectbox("Sheet", names, names.index(table.sheet.name), width=420, **choose)


def row_filter(table: Table) -> None:
    work = session()

    values_of = partial(_values_of, table)

    def choose_columns(headers: list[str]) -> None:
        work.change({"keep": {h: work.settings.keep.get(h) or values_of(h) for h in headers}})

    def choose_values(header: str, values: list[str]) -> None:
        work.change({f"keep.{header}": values})

    keep = work.settings.keep
    few = [
        h for at, h in enumerate(table.headers) if len(np.unique(table.codes[:20_000, at])) <= 200
    ]
    options = dict.fromkeys([*few, *keep])
    st.multiselect(
        "Use only some rows, by",
        options,
        list(keep),
        placeholder="All rows are used",
        **bound("keep", choose_columns),
    )
    for header, values in keep.items():
        show.text(f"Use the rows whose {header} is:")
        st.multiselect(
            "Values to keep",
            dict.fromkeys([*values_of(header), *values]),
            values,
            lambda value: value or "(empty)",
            label_visibility="collapsed",
            **bound(f"keep-{header}", partial(choose_values, header)),
        )


def file_format() -> None:
    work = session()

    def choose(name: str, value: Any) -> None:
        work.change({f"file.{name}": None if value == "" else value}, refresh=True)

    formats = FORMATS | {"time_zone": ("Times are written in", {z: z for z in time_zones()})}
    for at, (name, (label, meanings)) in enumerate(formats.items()):
        if at % 3 == 0:
            cells = st.columns(3)
        value = getattr(work.settings.file, name)
        texts = {"": "Decide from the file", **meanings}
        texts.setdefault("" if value is None else value, str(value))
        index = 0 if value is None else list(texts).index(value)
        cells[at % 3].selectbox(
            label, texts, index, texts.__getitem__, **bound(name, partial(choose, name))
        )


def second_file() -> None:
    work = session()

    def take(name: str, content: bytes) -> None:
        before = work.draft
        work.update(timetable=content)
        error = work.draft.error(Draft.orders)
        if error and not isinstance(error, Question):
            work.draft, work.complaint = (
                before,
                (f"{name} cannot be used. Nothing has changed.", error),
            )
        work.revision += 1

    if work.draft.timetable is None:
        upload("Departures in a second file, by truck or by order", "second-file", take)
    else:
        st.button(
            "Remove the second file with departures",
            on_click=work.update,
            kwargs={"timetable": None},
        )
