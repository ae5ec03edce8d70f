"""What a timetable's row says besides its times: when it holds, and facts about its truck."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.errors import Question
from owbp.intake.headers import timetable_role_of
from owbp.intake.meaning import roles
from owbp.intake.meaning.roles import Roles, as_found, named_headers
from owbp.intake.sheet import Cell, Mask, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import NONE, count_in, holds, is_times, read_dates, says_nothing, weekdays
from owbp.notes import aside
from owbp.orders import PART
from owbp.settings import Settings, TimetableColumns
from owbp.words import listing

DATES = ("since", "until")
SWITCHES = ("active", "pick_day_before", "dock")
NUMBERS = {"cutoff_days_before": 30, "lead_days": 30, "loading_minutes": 1440}  # and the most
FACT_ROLES = (*DATES, *SWITCHES, *NUMBERS)
MEANING = roles.MEANING | {
    "weekdays": "the weekdays",
    "since": "a row's first date",
    "until": "a row's last date",
    "active": "whether a row counts",
    "cutoff_days_before": "the days from cut-off to departure",
    "pick_day_before": "whether the truck is picked the day before",
    "lead_days": "the days from departure to delivery",
    "loading_minutes": "the minutes of loading",
    "dock": "whether the truck needs a dock",
    "key": "what the orders find their truck by",
}
WHERE = "on Orders, or under [timetable_columns] in the settings"
_NO_MARK = '"{}" is neither yes nor no. Write one of those, or choose another column.'
_NO_DATE = '"{}" is not a date. Write it like 2026-03-04.'
_WITH_UNIT = re.compile(r"(?i)(\d+) ?(?:min\w*\.?|m|d|days?|dag(?:en)?|tage?|jours?)")


def setting_of(role: str) -> str:
    """Its key under `[timetable_columns]`."""
    return TimetableColumns.model_fields[role].alias or role


def decided_roles(table: Table, settings: Settings) -> Roles:
    """Those that the settings name, and those that a header and its cells agree on."""
    named = as_found(table, named_headers(settings.timetable_columns))
    return _recognised(table, named) | named


def _recognised(table: Table, named: Roles) -> Roles:
    """A role that two columns fit is left open, and so both are named as unused."""
    taken = {header for headers in named.values() for header in headers}
    fitting: dict[str, list[str]] = {}
    for header in table.headers:
        role = timetable_role_of(header)
        if role and role not in named and header not in taken and _fits(role, table.column(header)):
            fitting.setdefault(role, []).append(header)
    if "cutoff" in table.roles:
        fitting.pop("cutoff", None)
    return {role: (headers[0],) for role, headers in fitting.items() if len(headers) == 1}


def recognised_notes(table: Table, settings: Settings) -> list[str]:
    found = _recognised(table, as_found(table, named_headers(settings.timetable_columns)))
    said = [f"{header} gives {MEANING[role]}" for role, (header,) in found.items()]
    return [aside(f"In the timetable, {listing(said, 9)}.")] if said else []


def _fits(role: str, column: Column) -> bool:
    """Whether some cells are of that kind. The others are faults then."""
    cells = [cell for cell in column.values[1:200] if cell != column.header]
    if role in DATES:
        return "date" in holds(column) or (bool(cells) and all(map(says_nothing, cells)))
    if role == "cutoff":
        return holds(column) == {"clock"}
    if role in NUMBERS:
        return not is_times(column) and any(_number(cell) >= 0 for cell in cells)
    marks = {text_of(cell).lower() for cell in cells if _marks([cell])}
    if role == "dock":  # which may as well be 1, or N for north
        has_words = any(len(mark) > 1 and mark.isalpha() for mark in marks) or marks & {"y", "j"}
        return bool(has_words) and _marks(cells) is not None and marks != {"none"}
    return 2 * len(marks) >= len(cells) > 0


def _marks(cells: list[Cell]) -> dict[Cell, bool] | None:
    """Whether each says yes, also in the words of a status."""
    words = {cell: weekdays.STATUSES.get(text_of(cell).lower(), cell) for cell in cells}
    marks = weekdays.marks_of(words.values())
    return marks and {cell: marks[word] for cell, word in words.items()}


def _switch(column: Column) -> tuple[Moments, Mask]:
    """Per row 1, 0 or NaN, and the rows that are unclear."""
    known = _marks([cell for cell in column.values[1:] if _marks([cell])]) or {}
    said = column.map(lambda cell: known.get(cell, np.nan), float)
    return said, column.filled & np.isnan(said)


def _number(cell: Cell) -> float:
    found = _WITH_UNIT.fullmatch(text_of(cell))
    return float(found[1]) if found else np.fmin(count_in(cell, "."), count_in(cell, ","))


def is_inactive(column: Column) -> Mask:
    """Rows that say no. So do empty ones, unless the column is only filled to say no."""
    said, _ = _switch(column)
    return (said == 0) | (~column.filled & (said == 1).any())


def read_facts(
    columns: Mapping[str, Column],
    truck: Column,
    table: Table,
    ledger: Ledger,
    settings: Settings,
    notes: list[str],
    *,
    is_unattended: bool,
) -> pd.DataFrame:
    """A column of numbers for each role but `active`, whose rows are set aside if they say no."""
    if active := columns.get("active"):
        off = is_inactive(active) & ledger.work
        ledger.set_aside(off, "not active")
        if (off := off & (np.count_nonzero(table.codes, axis=1) > 1)).any():
            rows = zip(truck.map(text_of, object)[off], table.rows[off] % PART, strict=True)
            notes.append(
                aside(
                    f"The timetable's rows in which {active.header} does not say yes are left out:"
                    f" {listing(f'{name} (row {row})' for name, row in rows)}."
                )
            )
    facts: dict[str, Moments] = {}
    for role, column in columns.items():
        if role in SWITCHES:
            facts[role], unclear = _switch(column)
            ledger.fault(unclear, "unreadable mark", column, _NO_MARK.format)
        elif role in NUMBERS:
            facts[role] = numbers = column.map(_number, float)
            wrong = ~np.isin(numbers, range(NUMBERS[role] + 1)) & column.map(
                lambda c: c not in NONE
            )
            explain = (
                f'"{{}}" cannot be {MEANING[role]}. Write a whole number from 0 to {NUMBERS[role]}.'
            )
            ledger.fault(wrong, "unreadable number", column, explain.format)
    facts.pop("active", None)
    dated = {role: columns[role] for role in DATES if role in columns}
    try:
        facts |= _dates(dated, table, ledger, settings)
    except Question as question:
        if not is_unattended or any(getattr(settings.timetable_columns, role) for role in DATES):
            raise
        notes.append(
            f"The timetable's dates are not used until this is answered on Orders: {question}"
        )
    return pd.DataFrame(facts, range(len(table.rows)))


def _dates(
    columns: Mapping[str, Column], table: Table, ledger: Ledger, settings: Settings
) -> dict[str, Moments]:
    read = read_dates(list(columns.values()), settings, table.sheet.counts_from_1904)
    days = {}
    for (role, column), (numbers, unreadable) in zip(columns.items(), read, strict=True):
        days[role] = numbers
        ledger.fault(unreadable, "unreadable date", column, _NO_DATE.format)
    if len(days) == 2:
        message = (
            f"this date is before the one under {columns['since'].header}. Correct one of them."
        )
        ledger.fault(
            days["until"] < days["since"], "ends early", columns["until"], lambda _: message
        )
    return days
