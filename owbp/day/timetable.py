"""The timetable: the entries of the settings and of a second sheet or file, and which hold when."""

import datetime as dt
import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from owbp.clock import DATED, date_of, day_number, seconds_of, to_wall
from owbp.day.calendar import Calendar
from owbp.day.waves import ahead
from owbp.orders import name_key
from owbp.settings import TRUCK_FACTS, Run, Settings, day_numbers
from owbp.weekdays import Days

FURTHEST = 400  # days over which a truck's next departure is looked for


class Leaving(NamedTuple):
    """An entry, like a `Run`. Times are walls or clock times, and dates are day numbers."""

    truck: str  # its `name_key`
    departure: float | None = None
    cutoff: float | None = None
    weekdays: Days = frozenset()  # those on which its shift starts
    since: float | None = None
    until: float | None = None
    cutoff_days_before: float | None = None
    pick_day_before: float | None = None
    lead_days: float | None = None
    loading_minutes: float | None = None
    dock: float | None = None

    @classmethod
    def of(cls, run: Run) -> "Leaving":
        times = (seconds_of(clock) if clock else None for clock in (run.departure, run.cutoff))
        dates = (day_number(date) if date else None for date in (run.since, run.until))
        facts = (getattr(run, name) for name in TRUCK_FACTS)
        return cls._make([name_key(run.truck), *times, day_numbers(run.weekdays), *dates, *facts])

    @property
    def facts(self) -> dict[str, Any]:
        """Those that it gives."""
        return {n: value for n in TRUCK_FACTS if (value := getattr(self, n)) is not None}

    @property
    def has_a_time(self) -> bool:
        return self.departure is not None or self.cutoff is not None


Runs = tuple[Leaving, ...]


def entries_in(from_file: pd.DataFrame, settings: Settings) -> Runs:
    """Those of `Orders.timetable`."""
    if from_file.empty:
        return ()
    walls = {name: to_wall(from_file[name], settings.time_zone) for name in ("departure", "cutoff")}
    table = from_file.assign(truck=from_file.truck.map(name_key), **walls)
    table = table.reindex(columns=list(Leaving._fields)).astype(object)
    entries = map(Leaving._make, table.where(table.notna(), None).to_numpy())
    if settings.file.weekday_of_shift is not False:
        return tuple(entries)
    return tuple(
        entry._replace(weekdays=frozenset((day - 1) % 7 for day in entry.weekdays))
        if is_after_midnight(entry.departure, entry.weekdays, settings)
        else entry
        for entry in entries
    )


def is_after_midnight(departure: float | None, weekdays: Days, settings: Settings) -> bool:
    """Whether an entry's weekday may be that of the departure or that of its shift."""
    start = seconds_of(settings.day_start) if settings.day_start else -1
    return departure is not None and departure <= start and 0 < len(weekdays) < 7


@dataclass(frozen=True)
class Timetable:
    """Trucks go by their `name_key`. A `day` is the number of the one that a departure falls in."""

    from_file: Runs
    from_settings: Runs
    calendar: Calendar
    as_of: int | None = None  # the day whose entries hold on all others too
    reaching_back: frozenset[str] = frozenset()  # their first entries also hold before they begin

    @classmethod
    def of(cls, settings: Settings, from_file: Runs = ()) -> "Timetable":
        runs = (Leaving.of(run) for run in dict.fromkeys(settings.timetable) if not run.is_blank)
        return cls(from_file, tuple(runs), Calendar.of(settings))

    def standing_on(self, date: dt.date) -> "Timetable":
        """With the entries of that date on every day."""
        begun = self._changes[: bisect_right(self._changes, day_number(date))]
        return replace(self, as_of=int(max(begun, default=1)))

    @cached_property
    def entries(self) -> dict[str, Runs]:
        """By truck, each in the order in which they overrule each other."""
        return {truck: sum(layers, ()) for truck, layers in self._layers.items()}

    @cached_property
    def _layers(self) -> dict[str, list[Runs]]:
        """By truck: its entries that begin on the same date, the file's before the settings'."""
        layers: dict[str, list[Runs]] = {}
        for entries in (self.from_file, self.from_settings):
            for (truck, _), layer in groupby(sorted(entries, key=_beginning), _beginning):
                layers.setdefault(truck, []).append(tuple(layer))
        return layers

    @cached_property
    def _changes(self) -> list[float]:
        return turning_days((*self.from_file, *self.from_settings))

    @property
    def has_dates(self) -> bool:
        return bool(self._changes)

    def settled_from(self, date: dt.date) -> dt.date:
        """That date, or the later one on which the last entry without an end begins."""
        entries = (*self.from_file, *self.from_settings)
        return max([date, *(date_of(e.since) for e in entries if e.since and not e.until)])

    @cached_property
    def _known(self) -> dict[tuple[str, int, int], Runs]:
        return {}

    @cached_property
    def with_departures(self) -> frozenset[str]:
        """The trucks that it gives a departure on any day."""
        return frozenset(truck for truck, own in self.entries.items() if _timed(own))

    @property
    def named_days(self) -> Days:
        """The weekdays that it names for any truck."""
        return frozenset(day for own in self.entries.values() for e in own for day in e.weekdays)

    def runs(self, truck: str, day: int) -> Runs:
        """What it lists for that day, whether the site is open or not."""
        if truck not in self._layers:
            return ()
        date, weekday = self.as_of or day, self.calendar.weekday(day)
        if (key := (truck, weekday, bisect_right(self._changes, date))) not in self._known:
            layers = self._layers[truck]
            if truck in self.reaching_back:
                date = max(date, int(min(layer[0].since or 0 for layer in layers)))
            self._known[key] = _resolved(layers, weekday, date)
        return self._known[key]

    def leaving(self, truck: str, day: int) -> Runs:
        """Those of the day's runs that have a departure, and that the calendar lets leave.

        None leaves on a closed date. Outside the working days, one does if it names that weekday.
        """
        runs, calendar = _timed(self.runs(truck, day)), self.calendar
        if not calendar.has_closed_days:
            return runs
        return tuple(
            run
            for run in runs
            for date in [day + (run.departure in self._in_the_night)]
            if calendar.is_open(date)
            or (run.departure or 0) >= DATED
            or (run.weekdays and not calendar.is_holiday(date))
        )

    @cached_property
    def _in_the_night(self) -> set[float]:
        """The departures that are after closing and on the next date."""
        calendar = self.calendar
        clocks = {run.departure or 0 for own in self.entries.values() for run in _timed(own)}
        walls = calendar.opens + ahead(list(clocks), calendar.opens)
        return {c for c, day in zip(clocks, calendar.leaving_day(walls), strict=True) if day}

    def first_from(self, truck: str, day: int) -> int:
        """The first day from that one on which the truck leaves; that day if it never does."""
        if truck not in self.with_departures:
            return self.calendar.open_from(day)
        return next((d for d in range(day, day + FURTHEST) if self.leaving(truck, d)), day)

    def has_stopped(self, truck: str) -> bool:
        """Whether it gives the truck departures, and all of them have ended by `as_of`."""
        ends = [run.until or math.inf for run in _timed(self.entries.get(truck, ()))]
        return max(ends, default=math.inf) < (self.as_of or 0)

    def times(self, truck: str, day: int) -> list[tuple[float | None, float | None]]:
        """The departure and cut-off of each of the day's runs."""
        return [(run.departure, run.cutoff) for run in self.runs(truck, day)]

    def varies(self, trucks: Iterable[str]) -> bool:
        """Whether the times of any of these trucks depend on the weekday or the date."""
        firsts = [0, *map(int, self._changes)]
        days = [first + day for first in firsts for day in range(7)]
        listed = filter(self.entries.__contains__, trucks)
        return any(
            self.times(truck, day) != self.times(truck, 0) for truck in listed for day in days
        )


def turning_days(entries: Iterable[Leaving]) -> list[float]:
    """The days on which one of them begins to hold, or has stopped."""
    return sorted({d for e in entries for d in (e.since, e.until and e.until + 1) if d})


def _beginning(entry: Leaving) -> tuple[str, float]:
    return entry.truck, entry.since or 0


def _timed(entries: Iterable[Leaving]) -> Runs:
    return tuple(entry for entry in entries if entry.departure is not None)


def _resolved(layers: Sequence[Runs], weekday: int, date: int) -> Runs:
    """One truck's runs on a day.

    Departures that begin on a date replace all that began earlier. Those that name the weekday
    replace those that name none. An entry without times gives its facts to the others, and so do
    the file's runs to those of the settings that replace them.
    """
    runs: list[Leaving] = []
    facts: dict[str, Any] = {}
    for layer in layers:
        valid = [entry for entry in layer if (entry.since or 0) <= date <= (entry.until or date)]
        if layer[0].since and _timed(valid):
            runs, facts = [], {}
        elif runs:
            facts |= dict(set.intersection(*(set(run.facts.items()) for run in runs)))
        for entries in (
            [entry for entry in valid if not entry.weekdays],
            [entry for entry in valid if weekday in entry.weekdays],
        ):
            given = {k: v for e in entries if not e.has_a_time for k, v in e.facts.items()}
            runs = [run._replace(**given) for run in runs]
            runs, facts = _over(runs, [e for e in entries if e.has_a_time]), facts | given
    if facts and not runs:
        runs = [Leaving(layers[0][0].truck)]
    return tuple(run._replace(**facts | run.facts) for run in runs)


def _over(below: list[Leaving], entries: Sequence[Leaving]) -> list[Leaving]:
    """Entries with a departure replace those below. One with only a cut-off gives them that."""
    only_cutoff = len(below) == 1 and below[0].departure is None
    chosen: list[Leaving] = []
    for entry in entries:
        if entry.departure is None and below:
            chosen = [run._replace(cutoff=entry.cutoff, **entry.facts) for run in below]
        elif only_cutoff and entry.cutoff is None:
            chosen.append(entry._replace(cutoff=below[0].cutoff, **below[0].facts | entry.facts))
        else:
            chosen.append(entry)
    return list({(run.departure, run.cutoff): run for run in chosen}.values()) or below
