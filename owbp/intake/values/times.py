"""Columns of dates and times to moments on the site's time line."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from owbp.clock import DATED, DAY, HOUR, Moments, day_number, from_wall, to_wall
from owbp.errors import InputError, Question
from owbp.intake.sheet import Cell, Mask, text_of
from owbp.intake.tables import Column, Ledger
from owbp.intake.values.one_cell import Parts, Spelling, is_stand_in, number_in, parse, says_nothing
from owbp.intake.values.slots import without_slots
from owbp.intake.values.spelling import day_comes_first, digits_of, hours_are_decimal
from owbp.notes import Rank, Topic, aside, note
from owbp.settings import Settings

FAR_OFF = day_number(dt.date(2099, 1, 1))
SOME_DAY = day_number(dt.date(2026, 1, 15))  # for a time zone's rules, if no time has a date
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
    sample, _ = without_slots(column.sample())
    cells = [cell for cell in sample.values[1:200] if not says_nothing(cell)] or sample.values[1:2]
    ways = [Spelling(way, digits=digits_of(sample), decimal_hours=True) for way in (True, False)]
    parsed = [p for cell in cells if (p := parse(cell, ways[0]) or parse(cell, ways[1]))]
    dated = 2 * sum(p.day > 0 for p in parsed) > len(parsed)
    timed = any(p.clock > 0 if dated else p.clock >= 0 for p in parsed)
    return {kind for kind, there in (("date", dated), ("clock", timed)) if there}


def is_times(column: Column) -> bool:
    """Whether most filled cells are dates or clock times, and no bare numbers."""
    sample, _ = without_slots(column.sample())
    cells = [cell for cell in sample.values[1:50] if not says_nothing(cell)]
    ways = Spelling(day_first=True), Spelling(day_first=False)
    timed = sum(number_in(cell) is None and any(parse(cell, way) for way in ways) for cell in cells)
    return 2 * timed > len(cells)


def is_dates(column: Column) -> bool:
    """Whether it has dates that are written as such. 20260304 is, and 46085 may be anything."""
    texts = map(text_of, column.values[1:50])
    is_compact = all(re.fullmatch(r"20\d{6}", text) for text in texts)
    return (is_compact or is_times(column)) and "date" in holds(column)


def is_numbers(column: Column) -> bool:
    """Bare numbers, which could be anything."""
    cells = column.sample().values[1:50]
    return 2 * sum(number_in(cell) is not None for cell in cells) > len(cells)


def latest_hour(column: Column) -> int:
    """Of the clock times that the column has; 24 if one is in the hour after midnight."""
    sample, _ = without_slots(column.sample())
    parsed = (parse(cell, Spelling(digits=digits_of(sample))) for cell in sample.values[1:500])
    return max((int(p.clock // HOUR) or 24 for p in parsed if p and p.clock >= 0), default=0)


def read_times(
    roles: Mapping[str, Sequence[Column]], settings: Settings, from_1904: bool, notes: list[str]
) -> dict[str, Times]:
    """Each role has one column, or one for its date and one for its clock time."""
    plain: dict[str, list[Column]] = {}
    for role, columns in roles.items():
        for column in columns:
            times, slot = without_slots(column, ends=role != "departure")
            plain.setdefault(role, []).append(times)
            if slot:
                end = "start" if role == "departure" else "end"
                notes.append(
                    note(
                        f"Column {column.place} has slots like {slot}. Their {end} is used.",
                        Rank.MINOR,
                        Topic.FILE,
                    )
                )
    every = [column for columns in plain.values() for column in columns]
    day_first = day_comes_first(every, settings.file.day_first, notes)

    def parts(role: str, column: Column) -> tuple[Moments, Mask, Mask]:
        decimal = hours_are_decimal(column, settings.file.decimal_hours)
        spelling = Spelling(day_first, decimal, digits_of(column), from_1904)
        parsed = [parse(value, spelling) for value in column.values]
        unknown = _stand_ins(column, parsed, is_departure=role == "departure")
        table = np.array([p or Parts() for p in parsed], float)
        table[unknown] = Parts()
        if (late := table[:, 1] >= DAY + HOUR).any():
            example = text_of(column.values[int(late.argmax())])
            notes.append(
                aside(f"Times like {example} in column {column.place} are after midnight.")
            )
        unreadable = np.array([p is None for p in parsed]) & ~unknown
        return table[column.codes].T, unreadable[column.codes], unknown[column.codes]

    return {
        role: _join(role, columns, [parts(role, column) for column in columns], settings, notes)
        for role, columns in plain.items()
    }


def read_dates(
    columns: Sequence[Column], settings: Settings, from_1904: bool
) -> list[tuple[Moments, Mask]]:
    """Per column of dates that may lie months apart: day numbers, and the rows without a date."""
    day_first = day_comes_first(columns, settings.file.day_first, [], close=False)

    def day(cell: Cell) -> float:
        if says_nothing(cell) or cell in (0, "0"):
            return np.nan
        parts = parse(cell, Spelling(day_first, False, 0, from_1904))
        return parts.day if parts and parts.day > 0 else -1

    days = [column.map(day, float) for column in columns]
    return [(np.where(each < 0, np.nan, each), each < 0) for each in days]


def _stand_ins(column: Column, parsed: list[Parts | None], *, is_departure: bool) -> Mask:
    """Per value. Among clock times, 1900-01-01 is how a spreadsheet writes midnight."""
    usual = [bool(p and 0 < p.day < FAR_OFF) for p in parsed]
    odd = [at for at, fine in enumerate(usual) if at and not fine]
    only_midnight = not any(p and p.clock > 0 for p in parsed) and not is_departure
    unknown = np.zeros(len(parsed), bool)
    for at in odd:
        cell, parts = column.values[at], parsed[at]
        is_clock = (
            parts is not None
            and np.isnan(parts.day)
            and not (only_midnight or len(odd) + 1 < len(usual))
        )
        zero = len(odd) + 1 < len(usual) and (number_in(cell) == 0 or cell == dt.time(0))
        unknown[at] = zero or (is_stand_in(cell) and not is_clock)
    return unknown


def _join(
    role: str,
    columns: Sequence[Column],
    parsed: list[tuple[Moments, Mask, Mask]],
    settings: Settings,
    notes: list[str],
) -> Times:
    unreadable = [(column, bad) for column, (_, bad, _) in zip(columns, parsed, strict=True)]
    by_dates = sorted((parts for parts, _, _ in parsed), key=lambda p: np.nansum(p[1]) > 0)
    (day, *_), (own_day, clock, offset, lettered) = by_dates[0], by_dates[-1]
    day = np.where(np.isnan(day), own_day, day)
    dated = ~np.isnan(day)
    clock = np.where(np.any([unknown for _, _, unknown in parsed], axis=0), np.nan, clock)
    if settings.time_zone:
        offset = np.where(
            (lettered > 0) & np.isin(offset, _offsets(settings.time_zone, day)), np.nan, offset
        )
    elif (known := offset[~np.isnan(offset)]).size and np.ptp(known) <= HOUR:
        offset = np.where(lettered > 0, np.nan, offset)  # one place, in summer and in winter
    if role == "day":
        return Times(np.full(len(day), np.nan), day, unreadable)
    if len(columns) == 1:
        only_dates = dated.any() and not (clock > 0).any()
        if only_dates and role == "departure":
            return Times(np.full(len(day), np.nan), day, unreadable)
        bare = dated & np.isnan(clock)  # a spreadsheet gives midnight so, but text may mean more
        if only_dates or (bare.any() and columns[0].take(bare).map(_is_text).any()):
            notes.append(f"Dates without a time in column {columns[0].place} count as 00:00.")
        clock = np.where(bare, 0, clock)
    if role == "not_before":
        clock = np.where(dated & np.isnan(clock), 0, clock)
    wall = np.where(dated, day * DAY, 0) + clock
    utc = any(re.search(r"(?i)(?<![a-z])(utc|gmt)(?![a-z+-])", c.header) for c in columns)
    moment = _on_time_line(wall, offset, utc, role, columns[-1], settings)
    return Times(moment, np.where(np.isnan(clock), day, np.nan), unreadable)


def _offsets(zone: str, days: Moments) -> list[float]:
    """Seconds ahead of UTC, in the winter and the summer around the latest of those days."""
    latest = np.nan_to_num(np.fmax.reduce(days, initial=np.nan), nan=SOME_DAY)
    noons = (latest + np.array([-120, 0, 120])) * DAY
    return (to_wall(noons, zone) - noons).tolist()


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
