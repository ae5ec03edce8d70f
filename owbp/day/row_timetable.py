"""What the timetable says of each row's truck, for a day per row."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from owbp.clock import DAY, Moments, to_wall
from owbp.day.timetable import Week, goes_by_weekday
from owbp.day.waves import ahead
from owbp.settings import Settings, day_numbers
from owbp.solver import Ints, Mask
from owbp.weekdays import ALL_WEEK


def weekday_of(day: ArrayLike) -> Ints:
    """From 0 for Monday, which is also what an unknown day gets."""
    return np.nan_to_num(np.add(day, 3) % 7).astype(np.int64)


@dataclass(eq=False)
class RowTimetable:
    """Days are day numbers. The tables are by truck and weekday, with a last line for truck -1."""

    weeks: tuple[Week, ...]
    truck: Ints  # per row, its place in `weeks`; -1 if it does not depend on the timetable
    start: int  # of the working day, in seconds after midnight
    settings: Settings

    def last_on(self, day: Moments) -> Moments:
        """The truck's last departure, in seconds after the day's start, or NaN."""
        return self._last[self.truck, weekday_of(day)]

    def last_of_any_on(self, day: Moments) -> Moments:
        return np.fmax.reduce(self._last, axis=0, initial=0)[weekday_of(day)]

    def leaves_on(self, day: Moments) -> Mask:
        return self._leaves[self.truck, weekday_of(day)]

    def names(self, day: Moments) -> Mask:
        """Whether the timetable names that weekday for a departure of the truck."""
        weeks = (*self.weeks, ([],) * 7)
        named = [[any(run.weekdays for run in runs) for runs in week] for week in weeks]
        return (np.array(named) & ~np.isnan(self._last))[self.truck, weekday_of(day)]

    def first_from(self, day: Moments) -> Moments:
        """The first of the site's working days, from that one on, when the truck leaves."""
        working = np.isin(range(7), list(day_numbers(self.settings.working_days) or ALL_WEEK))
        both = self._leaves & working
        possible = np.where(both.any(axis=1, keepdims=True), both, self._leaves)
        waits = np.array([np.roll(possible, -weekday, 1).argmax(1) for weekday in range(7)])
        return day + waits[weekday_of(day), self.truck]

    def departure_on(self, date: Moments) -> Moments:
        """One of the truck's departures on that calendar date, or its first where that is NaN."""
        firsts = to_wall([*map(_first, self.weeks), math.nan], self.settings.time_zone)
        clocks = np.repeat(firsts[:, None], 7, axis=1)
        for truck, week in enumerate(self.weeks):
            if goes_by_weekday(week) and not math.isnan(firsts[truck]):
                clocks[truck] = [_on_the_calendar(week, day, self.start) for day in range(7)]
        on_date = date * DAY + ahead(clocks[self.truck, weekday_of(date)], 0)
        return np.where(np.isnan(on_date), firsts[self.truck], on_date)

    @cached_property
    def _last(self) -> Moments:
        table = np.full((len(self.weeks) + 1, 7), np.nan)
        for truck, week in enumerate(self.weeks):
            for weekday, runs in enumerate(week):
                times = ahead(np.array([run.departure for run in runs], float), self.start)
                table[truck, weekday] = np.fmax.reduce(times, initial=np.nan)
        return table

    @cached_property
    def _leaves(self) -> Mask:
        """A truck that the timetable gives no departure may leave any day."""
        leaves = ~np.isnan(self._last)
        return leaves | ~leaves.any(axis=1, keepdims=True)


def _first(week: Week) -> float:
    return next((r.departure for runs in week for r in runs if not math.isnan(r.departure)), np.nan)


def _on_the_calendar(week: Week, weekday: int, start: int) -> float:
    """A clock time in that weekday's shift, or the earlier shift's if only that has the truck
    leave on this date.
    """
    if not any(not 0 < run.departure % DAY <= start for run in week[weekday]):
        for run in week[weekday - 1]:
            if 0 < run.departure % DAY <= start:
                return run.departure
    return start + 1
