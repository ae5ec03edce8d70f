"""For each row of the orders: the day on which its truck leaves, where the row does not say."""

import datetime as dt
import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, WEEKEND, Moments, date_of, date_text, day_number, to_wall
from owbp.day.calendar import Calendar
from owbp.day.progress import shows_picks
from owbp.day.row_timetable import Placed, RowTimetable
from owbp.day.timetable import Timetable
from owbp.day.waves import UNDATED, ahead
from owbp.errors import InputError
from owbp.notes import aside
from owbp.settings import Settings
from owbp.solver import Mask
from owbp.words import count, listing

DOUBTFUL_SHARE = 0.05  # of the rows
WORKING_WEEK = 5  # a timetable that names this many days shows on which the site is closed


def may_be_closed(date: dt.date, timetable: Timetable, settings: Settings) -> bool:
    """Whether it is in a weekend of which neither the settings nor the timetable speak."""
    return date.weekday() in WEEKEND - timetable.named_days and not settings.working_days


def weekend_guess(date: dt.date) -> str:
    return (
        f"The departures have no date, so {date_text(date)} is a guess. If the site is closed"
        " then, choose another date, or name its working days in the settings."
    )


@dataclass(eq=False)
class LeavingDays:
    """Days are day numbers. `of_rows` and `in_history` fill in `warnings` and `guess`."""

    lines: pd.DataFrame
    rows: RowTimetable  # of those lines
    settings: Settings
    warnings: list[str] = field(default_factory=list)
    guess: dt.date | None = None  # the day for the rows, if none of them gives one

    def of_rows(self, date: dt.date | None, today: dt.date | None) -> Placed:
        """Rows without a date are picked on `date`, or on the day that the file suggests.

        If it suggests none and the timetable varies, that is `today`, if there is one. A truck that
        does not leave on its rows' day takes them along the next time.
        """
        day, undated, rows = self._given.copy(), self._undated, self.rows
        if undated.any():
            day[undated] = day_number(date) if date else self._one_day(today)
            if date:  # what was entered after the chosen day cannot be meant for it
                day = np.fmax(day, self._calendar.day_of(self._hints))

        def is_for_a_later_run(placed: Placed) -> Mask:
            is_left_over = self._known_to_be_open & (rows.listed_on(placed) < day)
            was_in_time = self._hints <= placed.picking_ends
            return undated & (placed.picking_day < day) & (is_left_over | ~was_in_time)

        placed = rows.moved_on(rows.place(rows.unless_leaving(day)), is_for_a_later_run)
        self._say_who_waits(day, placed)
        if not self.settings.late_orders_wait:
            return placed
        if np.isnan(rows.departure).any() and not (rows.entered >= DATED).any():
            self.warnings.append(
                "Late orders cannot wait for the next truck, since the export does not give the"
                " date and time at which each was entered."
            )
        late = self.is_late(placed) & (placed.picking_day == day)
        if late.any():
            self.warnings.append(
                aside(
                    f"{count(self.lines.row[late].nunique(), 'row')} came after the cut-off, and"
                    f" will go with the next truck: {listing(self.lines.truck[late].unique())}."
                )
            )
        return rows.moved_on(placed, self.is_late)

    def in_history(self) -> Placed:
        """Each row without a date goes to its truck's next departure after it was entered."""
        undated, first, rows = self._undated, self._first_chance, self.rows
        if np.isnan(self._hints[undated]).any():
            raise InputError(
                "Some rows have no date, so they cannot be given a weekday. Export the history with"
                " the date of each departure or order."
            )
        day = rows.first_from(np.where(np.isnan(first), self._calendar.day_of(self._hints), first))
        if not self.settings.working_days:
            taking_orders = _taking_orders(day, self._calendar.day_of(self._hints + 1))
            day = np.where(rows.names(day), day, taking_orders)
        placed = rows.place(rows.unless_leaving(np.where(undated, day, self._given)))
        waits = self.settings.late_orders_wait
        return rows.moved_on(placed, lambda p: self._misses(p) | (waits & self.is_late(p)))

    def is_late(self, placed: Placed) -> Mask:
        """Per row: it has no departure, came after its run's cut-off, and is not picked for it."""
        was_picked = to_wall(self.lines.picked, self.settings.time_zone) <= placed.departure
        entered, has_none = self.rows.entered, np.isnan(self.rows.departure)
        return has_none & (entered > placed.cutoff) & ~was_picked

    def _misses(self, placed: Placed) -> Mask:
        """Per row without a date: its run takes no more orders, though it has not left."""
        is_firm = self.settings.late_orders_wait | (placed.run["cutoff_days_before"] > 0)
        closes = np.fmin(np.where(is_firm, placed.cutoff, np.nan), placed.picking_ends)
        return self._hints > closes

    @property
    def lacks_dates(self) -> bool:
        return bool(self._undated.any() and np.isnan(self._given).all())

    @property
    def _calendar(self) -> Calendar:
        return self.rows.calendar

    @property
    def _known_to_be_open(self) -> Mask:
        return self.lines.picked.isna().to_numpy() & shows_picks(self.settings)

    @cached_property
    def _rough(self) -> Moments:
        """Per row, one of its truck's departures, dated if the row or the timetable has a date."""
        own = self.rows.departure
        return np.where(np.isnan(own), self.rows.departure_on(self.lines.date.to_numpy()), own)

    @cached_property
    def _given(self) -> Moments:
        day = np.where(self._rough >= DATED, self._calendar.day_of(self._rough), np.nan)
        return np.where(self._rough < DATED, self.rows.to_arrive_on(self.lines.for_day), day)

    @cached_property
    def _undated(self) -> Mask:
        return (self._rough < DATED) & np.isnan(self._given)

    @cached_property
    def _hints(self) -> Moments:
        """Per row without a date: when it was entered, or else its cut-off, if that has a date."""
        hints = np.where(self.rows.entered >= DATED, self.rows.entered, self.rows.cutoff)
        if not (hints % DAY > 0).any():  # dates without times are those of the working day
            hints = np.where(hints >= DATED, hints + self._calendar.opens + 1, hints)
        return np.where(self._undated & (hints >= DATED), hints, np.nan)

    @cached_property
    def _first_chance(self) -> Moments:
        """The day of the row's hint, or the next if its truck had left by then.

        NaN if its truck does not leave on that day, and others still do.
        """
        day = self._calendar.day_of(self._hints)
        since = self._hints - self._calendar.opening(day)
        own = ahead(self.rows.departure, self._calendar.opens)
        leaves = np.where(np.isnan(own), self.rows.last_on(day), own)
        is_over = since > self.rows.last_of_any_on(day)
        return np.where(
            np.isnan(leaves), np.where(is_over, day + 1, np.nan), day + (since > leaves)
        )

    def _say_who_waits(self, day: Moments, placed: Placed) -> None:
        if not (waits := placed.picking_day > day).any():
            return
        moved = pd.DataFrame({"truck": self.lines.truck, "to": placed.picking_day, "day": day})
        named = dict.fromkeys(
            f"{truck} ({date_of(to):%A}, not {date_of(own):%A})"
            if to - own < 7
            else f"{truck} ({date_text(date_of(to))})"
            for truck, to, own in moved[waits].drop_duplicates().itertuples(index=False)
        )
        self.warnings.append(
            "Some trucks do not leave on their rows' day, so those wait for the next departure in"
            f" the timetable: {listing(named)}."
        )

    def _say_who_came_too_late(self, date: dt.date, nearest: Placed) -> None:
        """Many such rows suggest that the export is for the day after the one guessed."""
        missed = nearest.picking_day > day_number(date)
        if missed.mean() > DOUBTFUL_SHARE and not self.settings.late_orders_wait:
            self.warnings.append(
                f"The departures have no date, so {date_text(date)} is a guess."
                f" {count(self.lines.row[missed].nunique(), 'row')} came after that day's truck had"
                f" left: {listing(self.lines.truck[missed].unique())}. If the orders are for the"
                " next working day, choose that date."
            )

    def _busiest(self, days: Moments) -> float:
        lines = pd.Series(self.lines.lines.to_numpy()).groupby(days).sum()
        return lines.idxmax() if len(lines) else -math.inf

    def _one_day(self, today: dt.date | None) -> float:
        """The day on which rows without a date are picked. Open orders may be from earlier days."""
        if not self.lacks_dates:
            self.warnings.append(
                aside("Departures that have no date were taken to be on the day planned.")
            )
            return self._busiest(self.rows.place(self._given).picking_day)
        if not np.isnan(self._hints).all():
            self.guess = self._by_the_orders()
        elif today and self.rows.timetable.varies(self.rows.keys):
            self.guess = self._first_with_a_truck(day_number(today))
            self.warnings.append(
                "No departure has a date, and the timetable is not the same every day."
                f" {date_text(self.guess)} is a guess: choose another date if the orders are not"
                " for that day."
            )
        return day_number(self.guess or UNDATED)

    def _first_with_a_truck(self, day: float) -> dt.date:
        """The first day, from that one on, on which any truck of these rows is picked."""
        rows = self.rows
        first = rows.place(rows.first_from(np.where(self._undated, day, np.nan)))
        days = rows.moved_on(first, lambda placed: placed.picking_day < day).picking_day
        return date_of(np.nan_to_num(np.fmin.reduce(days), nan=day))

    def _by_the_orders(self) -> dt.date:
        hints, rows, first = self._hints, self.rows, self._first_chance
        if (days := len(dates := np.unique(hints[hints > 0] // DAY))) > 2:
            self.warnings.append(
                f"The orders were entered on {days} days. As the departures have no date, they are"
                " taken to be for one day."
            )
        nearest = rows.place(rows.first_from(first))
        caught = rows.moved_on(nearest, self._misses)
        is_another = (caught.day > nearest.day) | (caught.picking_day < first)
        busiest = self._busiest(np.where(is_another, caught.picking_day, first))
        latest = self._calendar.day_of(np.nanquantile(hints, [0.95]))[0]
        date, named_days = self._first_with_a_truck(max(busiest, latest)), rows.timetable.named_days
        if not may_be_closed(date, rows.timetable, self.settings):
            self._say_who_came_too_late(date, nearest)
            return date
        if len(named_days) >= WORKING_WEEK and day_number(date) not in dates:
            wait = min((day - date.weekday()) % 7 for day in named_days)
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
