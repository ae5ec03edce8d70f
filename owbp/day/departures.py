"""For each row of the orders: on which day its truck leaves, and at what moment."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, Moments, clock_of, date_of, from_wall, seconds_of, to_wall
from owbp.day.calendar import current_date
from owbp.day.leaving_days import LeavingDays, day_of
from owbp.day.row_timetable import weekday_of
from owbp.day.timetable import (
    Leaving,
    Week,
    after_midnight,
    goes_by_weekday,
    named_days,
    weeks_by_truck,
)
from owbp.day.waves import ahead
from owbp.errors import Question
from owbp.orders import NOT_IN_TIMETABLE, Orders, left_out_rows
from owbp.settings import Settings
from owbp.weekdays import days_text
from owbp.words import count, listing


class Departures(NamedTuple):
    """`lines` are those of the orders that have a departure, all times dated, plus their `day`."""

    lines: pd.DataFrame
    left_out: pd.DataFrame
    unscheduled: tuple[str, ...]
    warnings: list[str]
    lacks_dates: bool  # no row says on which day it leaves
    guess: dt.date | None  # the day that they were then put on, unless one was chosen

    def lines_per_day(self) -> dict[dt.date, float]:
        return {date_of(day): n for day, n in self.lines.groupby("day").lines.sum().items()}


def find_departures(
    orders: Orders,
    settings: Settings,
    date: dt.date | None = None,
    *,
    history: bool = False,
    today: dt.date | None = None,
) -> Departures:
    """Rows whose departure has no date go to `date`, or to the day that the file suggests.

    If it suggests none and the weekday matters, that is `today`, by default the clock's. In a
    `history` each goes to its truck's next departure after it was entered.
    """
    today = today or current_date(settings)
    placed = _placed(orders, settings, date, history, today)
    unclear = after_midnight(orders.timetable, settings)
    if unclear and settings.file.weekday_of_shift is None:
        by_calendar = settings.changed({"file.weekday_of_shift": False})
        other, times = _placed(orders, by_calendar, date, history, today), ["departure", "cutoff"]
        if not placed.lines[times].equals(other.lines[times]):
            raise _which_night(*unclear[0])
    return placed


def _which_night(truck: str, run: Leaving) -> Question:
    return Question(
        f"In the timetable, {truck} leaves at {clock_of(run.departure)} on"
        f" {days_text(run.weekdays)}. Is that the weekday on which it leaves, or that of the"
        " evening before?",
        {
            "The weekday on which it leaves": {"file.weekday_of_shift": False},
            "The weekday on which its shift began": {"file.weekday_of_shift": True},
        },
    )


def _placed(
    orders: Orders, settings: Settings, date: dt.date | None, history: bool, today: dt.date
) -> Departures:
    assert settings.day_start
    start, zone = seconds_of(settings.day_start), settings.time_zone
    lines, weeks = orders.lines, weeks_by_truck(orders, settings)
    if orders.weekday is not None and not date:  # a typical day
        weeks = {truck: (week[orders.weekday],) * 7 for truck, week in weeks.items()}
    own, entered = to_wall(lines.departure, zone), to_wall(lines.entered, zone)
    days = LeavingDays(lines, weeks, named_days(orders, settings), settings)
    day = days.in_history() if history else days.of_rows(date, today)

    wall, cutoff = _on_day(own, day, start), lines.cutoff.to_numpy(copy=True)
    undecided, replaced = np.zeros(len(lines), bool), own < DATED
    if settings.file.first_stop:
        tours = pd.Series(wall).groupby([lines.truck.to_numpy(), day_of(wall, start)], dropna=False)
        wall, replaced = np.where(np.isnan(wall), np.nan, tours.transform("min")), ~np.isnan(wall)
    in_file = wall.copy()
    for rows, leavings in _with_their_runs(lines, weeks, day):
        walls = np.array([_on_day(to_wall(r.departure, zone), day[rows], start) for r in leavings])
        run = _choose_run(leavings, walls, wall[rows], entered[rows], zone)
        undecided[rows] = run < 0
        chosen = walls[run, np.arange(len(rows))]
        replaced[rows] |= ~np.isnan(chosen)
        wall[rows] = np.where(np.isnan(chosen), wall[rows], chosen)
        given = np.array([leaving.cutoff for leaving in leavings])[run]
        cutoff[rows] = np.where(np.isnan(given), cutoff[rows], given)

    placed = lines.assign(
        day=day_of(wall, start),
        departure=np.where(replaced, from_wall(wall, zone), lines.departure),
        cutoff=_before(cutoff, wall, zone),
        entered=_before(lines.entered.to_numpy(), wall, zone),
        picked=_during(lines.picked.to_numpy(), day_of(wall, start), start, zone),
    )
    missing = np.isnan(wall) & ~undecided
    uses_timetable = bool(settings.timetable) or "departure" not in orders.headers
    unscheduled = lines.truck[missing].unique().tolist()
    return Departures(
        placed[~missing & ~undecided],
        pd.concat([_missing(orders, missing, uses_timetable), _undecided(orders, undecided)]),
        tuple(unscheduled),
        [*days.warnings, *_overruled(lines, in_file, wall)],
        days.lacks_dates,
        days.guess,
    )


def _with_their_runs(
    lines: pd.DataFrame, weeks: dict[str, Week], day: Moments
) -> Iterator[tuple[np.ndarray, list[Leaving]]]:
    """The positions of rows, and what the timetable has for their truck on their day."""
    by_truck, weekday = lines.groupby("truck", observed=True).indices, weekday_of(day)
    for truck, week in weeks.items():
        rows = by_truck[truck]
        parts = [rows[weekday[rows] == d] for d in range(7)] if goes_by_weekday(week) else [rows]
        yield from (
            (own, runs) for own, runs in zip(parts, week, strict=False) if len(own) and runs
        )


def _on_day(times: Moments, day: Moments, start: int) -> Moments:
    return np.where(times >= DATED, times, day * DAY + start + ahead(times, start))


def _before(times: Moments, wall: Moments, zone: str | None) -> Moments:
    """A clock time without a date is the last such moment at or before the departure."""
    undated = times < DATED
    placed = from_wall(np.where(undated, wall - (wall - times) % DAY, np.nan), zone, later=True)
    return np.where(undated, placed, times)


def _during(times: Moments, day: Moments, start: int, zone: str | None) -> Moments:
    """A clock time without a date is in the 24 hours from the day's start."""
    undated = (times >= 0) & (times < DATED)
    wall = np.where(undated, day * DAY + start + (times - start) % DAY, np.nan)
    return np.where(undated, from_wall(wall, zone), times)


def _overruled(lines: pd.DataFrame, own: Moments, wall: Moments) -> list[str]:
    """The timetable wins, but a truck that really leaves earlier would be picked too late."""
    earlier = pd.DataFrame({"truck": lines.truck, "own": own, "wall": wall})[own < wall - 59]
    trucks = earlier.sort_values("own").drop_duplicates(["truck", "wall"])
    named = [
        f"{t} ({clock_of(o)}, not {clock_of(w)})" for t, o, w in trucks.itertuples(index=False)
    ]
    if not named:
        return []
    return [
        f"The file has an earlier departure than the timetable for {listing(named, 20)}. The"
        " timetable is used: correct it if the file is right."
    ]


def _choose_run(
    leavings: list[Leaving], walls: Moments, own: Moments, entered: Moments, zone: str | None
) -> np.ndarray:
    """The run nearest a row's own departure, else the first that its entry catches, else -1."""
    if len(leavings) == 1:
        return np.zeros(len(own), int)
    walls = np.where(np.isnan(walls), own, walls)
    cutoffs = to_wall([leaving.cutoff for leaving in leavings], zone)[:, None]
    closes = np.where(np.isnan(cutoffs), walls, _before(cutoffs + 0 * walls, walls, None))
    wait = np.where(entered < DATED, (closes - entered) % DAY, closes - entered)
    caught = np.where(wait >= 0, wait, 1e12 - walls).argmin(axis=0)  # too late: the last run
    nearest = np.nan_to_num(np.abs(walls - own)).argmin(axis=0)
    return np.where(np.isnan(own), np.where(np.isnan(entered), -1, caught), nearest)


def _missing(orders: Orders, missing: np.ndarray, uses_timetable: bool) -> pd.DataFrame:
    rows = orders.lines[missing].drop_duplicates("row")
    names = rows.truck.astype(str)
    timed = set(orders.lines.truck[~missing].unique())
    if uses_timetable or not timed or rows.date.notna().all():
        sizes = names.map(names.value_counts().map(lambda n: count(n, "row"))).astype(str)
        fault = (
            "truck " + names + " (" + sizes + ") has no departure time. Add it to the timetable."
        )
        return left_out_rows(rows.row, NOT_IN_TIMETABLE, fault=fault.to_numpy())
    fault = (
        "truck " + names + " has no departure here. Fill it in, or add the truck to the timetable."
    )
    column = orders.headers["departure"]
    return left_out_rows(rows.row, "no departure", column=column, fault=fault.to_numpy())


def _undecided(orders: Orders, undecided: np.ndarray) -> pd.DataFrame:
    rows = orders.lines[undecided].drop_duplicates("row")
    fault = (
        "truck " + rows.truck.astype(str) + " leaves more than once in the timetable, and this row"
        " has no time that tells which is meant. Give each departure a truck name of its own."
    )
    return left_out_rows(rows.row, "several departures", fault=fault.to_numpy())
