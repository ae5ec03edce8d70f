"""Showing and correcting how the file is read."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from owbp.errors import InputError, Question
from owbp.intake import (
    ENCODINGS,
    TIME_ROLES,
    Roles,
    Table,
    setting_for,
    setting_of,
    timetable_roles,
)
from owbp.notes import Note, Rank, Topic, note, to_check
from owbp.reports.rows import as_text, read_as_table
from owbp.reports.settings_edits import phrases
from owbp.reports.summary import contents_text
from owbp.settings import Edit
from owbp.ui.day.filter_view import values_of
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets import editors
from owbp.ui.widgets.inputs import READING, bound, time_zones
from owbp.words import listing

ROLES = {
    "truck": ("Truck", "The truck or route. Choose two columns if it takes both to name it."),
    "zone": ("Zone", "Without one, everything is a single zone."),
    "lines": ("Number of lines", "Lines, not units. Without one, each row is one line."),
    "items": ("List of items", "Instead of a number of lines: a cell that lists the items."),
    "departure": ("Departure", "Choose two columns if date and time are apart."),
    "cutoff": ("Cut-off", "When the truck's orders are complete."),
    "entered": ("Order entered", "Tells when orders are complete if there is no cut-off."),
    "order": ("Order number", "For the checklists, and to follow an order from export to export."),
    "bin": ("Bin code", "Instead of a zone: a part of the code is the zone."),
    "zones": ("A column per zone", "Instead of zone and lines: columns of line counts."),
}
RARE = {
    "not_before": ("Not before", "Such rows are a top-up from then on, and hold no others back."),
    "dock": ("Dock", "Where the warehouse system has given each truck its door."),
    "units": ("Units", "Cases or pieces: for the checklists, and for minutes per unit."),
    "minutes": ("Minutes", "The minutes that each row takes, in place of a pace."),
    "order_count": ("Number of orders", "For minutes per order, if a row has several orders."),
}
OF_THE_TIMETABLE = {
    "truck": ("Its truck", "Choose two columns if it takes both to name it."),
    "departure": ("Its departure", "Not needed if each weekday has a column of times."),
    "cutoff": ("Its cut-off", "When the truck's orders are complete."),
    "weekdays": ("Weekdays", "Such as Mon-Fri."),
    "since": ("Valid from", "The first date on which a row holds."),
    "until": ("Valid until", "The last date on which a row holds."),
    "active": ("Active", "A row counts only if this says yes."),
    "cutoff_days_before": ("Cut-off, days before", "In working days."),
    "pick_day_before": ("Picked the day before", "Yes or no."),
    "lead_days": ("Days to delivery", "Working days from the departure to the orders' date."),
    "loading_minutes": ("Loading minutes", "Instead of the site's."),
    "dock": ("Needs a dock", "Yes or no, not the number of a door."),
    "key": ("Shared with the orders", "Such as the customer, if the orders have no truck."),
}
PROGRESS = {
    "picked": ("Picked", "A column that is filled once a row is picked, or a status."),
    "picker": ("Picker", "With the time of each pick, this gives the real pace."),
}
MEANINGS = {
    "picked_values": ("Values that mean picked", "A time, or a plain yes"),
    "open_values": ("Values that mean still to pick", "Empty, or such as Open, No and 0"),
}
Choices = dict[str, tuple[str, dict[Any, str]]]  # per setting: its label, and its values in words
BIN_PARTS: Choices = {
    "bin_part": ("The zone is this part of the code", {n: f"Part {n}" for n in range(1, 9)}),
    "bin_characters": ("And only these characters", {n: f"The first {n}" for n in range(1, 13)}),
}
FORMATS: Choices = {
    "day_first": ("Dates like 04/03", {True: "Day first", False: "Month first"}),
    "decimal_hours": ("Times like 14.50", {False: "Ten to three", True: "Half past two"}),
    "decimal_mark": ("Numbers like 1,250", {".": "Thousands", ",": "Decimals"}),
    "fill_down": ("Rows without a truck", {True: "Belong to the one above", False: "Are faulty"}),
    "twelve_hour_clock": (
        "Departures like 3:00",
        {True: "Are PM before opening", False: "Are 24-hour times"},
    ),
    "hidden_rows": ("Hidden rows", {True: "Count", False: "Are left out"}),
    "duplicates": ("Rows in two exports", {False: "Count once", True: "Count twice"}),
    "encoding": ("Old text encoding", ENCODINGS),
}


def roles_text(roles: Roles) -> str:
    known = ROLES | RARE
    read = (f"{known[r][0].lower()} from {' + '.join(roles[r])}" for r in known if roles.get(r))
    return f"Read: {listing(read, 15) or 'no column yet'}."


def lacking() -> list[Note]:
    """What the site's settings take from columns that the open file does not have."""
    named, used = session().tried[1].columns, dict(session().settings.columns)
    lost = [Edit(("columns", role), None, x) for role, x in named if x and x != used[role]]
    text = f"The settings take {listing(phrases(lost))}, which this file lacks. Check its columns."
    return [note(text, Rank.URGENT, Topic.FILE)] if lost else []


def is_in_doubt(error: InputError | None) -> bool:
    """Whether the columns may be what is wrong. A question has answers of its own."""
    orders = session().draft.attempt(Draft.orders)
    return not isinstance(error, Question) and bool(
        error or lacking() or (orders and to_check(orders.notes))
    )


def columns(table: Table, roles: Roles) -> None:
    work = session()

    def choose(role: str, headers: tuple[str, ...]) -> None:
        changes = {f"columns.{role}": headers if role == "zones" else setting_for(headers)}
        if headers and role in ("zone", "bin", "lines"):
            changes = {
                "columns.zones": (),
                **({"columns.zone": ""} if role == "bin" else {}),
                **changes,
            }
        if headers and role == "lines":
            changes["columns.items"] = ""
        work.answer(changes)

    _choose_columns("columns", ROLES | RARE, table, roles, choose)


def timetable_columns() -> None:
    """Of a timetable in a second sheet or file, if there is one."""
    work = session()
    table = work.draft.attempt(lambda d: d.source().timetable(d.table(), d.settings))

    def choose(role: str, headers: tuple[str, ...]) -> None:
        work.answer({f"timetable_columns.{setting_of(role)}": setting_for(headers)})

    if table:
        with st.expander("Change the timetable's columns"):
            roles = timetable_roles(table, work.settings, ask=False)
            if key := work.draft.table().sheet.looked_up_by:
                roles["key"] = tuple(filter(None, [table.find(key)]))
            _choose_columns("timetable_columns", OF_THE_TIMETABLE, table, roles, choose)
    elif work.draft.error():
        _afresh("timetable_columns")


def _choose_columns(
    section: str,
    labels: dict[str, tuple[str, str]],
    table: Table,
    roles: Roles,
    choose: Callable[[str, tuple[str, ...]], None],
) -> None:
    def headers(value: list[str] | str | None) -> tuple[str, ...]:
        return tuple(value) if isinstance(value, list) else (value,) if value else ()

    show.table(as_text(table.cells(table.rows[:4])))
    for at, (role, (label, about)) in enumerate(labels.items()):
        if at % 3 == 0:
            cells = st.columns(3)
        chosen = roles.get(role, ())
        options = {
            "help": about,
            "placeholder": "Not in the file",
            **bound(f"{section}-{role}", chosen, partial(choose, role), headers),
        }
        if role in (*TIME_ROLES, "not_before", "truck", "zones"):
            most = None if role == "zones" else 2
            cells[at % 3].multiselect(label, table.headers, chosen, max_selections=most, **options)
        else:
            names = ["", *table.headers]
            index = names.index(chosen[0]) if chosen else None
            none = "Found by its cells" if role == "weekdays" else "Not in the file"
            shown = dict(zip(names, [none, *table.headers], strict=True))
            cells[at % 3].selectbox(label, names, index, shown.__getitem__, **options)
    _afresh(section)


def _afresh(section: str) -> None:
    work, whose = session(), "" if section == "columns" else "timetable's "
    if (chosen := work.settings.value_of(section)) != type(chosen)():
        st.button(
            f"Recognise the {whose}columns afresh",
            on_click=work.answer,
            args=[{section: {}}],
        )


def progress(table: Table) -> None:
    """How a later export tells what is picked."""
    work = session()
    names, chosen = ["", *table.headers], work.settings.columns
    with st.container(horizontal=True):
        for role, (label, about) in PROGRESS.items():
            header = table.find(getattr(chosen, role) or "") or ""
            change = bound(role, header, partial(_choose_progress, role))
            st.selectbox(
                label,
                names,
                names.index(header),
                lambda n: n or "Not in the file",
                help=about,
                **change,
            )
    picked = table.find(chosen.picked or "")
    values = values_of(table, picked) if picked else []
    for name, (label, placeholder) in MEANINGS.items():
        named = getattr(work.settings.file, name)
        if picked and (named or len(values) <= 30):
            st.multiselect(
                label,
                dict.fromkeys([*filter(None, values[:30]), *named]),
                named,
                lambda value: {"": "(empty)", "*": "Whatever is filled in"}.get(value, value),
                placeholder=placeholder,
                accept_new_options=True,
                **READING.setting(f"file.{name}"),
            )
    if units := work.settings.file.ordered_units:
        headers = list(dict.fromkeys(["", units, *table.headers]))
        st.selectbox(
            "Units ordered",
            headers,
            1,
            lambda header: header or "Decide from the file",
            help="A row is picked once the picked column has reached this one.",
            width=420,
            **READING.setting("file.ordered_units", lambda header: header or None),
        )
    st.checkbox(
        "The export lists open work only: a line that leaves it has been picked",
        work.settings.file.open_lines_only,
        **READING.setting("file.open_lines_only"),
    )


def _choose_progress(role: str, header: str) -> None:
    session().answer({f"columns.{role}": header or None})


def sheet_choice(table: Table) -> None:
    work = session()
    names = [sheet.name for sheet in work.draft.source().sheets]

    def choose(chosen: list[str]) -> None:
        one = chosen[0] if len(chosen) == 1 else None
        work.answer({"file.sheet": one, "file.sheets": () if one else chosen})

    if len(names) > 1:
        used = [name for name in work.settings.file.sheets or [table.sheet.name] if name in names]
        about = "Choose several if they make up the day together."
        st.multiselect("Sheet", names, used, help=about, width=420, **bound("sheet", used, choose))


def _choices(formats: Choices) -> None:
    work = session()

    for at, (name, (label, meanings)) in enumerate(formats.items()):
        if at % 3 == 0:
            cells = st.columns(3)
        value = getattr(work.settings.file, name)
        texts = {"": "Decide from the file", **meanings}
        texts.setdefault("" if value is None else value, str(value))
        index = 0 if value is None else list(texts).index(value)
        cells[at % 3].selectbox(
            label,
            texts,
            index,
            texts.__getitem__,
            **READING.setting(f"file.{name}", lambda choice: None if choice == "" else choice),
        )


def file_format() -> None:
    work = session()
    st.checkbox(
        "The times are those of a tour's stops: it leaves at its first",
        work.settings.file.first_stop,
        **READING.setting("file.first_stop"),
    )
    if work.settings.columns.units:
        editors.optional_number(
            "The most units of a line",
            work.settings.file.most_units,
            1,
            help="A line with more is in another measure, such as grams, and counts as one unit.",
            placeholder="Ask if some stand out",
            width=420,
            **READING.setting("file.most_units"),
        )
    _choices(FORMATS | {"time_zone": ("Times are written in", {z: z for z in time_zones()})})


def day_column(table: Table) -> None:
    work = session()
    texts = {"*": "Decide from the file", "": "None", **{f" {h}": h for h in table.headers}}
    chosen = work.settings.columns.day
    st.selectbox(
        "Column with the working day, if departures have no date",
        texts,
        list(texts).index(
            "*" if chosen is None else f" {table.find(chosen)}" if table.find(chosen) else ""
        ),
        texts.__getitem__,
        width=420,
        **READING.setting("columns.day", lambda choice: None if choice == "*" else choice.strip()),
    )


def bins() -> None:
    """Only where zones come from bin codes."""
    _choices(BIN_PARTS)
    st.caption(
        "Or list which bins are in which zone: a bin, an aisle, a pattern like `B-04*`, or a range"
        " like `A01..A20`."
    )
    editors.groups("zone_bins", "the zones' bins", "orders", ("Bins", "Zone"), READING)


def preview() -> None:
    """What the choices above make of the file, as they are made."""
    draft = session().draft
    if (workday := draft.attempt(Draft.workday)) and len(workday.origin.rows):
        st.caption(f"With these choices, {contents_text(workday)}. Some rows, as they are read:")
        show.table(as_text(read_as_table(workday)))
    elif error := draft.error():
        show.notice(
            "warning", "With these choices, the file cannot be planned yet.", error.faults[:3]
        )
