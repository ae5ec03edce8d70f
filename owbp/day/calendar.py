"""The site's calendar and clock: what time it is there, and on which days it picks."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import DAY, EPOCH, Moments, date_of, day_number, seconds_of, to_wall
from owbp.day.waves import UNDATED, ahead
from owbp.settings import Settings, day_numbers
from owbp.weekdays import ALL_WEEK, Days


def site_moment(settings: Settings, timestamp: float | None = None) -> float:
    """A Unix time, by default now, on the site's time line: the server's, without a zone."""
    timestamp = time.time() if timestamp is None else timestamp
    if settings.time_zone:
        return timestamp
    return (dt.datetime.fromtimestamp(timestamp) - EPOCH).total_seconds()


def unix_time(settings: Settings, moment: float) -> float:
    """The inverse of `site_moment`."""
    if settings.time_zone:
        return float(moment)
    return (EPOCH + dt.timedelta(seconds=float(moment))).timestamp()


def site_clock(settings: Settings, timestamp: float | None = None) -> dt.datetime:
    """The date and time that the site's clocks show at a Unix time, by default now."""
    wall = to_wall(site_moment(settings, timestamp), settings.time_zone)[0]
    return EPOCH + dt.timedelta(seconds=wall)


def current_date(settings: Settings, timestamp: float | None = None) -> dt.date:
    """The date whose opening hours are running or come next, even if the site is closed then."""
    wall = to_wall(site_moment(settings, timestamp), settings.time_zone)[0]
    return date_of((wall - Calendar.of(settings).closing(0)) // DAY + 1)


def coming_date(settings: Settings, timestamp: float | None = None) -> dt.date:
    """The working day that is running, or else the next."""
    return date_of(Calendar.of(settings).open_from(day_number(current_date(settings, timestamp))))


def date_of_leaving(wall: ArrayLike) -> Moments:
    """The day number of a departure's date. Midnight is the end of a date."""
    return np.ceil(np.divide(wall, DAY)) - 1


def for_each(function: Callable[..., float], *columns: ArrayLike) -> Moments:
    """Per row, the function of its whole numbers in these columns, or NaN if one of them is.

    It is called once for all rows that are alike.
    """
    given = np.broadcast_arrays(*(np.array(column, float, ndmin=1) for column in columns))
    known, kind = np.isfinite(sum(given)), np.zeros(1, np.int64)
    for column in given:
        codes, values = pd.factorize(column[known])
        kind = kind * len(values) + codes
    kind, kinds = pd.factorize(kind)
    example = np.zeros(len(kinds), np.int64)
    example[kind] = np.flatnonzero(known)
    rows = zip(*(column[example].astype(np.int64).tolist() for column in given), strict=True)
    result = np.full(len(known), np.nan)
    result[known] = np.array([function(*row) for row in rows], float)[kind]
    return result


@dataclass(frozen=True)
class Calendar:
    """Days are day numbers, and a *wall* is a date and time as the site's clocks show it."""

    opens: int  # seconds after midnight
    length: int  # seconds until the last wave ends
    weekdays: Days
    closed: frozenset[int]
    also_open: frozenset[int] = frozenset({day_number(UNDATED)})  # and those chosen to work on
    turn: int = 0  # the weekday of `UNDATED`, where that stands for a typical day

    @classmethod
    def of(cls, settings: Settings) -> "Calendar":
        opens = seconds_of(settings.day_start or "00:00")
        length = int(ahead(seconds_of(settings.day_end), opens)) if settings.day_end else DAY
        length -= length % (60 * settings.wave_minutes)
        weekdays = day_numbers(settings.working_days) or ALL_WEEK
        return cls(opens, length, weekdays, frozenset(map(day_number, settings.closed)))

    def open_on(self, *dates: dt.date) -> "Calendar":
        return replace(self, also_open=self.also_open.union(map(day_number, dates)))

    @property
    def has_closed_days(self) -> bool:
        return bool(self.closed) or self.weekdays != ALL_WEEK

    def weekday(self, day: int) -> int:
        """From 0 for Monday."""
        return (day + 3 + self.turn) % 7

    def is_holiday(self, day: int) -> bool:
        return day in self.closed and day not in self.also_open

    def is_open(self, day: int) -> bool:
        is_usual = self.weekday(day) in self.weekdays and day not in self.closed
        return is_usual or day in self.also_open

    def open_from(self, day: int, step: int = 1) -> int:
        """That day if the site picks then, or else the next on which it does."""
        while not self.is_open(day):
            day += step
        return day

    def open_until(self, day: int) -> int:
        """That day if the site picks then, or else the last on which it did."""
        return self.open_from(day, -1)

    def days_before(self, day: int, working_days: int) -> int:
        for _ in range(working_days):
            day = self.open_until(day - 1)
        return day

    def day_of(self, wall: ArrayLike) -> Moments:
        """The day that a departure falls in: the one that opens before it, by at most 24 hours."""
        return np.ceil(np.subtract(wall, self.opens) / DAY) - 1

    def opening(self, day: ArrayLike) -> Moments:
        return np.multiply(day, DAY) + self.opens

    def closing(self, day: ArrayLike) -> Moments:
        return self.opening(day) + self.length

    def leaving_day(self, wall: Moments) -> Moments:
        """The day that a departure falls in, or its own date in the night after closing."""
        day = self.day_of(wall)
        return np.where(wall <= self.closing(day), day, date_of_leaving(wall))

    def picking_day(self, wall: Moments, day_before: ArrayLike = False) -> Moments:
        """The last working day that opens before a departure, or before the day that it leaves."""
        last = np.where(day_before, self.leaving_day(wall) - 1, self.day_of(wall))
        return for_each(self.open_until, last)
