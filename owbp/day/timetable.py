"""The timetable: the settings' departures, and those of a second sheet or file, by weekday."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from owbp.clock import seconds_of
from owbp.orders import Orders, name_key
from owbp.settings import Settings, day_numbers
from owbp.weekdays import Days


class Leaving(NamedTuple):
    """Moments or clock times, NaN where the timetable leaves one to the orders."""

    departure: float
    cutoff: float
    weekdays: Days = frozenset()  # those that its entry names: the days on which its shift starts


Week = tuple[list[Leaving], ...]  # a truck's departures on each working day, from Monday


def weeks_by_key(from_file: pd.DataFrame, settings: Settings) -> dict[str, Week]:
    """For all trucks, by their `name_key`. The settings come before the file.

    In either, an entry that names a weekday replaces, on that day, the truck's that name none.
    """
    weeks: dict[str, Week] = {}
    for entries in (_in_file(from_file, settings), _in_settings(settings)):
        by_truck: dict[str, list[Leaving]] = {}
        for truck, leaving in entries:
            by_truck.setdefault(name_key(truck), []).append(leaving)
        for key, own in by_truck.items():
            daily = [leaving for leaving in own if not leaving.weekdays]
            weeks[key] = tuple(
                _over(_over(below, daily), [each for each in own if day in each.weekdays])
                for day, below in enumerate(weeks.get(key, ([],) * 7))
            )
    return weeks


def weeks_by_truck(orders: Orders, settings: Settings) -> dict[str, Week]:
    """For the trucks in the orders, under their names there."""
    weeks, names = weeks_by_key(orders.timetable, settings), orders.lines.truck.cat.categories
    return {name: weeks[name_key(name)] for name in names if name_key(name) in weeks}


def named_days(orders: Orders, settings: Settings) -> Days:
    """The weekdays that the timetable names for any truck."""
    entries = (*_in_file(orders.timetable, settings), *_in_settings(settings))
    return frozenset(day for _, leaving in entries for day in leaving.weekdays)


def goes_by_weekday(week: Week) -> bool:
    times = {repr([leaving[:2] for leaving in day]) for day in week}  # NaN equals nothing
    return len(times) > 1


def after_midnight(from_file: pd.DataFrame, settings: Settings) -> list[tuple[str, Leaving]]:
    """The file's entries whose weekday may be that of the departure or that of its shift."""
    start = seconds_of(settings.day_start) if settings.day_start else -1
    entries = (
        (row.truck, Leaving(row.departure, row.cutoff, row.weekdays))
        for row in from_file.itertuples()
    )
    return [(t, run) for t, run in entries if run.departure <= start and 0 < len(run.weekdays) < 7]


def _in_file(from_file: pd.DataFrame, settings: Settings) -> Iterator[tuple[str, Leaving]]:
    by_calendar = settings.file.weekday_of_shift is False
    early = {run.departure for _, run in after_midnight(from_file, settings) if by_calendar}
    for row in from_file.itertuples():
        days = frozenset((day - (row.departure in early)) % 7 for day in row.weekdays)
        yield row.truck, Leaving(row.departure, row.cutoff, days)


def _in_settings(settings: Settings) -> Iterator[tuple[str, Leaving]]:
    for run in dict.fromkeys(settings.timetable):
        departure, cutoff = (seconds_of(t) if t else math.nan for t in (run.departure, run.cutoff))
        if run.departure or run.cutoff:
            yield run.truck, Leaving(departure, cutoff, day_numbers(run.weekdays))


def _over(below: list[Leaving], entries: Sequence[Leaving]) -> list[Leaving]:
    """Entries with a departure replace those below. One with only a cut-off gives them that."""
    only_cutoff = len(below) == 1 and math.isnan(below[0].departure)
    chosen: list[Leaving] = []
    for entry in entries:
        if math.isnan(entry.departure) and below:
            chosen = [leaving._replace(cutoff=entry.cutoff) for leaving in below]
        elif only_cutoff and math.isnan(entry.cutoff):
            chosen.append(entry._replace(cutoff=below[0].cutoff))
        else:
            chosen.append(entry)
    return list({repr(leaving[:2]): leaving for leaving in chosen}.values()) or below
