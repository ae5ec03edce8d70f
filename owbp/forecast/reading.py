"""Past exports to a history. Only one file's rows are in memory at a time."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, date_of, to_wall
from owbp.day import find_departures, timings_in, with_opening_hours
from owbp.errors import InputError, Question
from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay, compact, totals, weekly
from owbp.intake import File, Source, content_of, named_headers, read_orders
from owbp.layout import Layout, together
from owbp.notes import aside
from owbp.orders import Orders, UnusableRows
from owbp.settings import Settings
from owbp.words import count, readable

OPTIONAL = ("picked", "picker", "not_before", "dock", "units", "minutes", "order_count")


def read_history(
    files: Iterable[tuple[str, File]],
    settings: Settings,
    *,
    timetable: File | None = None,
    skip_bad_rows: bool = False,
    skip_bad_files: bool = False,
) -> History:
    """`files` gives names and files. With `skip_bad_files`, what would be an error is a note.

    Of a `timetable` file only the departures without a date count, since the others are of one day.
    """
    days: list[PastDay] = []
    notes: list[str] = []
    layouts: list[Layout] = []
    seen = set()
    for name, file in ((readable(name), file) for name, file in files):
        try:
            content = content_of(file)
            if (digest := hashlib.sha256(content).digest()) in seen:
                notes.append(aside(f"{name} is a copy of another file and was skipped."))
                continue
            seen.add(digest)
            orders = _orders(content, timetable, settings)
            found, settings, said = _days(name, orders, settings, skip_bad_rows)
        except InputError as error:
            if skip_bad_files:
                notes.append(f"The history in {name} is not used. {error.faults[0]}")
                continue
            if isinstance(error, Question):
                raise Question(f"{name}: {error}", error.answers) from None
            error.faults = tuple(replace(fault, file=name) for fault in error.faults)
            raise
        days += found
        notes += said
        layouts.append(orders.layout)
        del orders
    if twice := sum(files > 1 for files in Counter(day.date for day in days).values()):
        notes.append(
            aside(
                f"The files overlap on {count(twice, 'day')}. Lines that are in several count once."
            )
        )
    return replace(History.of(days, settings, notes), layout=together(layouts))


def _without_lacking(source: Source, settings: Settings) -> Settings:
    """The settings without those of the `OPTIONAL` columns that the file lacks.

    Where it has them they keep their role, so that they are not taken for something else.
    """
    named = {r: names for r, names in named_headers(settings.columns).items() if r in OPTIONAL}
    if not named:
        return settings
    table = source.order_table(settings)
    return settings.changed(
        {f"columns.{role}": "" for role, names in named.items() if not all(map(table.find, names))}
    )


def _orders(content: bytes, timetable: File | None, settings: Settings) -> Orders:
    """A sheet with departures in the history itself comes before the `timetable` file."""
    source = Source.open(content, None, settings.file.encoding)
    settings = _without_lacking(source, settings)
    if not timetable or source.timetable(source.order_table(settings), settings):
        return read_orders(source, settings, history=True)
    source = source.with_timetable(timetable, settings.file.encoding)
    orders = read_orders(source, settings, history=True)
    return replace(orders, timetable=orders.timetable[~(orders.timetable.departure >= DATED)])


def _days(
    name: str, orders: Orders, settings: Settings, skip_bad_rows: bool
) -> tuple[list[PastDay], Settings, list[str]]:
    settings = with_opening_hours(orders, settings)
    placed = find_departures(orders, settings, history=True)
    left_out = pd.concat([orders.left_out, placed.left_out])
    if (faulty := left_out.fault != "").any() and not skip_bad_rows:
        raise UnusableRows(left_out, orders, placed.unscheduled)
    if placed.lines.empty:
        raise InputError("The history has no rows to use. Check the columns and the row filter.")
    notes = list(orders.notes)
    if faulty.any():
        notes.append(f"Left out: {count(left_out.row[faulty].nunique(), 'faulty row')}.")

    entered = placed.lines.entered
    first, last = to_wall([entered.min(), entered.max()], settings.time_zone)
    if math.isnan(first):
        first, last = -math.inf, math.inf
    days, hours = [], (settings.day_start, settings.day_end)
    timetable = weekly(placed.timetable.from_file)
    timings = _by_known_day(timings_in(placed.lines, settings), placed.lines.day.unique())
    for number, lines in placed.lines.groupby("day"):
        entries = totals(lines, date_of(number), settings.time_zone)
        midnight = number * DAY
        seen = first - midnight, last - midnight
        days.append(
            PastDay(
                date_of(number),
                entries,
                name,
                hours,
                *seen,
                timetable=timetable,
                timings=timings.get(number),
                units_header=orders.units_header,
            )
        )
    return days, settings, notes


def _by_known_day(timings: dict[int, pd.DataFrame], days: np.ndarray) -> dict[int, pd.DataFrame]:
    """Picks of a day on which no truck left count for the nearest one, which they were for."""
    parts: dict[int, list[pd.DataFrame]] = {}
    for day, own in timings.items():
        parts.setdefault(days[np.abs(days - day - 0.25).argmin()], []).append(own)
    return {day: compact(pd.concat(own)) for day, own in parts.items()}
