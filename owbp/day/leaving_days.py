"""For each row of the orders: the working day on which its truck leaves."""

import datetime as dt
import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import (
    DATED,
    DAY,
    WEEKDAYS,
    Moments,
    date_of,
    date_text,
    day_number,
    seconds_of,
    to_wall,
)
from owbp.day.row_timetable import RowTimetable, weekday_of
from owbp.day.timetable import Week, goes_by_weekday
from owbp.day.waves import UNDATED, ahead
from owbp.errors import InputError
from owbp.settings import Settings
from owbp.solver import Mask
from owbp.weekdays import Days
from owbp.words import listing

WEEKEND = (5, 6)
WORKING_WEEK = 5  # a timetable that names this many days shows on which the site is closed


def day_of(wall: Moments, start: int) -> Moments:
    """A departure belongs to the day that starts before it, by at most 24 hours."""
    return np.ceil((wall - start) / DAY) - 1


def may_be_closed(date: dt.date, named_days: Days, settings: Settings) -> bool:
    """Whether it is in a weekend of which neither the settings nor the timetable speak."""
    return date.weekday() in set(WEEKEND) - named_days and not settings.working_days


def weekend_guess(date: dt.date) -> str:
    return (
        f"The departures have no date, so {date_text(date)} is a guess. If the site is closed"
        " then, choose another date, or name its working days in the settings."
    )


@dataclass(eq=False)
class LeavingDays:
    """Days are day numbers. `of_rows` and `in_history` fill in `warnings` and `guess`."""

    lines: pd.DataFrame
    weeks: dict[str, Week]
    named_days: Days  # by the timetable, also for trucks without orders
    settings: Settings
    warnings: list[str] = field(default_factory=list)
    guess: dt.date | None = None  # the day for the rows, if none of them gives one

    def of_rows(self, date: dt.date | None, today: dt.date) -> Moments:
        """Rows without a date go to `date`, or to the day that the file suggests.

        If it suggests none and the weekday matters, that is `today`. A truck that does not leave
        on its rows' day takes them along the next time.
        """
        day, undated = self._given.copy(), self._undated
        if undated.any():
            day[undated] = day_number(date) if date else self._one_day(today)
            if date:  # what was entered after the chosen day cannot be meant for it
                day = np.fmax(day, day_of(self._hints, self._start))
        return self._next_departure(day)

    def in_history(self) -> Moments:
        """Each row without a date goes to its truck's next departure after it was entered."""
        undated, first = self._undated, self._first_chance
        if np.isnan(self._hints[undated]).any():
            raise InputError(
                "Some rows have no date, so they cannot be given a weekday. Export the history with"
                " the date of each departure or order."
            )
        day = self._timetable.first_from(
            np.where(np.isnan(first), day_of(self._hints, self._start), first)
        )
        if not self.settings.working_days:
            taking_orders = _taking_orders(day, day_of(self._hints + 1, self._start))
            day = np.where(self._timetable.names(day), day, taking_orders)
        return self._next_departure(np.where(undated, day, self._given))

    @property
    def lacks_dates(self) -> bool:
        return bool(self._undated.any() and np.isnan(self._given).all())

    @cached_property
    def _start(self) -> int:
        assert self.settings.day_start
        return seconds_of(self.settings.day_start)

    def _wall(self, moments: ArrayLike) -> Moments:
        return to_wall(moments, self.settings.time_zone)

    @cached_property
    def _own(self) -> Moments:
        return self._wall(self.lines.departure)

    @cached_property
    def _timetable(self) -> RowTimetable:
        place = pd.Index(list(self.weeks), object).get_indexer(self.lines.truck.cat.categories)
        truck = np.where(np.isnan(self._own), place[self.lines.truck.cat.codes], -1)
        return RowTimetable(tuple(self.weeks.values()), truck, self._start, self.settings)

    @cached_property
    def _rough(self) -> Moments:
        """Per row, one of its truck's departures, dated if the row or the timetable has a date."""
        listed = self._timetable.departure_on(self.lines.date.to_numpy())
        return np.where(np.isnan(self._own), listed, self._own)

    @cached_property
    def _given(self) -> Moments:
        day = np.where(self._rough >= DATED, day_of(self._rough, self._start), np.nan)
        return np.where(self._rough < DATED, self.lines.for_day, day)

    @cached_property
    def _undated(self) -> Mask:
        return (self._rough < DATED) & np.isnan(self._given)

    @cached_property
    def _hints(self) -> Moments:
        """Per row without a date: when it was entered, or else its cut-off, if that has a date."""
        entered = self._wall(self.lines.entered)
        hints = np.where(entered >= DATED, entered, self._wall(self.lines.cutoff))
        if not (hints % DAY > 0).any():  # dates without times are those of the working day
            hints = np.where(hints >= DATED, hints + self._start + 1, hints)
        return np.where(self._undated & (hints >= DATED), hints, np.nan)

    @cached_property
    def _first_chance(self) -> Moments:
        """The day of the row's hint, or the next if its truck had left by then.

        NaN if its truck does not leave on that day, and others still do.
        """
        day = day_of(self._hints, self._start)
        since = self._hints - day * DAY - self._start
        own = ahead(self._own, self._start)
        leaves = np.where(np.isnan(own), self._timetable.last_on(day), own)
        is_over = since > self._timetable.last_of_any_on(day)
        return np.where(
            np.isnan(leaves), np.where(is_over, day + 1, np.nan), day + (since > leaves)
        )

    def _next_departure(self, day: Moments) -> Moments:
        waits = ~self._timetable.leaves_on(day) & ~np.isnan(day)
        if not waits.any():
            return day
        later = np.where(waits, self._timetable.first_from(day), day)
        moved = pd.DataFrame({"truck": self.lines.truck, "to": later, "day": day})[waits]
        named = dict.fromkeys(
            f"{truck} ({WEEKDAYS[weekday_of(to)]}, not {WEEKDAYS[weekday_of(own)]})"
            for truck, to, own in moved.drop_duplicates().itertuples(index=False)
        )
        self.warnings.append(
            "Some trucks do not leave on their rows' day, so those wait for the next departure in"
            f" the timetable: {listing(named)}."
        )
        return later

    def _busiest(self, days: Moments) -> float:
        lines = pd.Series(self.lines.lines.to_numpy()).groupby(days).sum()
        return lines.idxmax() if len(lines) else -math.inf

    def _one_day(self, today: dt.date) -> float:
        """The day for departures without a date. Open orders may be from earlier days."""
        if not self.lacks_dates:
            self.warnings.append(
                "Departures that have no date were taken to be on the day planned."
            )
            return self._busiest(self._given)
        if not np.isnan(self._hints).all():
            self.guess = self._by_the_orders()
        elif any(map(goes_by_weekday, self.weeks.values())):
            self.guess = self._first_with_a_truck(day_number(today))
            self.warnings.append(
                "No departure has a date, and the timetable goes by weekday."
                f" {date_text(self.guess)} is a guess: choose another date if the orders are not"
                " for that day."
            )
        return day_number(self.guess or UNDATED)

    def _first_with_a_truck(self, day: float) -> dt.date:
        return date_of(
            self._timetable.first_from(np.full(len(self.lines), day))[self._undated].min()
        )

    def _by_the_orders(self) -> dt.date:
        hints = self._hints
        if (days := len(dates := np.unique(hints[hints > 0] // DAY))) > 2:
            self.warnings.append(
                f"The orders were entered on {days} days. As the departures have no date, all of"
                " them are planned on one day."
            )
        latest = day_of(np.nanquantile(hints, [0.95]), self._start)[0]
        date = self._first_with_a_truck(max(self._busiest(self._first_chance), latest))
        if not may_be_closed(date, self.named_days, self.settings):
            return date
        if len(self.named_days) >= WORKING_WEEK and day_number(date) not in dates:
            wait = min((day - date.weekday()) % 7 for day in self.named_days)
            return self._first_with_a_truck(day_number(date) + wait)
        self.warnings.append(weekend_guess(date))
        return date


def _taking_orders(day: Moments, entered_on: Moments) -> Moments:
    """An order of Friday evening leaves on Monday, if Saturday takes no orders of its own."""
    days = np.unique(day[~np.isnan(day)])
    working = np.unique(day[entered_on == day])
    if 2 * len(working) < len(days):  # this site orders a day ahead
        return day
    following = np.append(working, np.nan)[np.searchsorted(working, day)]
    return np.where(np.isnan(following), day, following)
