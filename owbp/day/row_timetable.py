"""The timetable applied to rows: the run that each takes on a given day, and that run's times."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, Moments
from owbp.day.calendar import Calendar, date_of_leaving, for_each
from owbp.day.timetable import Leaving, Runs, Timetable
from owbp.day.waves import ahead
from owbp.orders import name_key
from owbp.solver import Ints, Mask

MOST_STEPS = 60  # departures by which a row can move on
LONGEST_WAY = 120  # days before a delivery in which its truck is looked for
_NUMBERS = (
    "departure",
    "cutoff",
    "cutoff_days_before",
    "pick_day_before",
    "loading_minutes",
    "dock",
)
Columns = dict[str, Moments]


class Placed(NamedTuple):
    """Each has an entry per row. Times are walls, NaN where nothing gives one."""

    day: Moments  # that its departure falls in
    picking_day: Moments
    departure: Moments
    cutoff: Moments
    horizon: Moments  # a clock time without a date is the last such time up to this
    picking_ends: Moments  # infinite, unless it is picked on an earlier day than it leaves
    run: Columns  # what the timetable says
    own: Moments  # its departure by the orders alone
    undecided: Mask  # its truck has several runs, and nothing tells which is meant

    @property
    def facts(self) -> dict[str, np.ndarray]:
        """The `FACTS` of each row's truck."""
        no_dock = self.run["dock"] == 0
        return {
            "loading": self.run["loading_minutes"],
            "holds_dock": ~no_dock,
            "counter": no_dock & np.isnan(self.run["departure"]),
        }


@dataclass(frozen=True, eq=False)
class RowTimetable:
    """The rows' times are walls, clock times or NaN. A `day` has a day number per row."""

    timetable: Timetable
    truck: pd.Categorical
    departure: Moments
    cutoff: Moments
    entered: Moments
    first_stop: bool = False  # the departures are of a tour's stops, and it leaves at the first
    waits_until: Callable[[Placed], Moments | float] = lambda placed: np.nan  # a wall, or NaN

    @property
    def calendar(self) -> Calendar:
        return self.timetable.calendar

    @cached_property
    def keys(self) -> list[str]:
        """Of the trucks, and last one that the timetable does not have."""
        return [*map(name_key, self.truck.categories), ""]

    @cached_property
    def _dependent(self) -> Ints:
        """Per row, its truck's place in `keys`, or the last if it has its own departure."""
        return np.where(np.isnan(self.departure), self.truck.codes, -1)

    def _ask(self, question: Callable[[str, int], float], day: Moments) -> Moments:
        return for_each(lambda truck, day: question(self.keys[truck], day), self._dependent, day)

    def _last(self, truck: str, day: int) -> float:
        opens, runs = self.calendar.opens, self.timetable.runs(truck, day)
        times = (DAY - (opens - run.departure) % DAY for run in runs if run.departure is not None)
        return max(times, default=math.nan)

    def last_on(self, day: Moments) -> Moments:
        """The truck's last departure, in seconds after the day's start, or NaN."""
        return self._ask(self._last, day)

    def last_of_any_on(self, day: Moments) -> Moments:
        return for_each(lambda d: np.nanmax([0, *(self._last(key, d) for key in self.keys)]), day)

    def names(self, day: Moments) -> Mask:
        """Whether the timetable names that weekday for a departure of the truck."""
        leaving = self.timetable.leaving
        return self._ask(lambda *on: any(run.weekdays for run in leaving(*on)), day) == 1

    def first_from(self, day: Moments) -> Moments:
        """The first day from that one on which the truck leaves, or else the site is open."""
        return self._ask(self.timetable.first_from, day)

    def unless_leaving(self, day: Moments) -> Moments:
        """That day, or the truck's next if the timetable has it leaving on others only."""
        is_listed = np.array([key in self.timetable.with_departures for key in self.keys])
        return np.where(is_listed[self._dependent], self.first_from(day), day)

    def departure_on(self, date: Moments) -> Moments:
        """A time in the day of the truck's run on that date. Without a date, its first time."""
        entries, opens = self.timetable.entries, self.calendar.opens
        times = ([e.departure for e in entries.get(key, ())] for key in self.keys)
        firsts = np.array([next((t for t in own if t is not None), None) for own in times], float)

        def is_at_night(truck: str, day: int) -> list[bool]:
            runs = self.timetable.runs(truck, day)
            return [0 < run.departure % DAY <= opens for run in runs if run.departure is not None]

        def is_of_the_eve(truck: str, date: int) -> bool:
            return all(is_at_night(truck, date)) and any(is_at_night(truck, date - 1))

        first = firsts[self._dependent]
        on_date = self.calendar.opening(date - self._ask(is_of_the_eve, date)) + 1
        return np.where(np.isnan(on_date + first), first, on_date)

    def to_arrive_on(self, date: Moments) -> Moments:
        """The day of the last run that delivers by that date. Without `lead_days`, that date."""
        timetable, calendar = self.timetable, self.calendar

        def last_run(truck: int, delivery: int, has_own: bool, own_is_at_night: bool) -> int:
            key = self.keys[truck]
            if all(entry.lead_days is None for entry in timetable.entries.get(key, ())):
                return delivery
            is_listed = key in timetable.with_departures and not has_own
            for day in range(delivery, delivery - LONGEST_WAY, -1):
                usual = timetable.runs(key, day) or [Leaving(key)]
                for run in timetable.leaving(key, day) if is_listed else usual:
                    clock = run.departure
                    at_night = own_is_at_night if clock is None else 0 < clock <= calendar.opens
                    if day + at_night <= calendar.days_before(delivery, int(run.lead_days or 0)):
                        return day
            return delivery

        own = self.departure
        at_night = (own > 0) & (own <= calendar.opens)
        return for_each(last_run, self.truck.codes, date, ~np.isnan(own), at_night)

    def place(self, day: Moments) -> Placed:
        """Each row on a run of that day, whose times go before its own."""
        own = self._on_day(self.departure, day)
        if self.first_stop:
            tours = [self.truck.codes, self.calendar.day_of(own)]
            first = pd.Series(own).groupby(tours, dropna=False).transform("min")
            own = np.where(np.isnan(own), np.nan, first)
        choices, choice = self._choices(day)
        run = np.cumsum([0, *map(len, choices)])[choice]
        undecided = np.zeros(len(day), bool)
        several = np.flatnonzero(np.array([len(runs) > 1 for runs in choices])[choice])
        for number, rows in pd.Series(several).groupby(choice[several]):
            chosen = self._choose(choices[number], day[rows], own[rows], self.entered[rows])
            run[rows] += chosen.clip(0)
            undecided[rows] = chosen < 0
        table = _columns(tuple(run for runs in choices for run in runs))
        placed = self._timed({name: of[run] for name, of in table.items()}, day, own, self.cutoff)
        return placed._replace(undecided=undecided)

    def moved_on(self, placed: Placed, misses: Callable[[Placed], Mask]) -> Placed:
        """With the rows that miss their run on the first that they do not."""
        for _ in range(MOST_STEPS):
            if not (missed := misses(placed)).any():
                break
            placed = self.place(np.where(missed, self.first_from(placed.day + 1), placed.day))
        return placed

    def listed_on(self, placed: Placed) -> Moments:
        """The picking day, or a later one before the departure for a row that came too late for
        that day, or must wait until it has closed.
        """
        ready = np.fmax(self.entered, self.waits_until(placed))
        late = np.where(ready > placed.picking_ends, np.minimum(ready, placed.departure), np.nan)
        opens = for_each(self.calendar.open_from, (late - self.calendar.closing(0)) // DAY + 1)
        return np.where(opens <= placed.day, opens, placed.picking_day)

    def _choices(self, day: Moments) -> tuple[list[Runs], Ints]:
        """The different sets of runs that rows can take, and each row's position among them."""
        timetable = self.timetable
        found: dict[Runs, int] = {(Leaving(""),): 0}

        def position(truck: int, day: int, has_own: bool) -> int:
            key = self.keys[truck]
            runs = timetable.runs(key, day)
            if len(runs) > 1 and not has_own and timetable.calendar.has_closed_days:
                runs = timetable.leaving(key, day) or runs
            return found.setdefault(runs, len(found)) if runs else 0

        choice = for_each(position, self.truck.codes, day, ~np.isnan(self.departure))
        return list(found), np.nan_to_num(choice).astype(np.int64)

    def _on_day(self, times: Moments, day: Moments) -> Moments:
        opens = self.calendar.opens
        return np.where(times >= DATED, times, self.calendar.opening(day) + ahead(times, opens))

    def _timed(self, run: Columns, day: Moments, own: Moments, cutoff: Moments) -> Placed:
        calendar = self.calendar
        wall = np.where(np.isnan(run["departure"]), own, self._on_day(run["departure"], day))
        day = calendar.day_of(wall)
        picking = calendar.picking_day(wall, run["pick_day_before"] == 1)
        horizon = np.minimum(wall, calendar.opening(picking + 1))
        cutoff = np.where(np.isnan(run["cutoff"]), cutoff, run["cutoff"])
        earlier = np.where(run["cutoff_days_before"] > 0, run["cutoff_days_before"], np.nan)
        closes = for_each(calendar.days_before, date_of_leaving(wall), earlier) * DAY + cutoff
        cutoff = np.where(np.isnan(closes) | (cutoff >= DATED), up_to(horizon, cutoff), closes)
        ends = np.where(picking < day, calendar.closing(picking), np.inf)
        return Placed(day, picking, wall, cutoff, horizon, ends, run, own, np.zeros(len(day), bool))

    def _choose(self, runs: Runs, day: Moments, own: Moments, entered: Moments) -> Ints:
        """The run nearest a row's own departure, else the first that its entry catches, else -1."""
        table, rows = _columns(runs), len(day)
        each = {name: of.repeat(rows) for name, of in table.items()}
        day, tiled = np.tile(day, len(runs)), np.tile(own, len(runs))
        options = self._timed(each, day, tiled, np.full(len(day), np.nan))
        leaves = options.departure.reshape(-1, rows)
        nearest = np.nan_to_num(np.abs(leaves - own)).argmin(axis=0)

        closes = np.where(np.isnan(options.cutoff), options.departure, options.cutoff)
        closes = np.minimum(closes, options.picking_ends).reshape(-1, rows)
        wait = np.where(entered < DATED, (closes - entered) % DAY, closes - entered)
        first_met = np.where(wait >= 0, wait, np.inf).argmin(axis=0)
        caught = np.where((wait >= 0).any(axis=0), first_met, leaves.argmax(axis=0))
        return np.where(np.isnan(own), np.where(np.isnan(entered), -1, caught), nearest)


def up_to(horizon: Moments, times: Moments) -> Moments:
    """As walls: a clock time without a date is the last such time at or before the horizon."""
    return np.where(times < DATED, horizon - (horizon - times) % DAY, times)


def _columns(runs: Runs) -> Columns:
    return {name: np.array([getattr(run, name) for run in runs], float) for name in _NUMBERS}
