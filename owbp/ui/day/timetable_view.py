"""The timetable on the Settings page: the site's own table, and the one that an export brings."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from owbp.clock import clock_of, date_of, to_wall
from owbp.errors import InputError
from owbp.orders import UnusableRows, name_key, natural
from owbp.settings import Run, Settings, day_numbers
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets.editors import EditableTable, Rows, editor
from owbp.ui.widgets.inputs import READING
from owbp.weekdays import days_text

# Each field's header and help. All are text, since other cells drop or misread what is pasted.
USUAL = {
    "truck": ("Truck", None),
    "departure": ("Departure", "A clock time, such as 14:30."),
    "cutoff": ("Cut-off", "Optional: the time of the last order."),
    "weekdays": (
        "Weekdays",
        "Optional, such as Mon-Fri or Sat. On those days, this row replaces the truck's rows"
        " without weekdays. A night belongs to the day on which its shift starts.",
    ),
}
RARE = {
    "from": ("From", "A date, such as 2026-04-01, from which it replaces the truck's older rows."),
    "until": ("Until", "The last date on which this row counts."),
    "cutoff_days_before": ("Cut-off days", "The working days from cut-off to departure."),
    "pick_day_before": ("Pick day before", "Yes, if it is picked on the working day before."),
    "lead_days": ("Lead days", "Working days from departure to the export's day of delivery."),
    "loading_minutes": ("Loading", "Minutes, instead of the site's loading time."),
    "dock": ("Dock", "No, for a counter or a courier."),
}
DATES = ("from", "until")
DATE_FORMATS = ("%Y %m %d", "%d %b %Y", "%d %b %y", "%d %B %Y")
DAY_FIRST, MONTH_FIRST = ("%d %m %Y", "%d %m %y"), ("%m %d %Y", "%m %d %y")


def timetable() -> None:
    """A rare column that has a value is always shown."""
    is_wide = st.session_state.get("more-columns", False)

    def changes_of(_: Settings, rows: Rows) -> Changes:
        """A row that only names a truck is still to be filled in."""
        checked = Settings().changed({"timetable": _with_dates(rows)}).timetable
        offered = set(map(name_key, _unscheduled()))
        runs = [run for run in checked if not (run.is_blank and name_key(run.truck) in offered)]
        return {"timetable": runs}

    editor("the timetable", "settings", partial(_table, is_wide=is_wide), changes_of)
    st.toggle("More columns", key="more-columns", persist_state="session")
    _timetable_in_the_file()
    _weekdays_in_the_file()


def _table(settings: Settings, *, is_wide: bool) -> EditableTable:
    rows = pd.DataFrame(map(_cells, settings.timetable), columns=[*USUAL, *RARE], dtype="str")
    rows = rows.drop(columns=[n for n in RARE if not is_wide and rows[n].isna().all()])
    columns = {
        name: st.column_config.TextColumn(
            header,
            help=about,
            width=90 if name in DATES else None,
            pinned=len(rows.columns) > len(USUAL) and name == "truck",
        )
        for name, (header, about) in (USUAL | RARE).items()
    }
    listed = {name_key(run.truck) for run in settings.timetable}
    blank: Rows = [{"truck": truck} for truck in _unscheduled() if name_key(truck) not in listed]
    to_paste_into: Rows = [{}] * rows.empty
    options = {"num_rows": "dynamic", "column_config": columns}
    name = "timetable-wide" if is_wide else "timetable"
    return EditableTable(name, rows, options, blank or to_paste_into)


def _unscheduled() -> list[str]:
    """The export's trucks that have no departure."""
    draft = session().draft
    error = draft.content is not None and draft.error()
    return sorted(error.unscheduled, key=natural) if isinstance(error, UnusableRows) else []


def _text(value: object) -> str | None:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value is None else str(value)


def _cells(run: Run) -> dict[str, str | None]:
    cells = {name: _text(value) for name, value in run.model_dump(by_alias=True).items()}
    return cells | {"weekdays": days_text(day_numbers(run.weekdays))}


def _date(text: str, formats: Iterable[str]) -> dt.date | None:
    for each in (*DATE_FORMATS, *formats):
        with suppress(ValueError):
            return dt.datetime.strptime(re.sub(r"[-./ ]+", " ", text), each).date()
    return None


def _with_dates(rows: Rows) -> Rows:
    """With dates as a spreadsheet shows them read. One that fits one order decides for all."""
    typed = [(row, name) for row in rows for name in DATES if row.get(name)]
    ways = [
        [_date(row[name], DAY_FIRST if "." in row[name] else order) for row, name in typed]
        for order in (DAY_FIRST, MONTH_FIRST)
    ]
    ways = [way for way in ways if all(way)] or ways
    for (row, name), *readings in zip(typed, *ways, strict=True):
        one, *other = sorted(set(filter(None, readings))) or [row[name]]
        if other:
            raise InputError(
                f"{row['truck'] or 'A row without a truck'}, {RARE[name][0]}: {row[name]} can be"
                f" read in two ways. Write {one} or {other[0]}."
            )
        row[name] = one
    return rows


def _timetable_in_the_file() -> None:
    orders = session().draft.attempt(Draft.orders)
    if orders is None or orders.timetable.empty:
        return
    runs = orders.timetable.rename(columns={"since": "from"})
    time_zone = session().settings.time_zone

    def cell(name: str, number: float) -> str | None:
        if name in ("departure", "cutoff"):
            return clock_of(to_wall(number, time_zone)[0])
        if name in DATES:
            return str(date_of(number))
        return _text(bool(number) if name in ("pick_day_before", "dock") else int(number))

    given = [name for name in RARE if name in runs and runs[name].notna().any()]
    table = runs[[*USUAL, *given]].assign(weekdays=runs.weekdays.map(days_text))
    for name in ("departure", "cutoff", *given):
        table[name] = [None if pd.isna(number) else cell(name, number) for number in runs[name]]
    st.caption(
        "The open export brings this timetable. A truck's rows above replace its times and"
        " weekdays here, and keep its other facts unless they give their own."
    )
    show.table(table.rename(columns=lambda name: (USUAL | RARE)[name][0]))


def _weekdays_in_the_file() -> None:
    """The answers about a timetable in a second sheet or file, so that they can be changed."""
    work = session()
    file, orders = work.settings.file, work.draft.attempt(Draft.orders)
    answered = file.weekday_names or file.not_weekdays or file.weekday_of_shift is not None
    if not (answered or (orders and not orders.timetable.empty)):
        return
    nights = {"": "Ask", "leaves": "The day on which it leaves", "shift": "The evening before"}
    values = {"": None, "leaves": False, "shift": True}

    def parts(text: str) -> list[str]:
        return [part.strip() for part in text.split(",") if part.strip()]

    with st.expander("Weekdays in the file's timetable"):
        st.text_input(
            "Their names or numbers, from Monday",
            ", ".join(file.weekday_names),
            placeholder="Decide from the file",
            help="If 1 is Sunday, write 2, 3, 4, 5, 6, 7, 1.",
            **READING.setting("file.weekday_names", parts),
        )
        st.text_input(
            "Its columns that are not about weekdays",
            ", ".join(file.not_weekdays),
            **READING.setting("file.not_weekdays", parts),
        )
        st.selectbox(
            "After midnight, a truck's weekday is",
            nights,
            list(values.values()).index(file.weekday_of_shift),
            nights.__getitem__,
            **READING.setting("file.weekday_of_shift", values.__getitem__),
        )
