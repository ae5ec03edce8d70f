"""The days that what-ifs are judged on."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from statistics import median
from typing import TypeVar

import numpy as np

from owbp.advice.changing import KnownDay
from owbp.advice.scenario import cutoff_fault
from owbp.advice.timetable import UsualTruck, by_departure, usual_trucks
from owbp.advice.what_if import NewTimes, Route, WhatIf
from owbp.clock import DATED, DAY, WEEKEND, clock_of, date_text, day_number, seconds_of
from owbp.day import Timetable, Workday, as_a_known_day, coming_date
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import name_key
from owbp.planning import with_docks_needed
from owbp.runner import Runner
from owbp.settings import Settings, day_numbers
from owbp.solver import Floats
from owbp.weekdays import days_text
from owbp.words import listing

T = TypeVar("T")
MOST_DAYS = 20
WORKING_WEEK = 5  # fewer days make a week only if a weekday comes twice
SMALL_DAY = 0.5  # of the median day's lines


@dataclass(frozen=True, eq=False)
class JudgedDays:
    """Whole days, oldest first, under the site's settings and one timetable."""

    workdays: tuple[Workday, ...]
    settings: Settings
    timetable: Timetable
    date: dt.date  # on which the timetable stands so

    @classmethod
    def of(cls, today: Workday | None, history: History | None = None) -> "JudgedDays":
        """The history's last days, and today unless it is a typical day or its orders are open.

        They get the timetable with all that has been accepted, even if that is yet to begin.
        """
        if today:
            settings, timetable = today.settings, today.timetable
        else:
            assert history
            settings, timetable = history.settings, history.timetable_with(None)
        date = timetable.settled_from((today and today.day.date) or coming_date(settings))
        past = history.under(settings).on_timetable(date, today).counted if history else ()
        days = []
        if today and not (past and (today.outlook or _is_typical(today))):
            whole = as_a_known_day(replace(today, sets=today.sets.assign(off_list=False)))
            days = [_as_it_will_be(whole.with_settings(settings), date)]
            past = tuple(day for day in past if day.date != today.day.date)
        days += [day.workday(settings) for day in past[len(days) - MOST_DAYS :]]
        if not days:
            raise InputError("The history has no whole day. Add the exports of some whole days.")
        days.sort(key=lambda day: str(day.day.date))
        return cls(tuple(map(with_docks_needed, days)), settings, timetable, date)

    def __len__(self) -> int:
        return len(self.workdays)

    @cached_property
    def known(self) -> list[KnownDay]:
        both = zip(self.workdays, usual_trucks(self.workdays), strict=True)
        return [KnownDay(workday, usual, self.settings.docks) for workday, usual in both]

    @cached_property
    def trucks(self) -> dict[str, UsualTruck]:
        """The usual timetable, by label and in order of departure."""
        return by_departure(truck for day in self.known for truck in day.usual if truck)

    @cached_property
    def has_entry_times(self) -> bool:
        return any(day.origin.rows.entered.notna().any() for day in self.workdays)

    @property
    def picks_ahead(self) -> bool:
        """Only the site's setting switches it on, and never the export that happens to be open."""
        return bool(self.settings.pick_ahead) and self.has_entry_times

    @property
    def has_costs(self) -> bool:
        return all(day.crews.rates is not None for day in self.workdays)

    @cached_property
    def make_a_week(self) -> bool:
        weekdays = {day.day.weekday for day in self.workdays}
        return len(self) >= WORKING_WEEK or len(weekdays) < len(self)

    @cached_property
    def weights(self) -> Floats:
        """Per day: how often it comes in a week, or in a mean day if they make no week.

        A weekend or small day that was worked in at most half of the weeks counts only for those.
        Any other weekday is missing for holidays, and counts in full.
        """
        if not self.make_a_week:
            return np.full(len(self), 1 / len(self))
        weekdays = [day.day.weekday for day in self.workdays]
        times, extra = Counter(weekdays), self.small_weekdays | WEEKEND
        weeks = max(times.values())
        rare = {weekday for weekday in extra if 2 * times[weekday] <= weeks}
        return np.array([1 / (weeks if each in rare else times[each]) for each in weekdays])

    @cached_property
    def small_weekdays(self) -> set[int | None]:
        """Those that never have half of the median day's lines."""
        small = SMALL_DAY * median(day.ordered_lines for day in self.workdays)
        large = {day.day.weekday for day in self.workdays if day.ordered_lines >= small}
        return {day.day.weekday for day in self.workdays} - large

    @cached_property
    def weekdays(self) -> frozenset[int]:
        return frozenset().union(*(truck.weekdays for truck in self.trucks.values()))

    @cached_property
    def new_routes(self) -> list[str]:
        """Trucks that begin to run in the settings' timetable, and have no orders on these days."""
        seen, first = {name_key(t.name) for t in self.trucks.values()}, self.workdays[0].day.date
        dated = (run for run in self.settings.timetable if run.departure and not run.until)
        begun = (run.truck for run in dated if run.since and run.since >= (first or run.since))
        return [name for name in dict.fromkeys(begun) if name_key(name) not in seen]

    def weekdays_for(self, route: Route) -> frozenset[int]:
        """Those on which a new route can be given orders."""
        like = None if route.lines else self.trucks.get(route.like)
        return like.weekdays if like else self.weekdays

    def usual(self, name: str) -> UsualTruck | None:
        """The truck with that label, however it is spelt."""
        same = (each for each in self.trucks.values() if name_key(each.label) == name_key(name))
        return next(same, None)

    def in_clock_times(self, what_if: WhatIf) -> WhatIf:
        """The what-if with its moves as new times, and without times that hold already."""
        own = [
            truck.times(*truck.under(what_if), what_if.times_of(truck.label).lines)
            for truck in self.trucks.values()
        ]
        return what_if.but(moves=()).with_times(*own)

    def absent(self, what_if: WhatIf) -> list[str]:
        """The trucks that it names and that run on none of the days."""
        return [
            truck
            for truck in dict.fromkeys(what_if.trucks)
            if truck not in self.trucks and not any(day.chosen([truck]).any() for day in self.known)
        ]

    def check_trucks(self, what_if: WhatIf) -> None:
        """Raises `InputError` if it names a truck that does not run."""
        faults = []
        for truck in self.absent(what_if):
            near = get_close_matches(truck, self.trucks) or self.trucks
            faults.append(f"No truck is called {truck}. Choose from {listing(near)}.")
        if faults:
            raise InputError(faults)

    def moved_by(self, what_if: WhatIf) -> list[tuple[UsualTruck, int, int]]:
        """The trucks that get another cut-off or departure, with both."""
        return [
            (truck, *times)
            for truck in self.trucks.values()
            if (times := truck.under(what_if)) != (truck.cutoff, truck.departure)
            and not (what_if.dropped and truck.is_among(what_if.dropped))
        ]

    def without_time(self, what_if: WhatIf) -> list[tuple[UsualTruck, int, int]]:
        """Those of them that it leaves no whole wave between their cut-off and their loading."""
        return [
            (truck, cutoff, departure)
            for truck, cutoff, departure in self.moved_by(what_if)
            if cutoff - truck.last_wave(departure) > max(truck.cutoff - truck.last_wave(), 0)
        ]

    def check_times(self, what_if: WhatIf) -> None:
        """Raises `InputError` if a cut-off passes its departure or cannot be for some lines, or if
        a new route is for days that cannot be judged.
        """
        faults = []
        for truck, cutoff, departure in self.moved_by(what_if):
            if cutoff - truck.cutoff > departure - truck.departure and cutoff > departure:
                faults.append(cutoff_fault(truck.label, *map(truck.clock, (cutoff, departure))))
            elif what_if.times_of(truck.label).lines and cutoff < truck.cutoff:
                faults.append(
                    f"The other lines of {truck.label} wait until {truck.clock(truck.cutoff)}, so"
                    " only a later cut-off can be for some of them. Leave the lines empty."
                )
        route = what_if.route or Route()
        if (known := self.weekdays_for(route)) and (unknown := day_numbers(route.weekdays) - known):
            faults.append(
                f"There are no orders to judge {route.name} by on {days_text(unknown)}. Choose its"
                f" days from {days_text(known)}."
            )
        if faults:
            raise InputError(faults)

    def on_each(self, attempt: Callable[[int], T], runner: Runner, status: str) -> list[T]:
        """What it gives for each day's number. If it fails, with the newest day's faults."""

        def caught(number: int) -> T | InputError:
            try:
                return attempt(number)
            except InputError as error:
                return error

        found = runner.map(caught, range(len(self)), status)
        refused = [(n, each) for n, each in enumerate(found) if isinstance(each, InputError)]
        if refused:
            raise self._refusal(refused)
        return [each for each in found if not isinstance(each, InputError)]

    def _refusal(self, refused: Sequence[tuple[int, InputError]]) -> InputError:
        number, error = max(reversed(refused), key=lambda each: getattr(each[1], "needed", 0))
        if len(self) == 1 or not (date := self.workdays[number].day.date):
            return error
        when = f"This is on {date_text(date)}; it fails on {len(refused)} of {len(self)} days."
        return InputError([*error.faults, when])


def _is_typical(workday: Workday) -> bool:
    return workday.day.date is None and workday.day.weekday is not None


def _as_it_will_be(workday: Workday, date: dt.date) -> Workday:
    """An export's day with the times that dated entries give its trucks on that date."""
    timetable, day = workday.timetable.standing_on(date), workday.day
    if not timetable.has_dates:
        return workday
    weekday = date.weekday() if day.weekday is None else day.weekday
    number = day_number(date) + (weekday - date.weekday()) % 7
    known, times = KnownDay(workday, usual_trucks([workday])[0], None), []
    for truck in filter(None, known.usual):
        key, leaves = name_key(truck.name), seconds_of(truck.clock(truck.departure))
        runs = timetable.runs(key, number)
        if runs and any(entry.since for entry in timetable.entries[key]):
            run = min(runs, key=lambda run: abs((run.departure or 0) % DAY - leaves))
            cutoff, departure = (
                clock_of(time) if time is not None and time < DATED else None
                for time in (run.cutoff, run.departure)
            )
            times.append(NewTimes(truck=truck.label, cutoff=cutoff, departure=departure))
    changed = known.changed(WhatIf(times=tuple(times)))
    is_written = known.chosen([each.truck for each in times if each.cutoff])
    cutoffs = changed.trucks.cutoff.fillna(changed.trucks.release.where(is_written))
    return replace(changed, trucks=changed.trucks.assign(cutoff=cutoffs))
