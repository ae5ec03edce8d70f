"""Columns of dates and times to moments on the site's time line."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from owbp.clock import DATED, DAY, Moments, from_wall
from owbp.errors import InputError, Question
from owbp.intake.sheet import Cell, Mask
from owbp.intake.tables import Column, Ledger
from owbp.intake.values.one_cell import Parts, Spelling, number_in, parse
from owbp.intake.values.spelling import day_comes_first, digits_of, hours_are_decimal
from owbp.settings import Settings

USUAL_ZONES = (
    "Europe/Amsterdam",
    "Europe/Brussels",
    "Europe/Berlin",
    "Europe/Paris",
    "Europe/London",
    "UTC",
)
_NOT_A_TIME = '"{}" is not a date or time. Write it like 14:30 or 2026-03-04 14:30.'


class Times(NamedTuple):
    moment: Moments
    date: Moments  # day numbers, where the columns hold dates only
    unreadable: list[tuple[Column, Mask]]

    def report(self, ledger: Ledger) -> None:
        for column, rows in self.unreadable:
            ledger.fault(rows, "unreadable time", column, _NOT_A_TIME.format)


def holds(column: Column) -> set[str]:
    """Whether a column mostly gives a `date`, a `clock` time, both or neither."""
    sample = column.sample()
    cells = sample.values[1:200]
    ways = [Spelling(way, digits=digits_of(sample), decimal_hours=True) for way in (True, False)]
    parsed = [p for cell in cells if (p := parse(cell, ways[0]) or parse(cell, ways[1]))]
    dated = 2 * sum(p.day > 0 for p in parsed) > len(parsed)
    timed = any(p.clock > 0 if dated else p.clock >= 0 for p in parsed)
    return {kind for kind, there in (("date", dated), ("clock", timed)) if there}


def read_times(
    roles: Mapping[str, Sequence[Column]], settings: Settings, from_1904: bool, notes: list[str]
) -> dict[str, Times]:
    """Each role has one column, or one for its date and one for its clock time."""
    every = [column for columns in roles.values() for column in columns]
    day_first = day_comes_first(every, settings.file.day_first, notes)

    def parts(column: Column) -> tuple[Moments, Mask]:
        decimal = hours_are_decimal(column, settings.file.decimal_hours)
        spelling = Spelling(day_first, decimal, digits_of(column), from_1904)
        parsed = [parse(value, spelling) for value in column.values]
        unreadable = np.array([p is None for p in parsed])[column.codes]
        return np.array([p or Parts() for p in parsed], float)[column.codes].T, unreadable

    return {
        role: _join(role, columns, [parts(column) for column in columns], settings, notes)
        for role, columns in roles.items()
    }


def _join(
    role: str,
    columns: Sequence[Column],
    parsed: list[tuple[Moments, Mask]],
    settings: Settings,
    notes: list[str],
) -> Times:
    unreadable = [(column, bad) for column, (_, bad) in zip(columns, parsed, strict=True)]
    by_dates = sorted((parts for parts, _ in parsed), key=lambda p: np.nansum(p[1]) > 0)
    (day, _, _), (own_day, clock, offset) = by_dates[0], by_dates[-1]
    day = np.where(np.isnan(day), own_day, day)
    dated = ~np.isnan(day)
    if len(columns) == 1:
        only_dates = dated.any() and not (clock > 0).any()
        if only_dates and role == "departure":
            return Times(np.full(len(day), np.nan), day, unreadable)
        bare = dated & np.isnan(clock)  # a spreadsheet gives midnight so, but text may mean more
        if only_dates or (bare.any() and columns[0].take(bare).map(_is_text).any()):
            notes.append(f"Dates without a time in column {columns[0].place} count as 00:00.")
        clock = np.where(bare, 0, clock)
    wall = np.where(dated, day * DAY, 0) + clock
    utc = any(re.search(r"(?i)(?<![a-z])(utc|gmt)(?![a-z+-])", c.header) for c in columns)
    moment = _on_time_line(wall, offset, utc, role, columns[-1], settings)
    return Times(moment, np.where(np.isnan(clock), day, np.nan), unreadable)


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and number_in(cell) is None


def _on_time_line(
    wall: Moments, offset: Moments, utc: bool, role: str, column: Column, settings: Settings
) -> Moments:
    site, written_in = settings.time_zone, "UTC" if utc else settings.file.time_zone
    marked, dated = ~np.isnan(offset), wall >= DATED
    offsets = set(np.unique(offset[marked]))
    if site is None:
        if written_in or offsets == {0} or len(offsets) > 1:
            raise Question(
                f"The times in column {column.place} are not local clock times. In which time"
                " zone is the warehouse? Any other can be chosen in the settings.",
                {zone: {"time_zone": zone} for zone in USUAL_ZONES},
            )
        return wall  # with one offset throughout, the file shows the site's clocks
    if ((marked | (written_in not in (None, site))) & (wall < DATED)).any() and site != "UTC":
        raise InputError(
            f"Column {column.place} has times of another time zone without a date, which cannot"
            " be turned into local time. Export them with their dates."
        )
    # In the hour that occurs twice, the careful reading leaves first and is entered last.
    local = from_wall(np.where(dated, wall, np.nan), written_in or site, later=role != "departure")
    return np.where(dated, np.where(marked, wall - offset, local), wall)
