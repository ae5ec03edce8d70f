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
from owbp.errors import InputError
from owbp.planning.timetable import Week, goes_by_weekday
from owbp.planning.waves import UNDATED, ahead
from owbp.settings import Settings, day_numbers
from owbp.solver import Ints, Mask
from owbp.weekdays import ALL_WEEK, Days
from owbp.words import listing

WEEKEND = (5, 6)
WORKING_WEEK = 5  # a timetable that names this many days shows on which the site is closed


def day_of(wall: Moments, start: int) -> Moments:
    """A departure belongs to the day that starts before it, by at most 24 hours."""
    return np.ceil((wall - start) / DAY) - 1


def weekday_of(day: ArrayLike) -> Ints:
    """From 0 for Monday, which is also what an unknown day gets."""
    return np.nan_to_num(np.add(day, 3) % 7).astype(np.int64)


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
        day = self._at_work(np.where(np.isnan(first), day_of(self._hints, self._start), first))
        if not self.settings.working_days:
            taking_orders = _taking_orders(day, day_of(self._hints + 1, self._start))
            day = np.where(self._named[self._truck, weekday_of(day)], day, taking_orders)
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
    def _truck(self) -> Ints:
        """Per row, its place in the tables by truck and weekday. The last is for the rows that do
        not depend on the timetable.
        """
        place = pd.Index(list(self.weeks), object).get_indexer(self.lines.truck.cat.categories)
        return np.where(np.isnan(self._own), place[self.lines.truck.cat.codes], -1)

    @cached_property
    def _last(self) -> Moments:
        """By truck and weekday: its last departure in seconds after the day's start, or NaN."""
        table = np.full((len(self.weeks) + 1, 7), np.nan)
        for truck, week in enumerate(self.weeks.values()):
            for weekday, runs in enumerate(week):
                times = ahead(np.array([run.departure for run in runs], float), self._start)
                table[truck, weekday] = np.fmax.reduce(times, initial=np.nan)
        return table

    @cached_property
    def _named(self) -> Mask:
        """By truck and weekday: the timetable names that day for a departure."""
        weeks = (*self.weeks.values(), ([],) * 7)
        named = [[any(run.weekdays for run in runs) for runs in week] for week in weeks]
        return np.array(named) & ~np.isnan(self._last)

    @cached_property
    def _leaves(self) -> Mask:
        """By truck and weekday. A truck that the timetable gives no departure may leave any day."""
        leaves = ~np.isnan(self._last)
        return leaves | ~leaves.any(axis=1, keepdims=True)

    @cached_property
    def _rough(self) -> Moments:
        """Per row, one of its truck's departures, dated if the row or the timetable has a date."""
        firsts = self._wall([_first(week) for week in self.weeks.values()] + [math.nan])
        clocks = np.repeat(firsts[:, None], 7, axis=1)
        for truck, week in enumerate(self.weeks.values()):
            if goes_by_weekday(week) and not math.isnan(firsts[truck]):
                clocks[truck] = [_on_the_calendar(week, day, self._start) for day in range(7)]
        date = self.lines.date.to_numpy()
        on_date = date * DAY + ahead(clocks[self._truck, weekday_of(date)], 0)
        listed = np.where(np.isnan(on_date), firsts[self._truck], on_date)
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
        since, weekday = self._hints - day * DAY - self._start, weekday_of(day)
        own = ahead(self._own, self._start)
        leaves = np.where(np.isnan(own), self._last[self._truck, weekday], own)
        is_over = since > np.fmax.reduce(self._last, axis=0, initial=0)[weekday]
        return np.where(
            np.isnan(leaves), np.where(is_over, day + 1, np.nan), day + (since > leaves)
        )

    def _at_work(self, day: Moments) -> Moments:
        """Per row, the first of the site's working days from that one on when its truck leaves."""
        working = np.isin(range(7), list(day_numbers(self.settings.working_days) or ALL_WEEK))
        both = self._leaves & working
        possible = np.where(both.any(axis=1, keepdims=True), both, self._leaves)
        waits = np.array([np.roll(possible, -weekday, 1).argmax(1) for weekday in range(7)])
        return day + waits[weekday_of(day), self._truck]

    def _next_departure(self, day: Moments) -> Moments:
        waits = ~self._leaves[self._truck, weekday_of(day)] & ~np.isnan(day)
        if not waits.any():
            return day
        later = np.where(waits, self._at_work(day), day)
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
                f"The file has no date, and the timetable goes by weekday. {date_text(self.guess)}"
                " is a guess: choose another date if the orders are not for that day."
            )
        return day_number(self.guess or UNDATED)

    def _first_with_a_truck(self, day: float) -> dt.date:
        return date_of(self._at_work(np.full(len(self.lines), day))[self._undated].min())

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


def _taking_orders(day: Moments, entered_on: Moments) -> Moments:
    """An order of Friday evening leaves on Monday, if Saturday takes no orders of its own."""
    days = np.unique(day[~np.isnan(day)])
    working = np.unique(day[entered_on == day])
    if 2 * len(working) < len(days):  # this site orders a day ahead
        return day
    following = np.append(working, np.nan)[np.searchsorted(working, day)]
    return np.where(np.isnan(following), day, following)
