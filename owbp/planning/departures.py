"""For each row of the orders: on which day its truck leaves, and at what moment."""

import datetime as dt
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import (
    DATED,
    DAY,
    Moments,
    clock_of,
    date_of,
    day_number,
    from_wall,
    seconds_of,
    to_wall,
)
from owbp.errors import InputError
from owbp.orders import NOT_IN_TIMETABLE, Orders, left_out_rows
from owbp.planning.timetable import Leaving, runs_by_truck
from owbp.planning.waves import UNDATED, ahead
from owbp.settings import Settings
from owbp.words import count, listing


class Departures(NamedTuple):
    """`lines` are those of the orders that have a departure, all times dated, plus their `day`."""

    lines: pd.DataFrame
    left_out: pd.DataFrame
    unscheduled: tuple[str, ...]
    warnings: list[str]

    def lines_per_day(self) -> dict[dt.date, float]:
        return {date_of(day): n for day, n in self.lines.groupby("day").lines.sum().items()}


def find_departures(
    orders: Orders, settings: Settings, date: dt.date | None = None, *, history: bool = False
) -> Departures:
    """Rows whose departure has no date go to `date`, or to the day that the file suggests.

    In a `history` each goes to its truck's next departure after it was entered.
    """
    assert settings.day_start
    start, zone = seconds_of(settings.day_start), settings.time_zone
    lines, runs = orders.lines, runs_by_truck(orders, settings)
    by_truck = lines.groupby("truck", observed=True).indices
    own, entered = to_wall(lines.departure, zone), to_wall(lines.entered, zone)
    warnings: list[str] = []

    rough = own.copy()
    for truck, leavings in runs.items():
        rows = by_truck[truck]
        first = to_wall(leavings[0].departure, zone)[0]
        on_date = lines.date.to_numpy()[rows] * DAY + ahead(first, 0)
        rough[rows] = np.where(np.isnan(own[rows]), np.nan_to_num(on_date, nan=first), own[rows])
    day = np.where(rough >= DATED, _day_of(rough, start), np.nan)
    day = np.where(rough < DATED, lines.for_day, day)
    if (undated := (rough < DATED) & np.isnan(day)).any():
        hints = np.where(entered >= DATED, entered, to_wall(lines.cutoff, zone))
        if not (hints % DAY > 0).any():  # dates without times are those of the working day
            hints = np.where(hints >= DATED, hints + start + 1, hints)
        hints = np.where(undated & (hints >= DATED), hints, np.nan)
        next_day = _day_of(hints + ahead(rough, hints - 1) - 1, start)
        if history and np.isnan(next_day[undated]).any():
            raise InputError(
                "Some rows have no date, so they cannot be given a weekday. Export the history with"
                " the date of each departure or order."
            )
        if history:
            day[undated] = _working_days(next_day, hints, start)[undated]
        else:
            one_day = _one_day(day, hints, next_day, lines.lines.to_numpy(), start, warnings)
            day[undated] = day_number(date) if date else one_day
            if date:  # what was entered after the chosen day cannot be meant for it
                day = np.fmax(day, _day_of(hints, start))

    wall, cutoff = _on_day(own, day, start), lines.cutoff.to_numpy(copy=True)
    undecided, replaced = np.zeros(len(lines), bool), own < DATED
    if settings.file.first_stop:
        tours = pd.Series(wall).groupby(
            [lines.truck.to_numpy(), _day_of(wall, start)], dropna=False
        )
        wall, replaced = np.where(np.isnan(wall), np.nan, tours.transform("min")), ~np.isnan(wall)
    in_file = wall.copy()
    for truck, leavings in runs.items():
        rows = by_truck[truck]
        walls = np.array([_on_day(to_wall(r.departure, zone), day[rows], start) for r in leavings])
        run = _choose_run(leavings, walls, wall[rows], entered[rows], zone)
        undecided[rows] = run < 0
        chosen = walls[run, np.arange(len(rows))]
        replaced[rows] |= ~np.isnan(chosen)
        wall[rows] = np.where(np.isnan(chosen), wall[rows], chosen)
        given = np.array([leaving.cutoff for leaving in leavings])[run]
        cutoff[rows] = np.where(np.isnan(given), cutoff[rows], given)

    warnings += _overruled(lines, in_file, wall)
    placed = lines.assign(
        day=_day_of(wall, start),
        departure=np.where(replaced, from_wall(wall, zone), lines.departure),
        cutoff=_before(cutoff, wall, zone),
        entered=_before(lines.entered.to_numpy(), wall, zone),
        picked=_during(lines.picked.to_numpy(), _day_of(wall, start), start, zone),
    )
    missing = np.isnan(wall) & ~undecided
    uses_timetable = bool(settings.timetable) or "departure" not in orders.headers
    unscheduled = lines.truck[missing].unique().tolist()
    return Departures(
        placed[~missing & ~undecided],
        pd.concat([_missing(orders, missing, uses_timetable), _undecided(orders, undecided)]),
        tuple(unscheduled),
        warnings,
    )


def _day_of(wall: Moments, start: int) -> Moments:
    """A departure belongs to the day that starts before it, by at most 24 hours."""
    return np.ceil((wall - start) / DAY) - 1


def _working_days(day: Moments, entered: Moments, start: int) -> Moments:
    """An order of Friday evening leaves on Monday, if Saturday takes no orders of its own."""
    days = np.unique(day[~np.isnan(day)])
    working = np.unique(day[_day_of(entered + 1, start) == day])
    if 2 * len(working) < len(days):  # this site orders a day ahead
        return day
    following = np.append(working, np.nan)[np.searchsorted(working, day)]
    return np.where(np.isnan(following), day, following)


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


def _one_day(
    day: Moments, hints: Moments, next_day: Moments, lines: Moments, start: int, warnings: list[str]
) -> float:
    """The day for departures without a date. Open orders may have been entered on earlier days."""

    def busiest(days: Moments) -> float:
        return pd.Series(lines).groupby(days).sum().idxmax()

    if not np.isnan(day).all():
        warnings.append("Departures that have no date were taken to be on the day planned.")
        return busiest(day)
    if np.isnan(hints).all():
        return day_number(UNDATED)
    if (days := len(np.unique(hints[hints > 0] // DAY))) > 2:
        warnings.append(
            f"The orders were entered on {days} days. As the departures have no date, all of them"
            " are planned on one day."
        )
    return max(busiest(next_day), _day_of(np.nanquantile(hints, [0.95]), start)[0])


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
