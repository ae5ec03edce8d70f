"""Which tables are a timetable, and which of their columns play which role."""

from collections.abc import Sequence
from dataclasses import replace

from owbp.intake.headers import role_of
from owbp.intake.meaning import day_of_rows
from owbp.intake.meaning.companions import Columns, as_one_each
from owbp.intake.meaning.day_columns import (
    WIDEST,
    day_columns,
    without,
)
from owbp.intake.meaning.roles import assign_roles, named_headers
from owbp.intake.tables import Column, Table, stacked
from owbp.intake.values import holds, is_numbers, weekdays
from owbp.settings import Columns as Chosen
from owbp.settings import Settings
from owbp.words import listing


def as_one(tables: Sequence[Table], settings: Settings) -> Table:
    """Sheets for different weekdays make one timetable. Of others, only the first is used."""
    first, names = tables[0], tuple(table.sheet.name for table in tables)
    if len(tables) == 1:
        return first
    if len(names) - len(day_of_rows.days_in_names(names, settings)) <= 1:
        return stacked(tables, names)
    note = (
        f"Sheets {listing(names)} all have departures, and only the first is used. If they are for"
        " different days, name them after their weekdays."
    )
    return replace(first, sheet=replace(first.sheet, notes=[*first.sheet.notes, note]))


def has_times_by_weekday(table: Table, settings: Settings) -> bool:
    """Whether a table without a departure column is a timetable all the same."""
    by_day = day_columns(table, settings)
    if any(each.holds == "departure" for each in by_day):
        return True
    rest = without(table, by_day)
    if not _only_times(rest):
        return False
    cells = (day_of_rows.texts_in(c, c.filled)[:20] for c in without_a_role(rest, {}, settings))
    return bool(by_day) or any(weekdays.ways_to_read(texts, settings) for texts in cells)


def _only_times(table: Table) -> list[Column]:
    """The table's one column of clock times without a role, if it has just one."""
    columns = (table.column(header) for header in table.headers[:WIDEST] if not role_of(header))
    times = [column for column in columns if holds(column) == {"clock"} and not is_numbers(column)]
    return times if len(times) == 1 else []


def columns_of(table: Table, settings: Settings) -> Columns:
    """The second table's columns by role. The settings' headers count where it has them."""
    by_day = day_columns(table, settings)
    rest = without(table, by_day) if by_day else table
    here = {
        role: getattr(settings.columns, role)
        for role, headers in named_headers(settings.columns).items()
        if headers and all(map(rest.find, headers))
    }
    roles = assign_roles(rest, Chosen(**{"zone": "", "bin": "", "lines": "", **here}))
    columns = {role: list(map(rest.column, headers)) for role, headers in roles.items()}
    has_times = "departure" in columns or any(each.holds == "departure" for each in by_day)
    if not has_times and (times := _only_times(rest)):
        columns["departure"] = times
    return as_one_each(rest, columns)


def without_a_role(table: Table, columns: Columns, settings: Settings) -> list[Column]:
    used = {column.header for role in ("departure", "cutoff") for column in columns.get(role, ())}
    used |= {header for column in columns.get("truck", ()) for header in column.header.split(" + ")}
    used |= set(filter(None, map(table.find, settings.file.not_weekdays)))
    return [table.column(header) for header in table.headers[:WIDEST] if header not in used]
