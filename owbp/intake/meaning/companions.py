"""Columns that only make sense with another: AM or PM with its time, a route with its carrier."""

import re
from dataclasses import replace

import numpy as np

from owbp.clock import DAY, clock_of
from owbp.intake.headers import squash
from owbp.intake.meaning.roles import TIME_ROLES
from owbp.intake.sheet import Cell, is_error, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import holds, is_numbers, latest_hour

Columns = dict[str, list[Column]]
_HALVES = {
    "am": "AM",
    "a": "AM",
    "vm": "AM",
    "vorm": "AM",
    "pm": "PM",
    "p": "PM",
    "nm": "PM",
    "nachm": "PM",
}


def as_one_each(table: Table, columns: Columns) -> Columns:
    columns = {role: list(same_role) for role, same_role in columns.items()}
    if len(trucks := columns.get("truck", [])) == 2:
        both = trucks[0].joined(trucks[1], _side_by_side)
        columns["truck"] = [replace(both, header=f"{trucks[0].header} + {trucks[1].header}")]
    taken = {column.header for same_role in columns.values() for column in same_role}
    clocks = {
        (role, at): column
        for role in (*TIME_ROLES, "not_before", "picked")
        for at, column in enumerate(columns.get(role, ()))
    }
    for header in halves_of_the_day(table):
        if header in taken:
            continue
        half = table.column(header)
        if (place := _its_time(table, half, clocks)) and latest_hour(clocks[place]) in range(1, 13):
            columns[place[0]][place[1]] = clocks[place].joined(half, _with_half)
    return columns


def halves_of_the_day(table: Table) -> list[str]:
    """The headers of the columns that say AM or PM."""
    return [header for at, header in enumerate(table.headers[:200]) if _says_am_or_pm(table, at)]


def _side_by_side(first: Cell, second: Cell) -> Cell:
    errors = [cell for cell in (first, second) if is_error(cell)]
    return errors[0] if errors else f"{text_of(first)} {text_of(second)}".strip()


def _says_am_or_pm(table: Table, at: int) -> bool:
    codes, sizes = np.unique(table.codes[:200, at], return_counts=True)
    words = [squash(text_of(table.sheet.values[code])) for code in codes[:12]]
    halves = sum(size for word, size in zip(words, sizes, strict=False) if word in _HALVES)
    spelled_out = any(len(word) > 1 and word in _HALVES for word in words)
    named = re.search(r"ampm|meridi|^ap\d?$", squash(table.headers[at])) is not None
    return halves > 0.7 * sizes[codes != 0].sum() and (
        spelled_out or named or {"a", "p"} <= set(words)
    )


def _its_time(
    table: Table, half: Column, clocks: dict[tuple[str, int], Column]
) -> tuple[str, int] | None:
    """The time whose header begins like its own, or else the nearest column of times before it."""
    timed = {place: column for place, column in clocks.items() if "clock" in holds(column)}
    stem = re.sub("ampm|meridi.m", "", squash(half.header))
    for place, column in timed.items():
        if stem and squash(column.header).startswith(stem):
            return place
    at = table.headers.index(half.header)
    for header in [*reversed(table.headers[:at]), *table.headers[at + 1 :]]:
        if "clock" in holds(column := table.column(header)):
            own = [place for place, known in timed.items() if known.header == header]
            if own or not is_numbers(column):
                return next(iter(own), None)
    return None


def _with_half(time: Cell, half: Cell) -> Cell:
    if time == "" or (word := _HALVES.get(squash(text_of(half)))) is None:
        return time
    if isinstance(time, float) and time < 1:
        time = clock_of(round(time * DAY))
    elif isinstance(time, float) and time % 1 and time < 13:
        time = f"{time:.2f}"
    return f"{text_of(time)} {word}"
