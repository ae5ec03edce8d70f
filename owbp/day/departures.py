"""For each row of the orders: when its truck leaves, and on which day it is picked."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, Moments, clock_of, date_of, from_wall, to_wall
from owbp.day.calendar import current_date
from owbp.day.freshness import Freshness
from owbp.day.leaving_days import LeavingDays
from owbp.day.row_timetable import Placed, RowTimetable, up_to
from owbp.day.timetable import Timetable, entries_in, is_after_midnight
from owbp.errors import Question
from owbp.notes import Rank, Topic, note
from owbp.orders import NOT_IN_TIMETABLE, Orders, left_out_rows, name_key
from owbp.settings import Settings
from owbp.weekdays import Days, days_text
from owbp.words import count, listing


class Departures(NamedTuple):
    """`lines` are those of the orders that have a departure, with all times dated.

    They also have the `day` on which they are picked, their truck's facts as in `Truck`, and
    whether they came `late`, after the cut-off of the run that the timetable gave them.
    """

    lines: pd.DataFrame
    left_out: pd.DataFrame
    unscheduled: tuple[str, ...]
    warnings: list[str]
    lacks_dates: bool  # no row says on which day it leaves
    guess: dt.date | None  # the day that they were then put on, unless one was chosen
    timetable: Timetable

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
    """Rows whose departure has no date are picked on `date`, or on the day that the file suggests.

    If it suggests none and the timetable varies, that is `today`, by default the clock's. In a
    `history` each goes to its truck's next departure after it was entered. The site is taken to be
    open on a `date` that is given.
    """
    today = today or current_date(settings)
    placed = _placed(orders, settings, date, history, today)
    runs = orders.timetable.itertuples()
    unclear = next((r for r in runs if is_after_midnight(r.departure, r.weekdays, settings)), None)
    if unclear and settings.file.weekday_of_shift is None:
        by_calendar = settings.changed({"file.weekday_of_shift": False})
        other, times = _placed(orders, by_calendar, date, history, today), ["departure", "cutoff"]
        if not placed.lines[times].equals(other.lines[times]):
            raise _which_night(unclear.truck, unclear.departure, unclear.weekdays)
    return placed


def _which_night(truck: str, departure: float, weekdays: Days) -> Question:
    return Question(
        f"In the timetable, {truck} leaves at {clock_of(departure)} on {days_text(weekdays)}. Is"
        " that the weekday on which it leaves, or that of the evening before?",
        {
            "The weekday on which it leaves": {"file.weekday_of_shift": False},
            "The weekday on which its shift began": {"file.weekday_of_shift": True},
        },
    )


def _placed(
    orders: Orders, settings: Settings, date: dt.date | None, history: bool, today: dt.date
) -> Departures:
    timetable = Timetable.of(settings, entries_in(orders.timetable, settings))
    is_typical, calendar, zone = False, timetable.calendar, settings.time_zone
    if date:
        timetable = replace(timetable, calendar=calendar.open_on(date))
    elif orders.weekday is not None:
        is_typical, calendar = True, replace(calendar, turn=orders.weekday)
        timetable = replace(timetable, calendar=calendar).standing_on(today)
    elif history:
        # Rows with a departure keep their own times from before an entry began. Others need it.
        untimed = orders.lines.truck[orders.lines.departure.isna()].unique()
        timetable = replace(timetable, reaching_back=frozenset(map(name_key, untimed)))
    lines = _without_end_of_day(orders.lines, timetable, zone)
    own, cutoff, entered = (to_wall(lines[n], zone) for n in ("departure", "cutoff", "entered"))
    not_before, freshness = to_wall(lines.not_before, zone), Freshness.of(settings)

    def waits_until(placed: Placed) -> Moments:
        fresh = freshness.first_end(placed, lines.zone, calendar)
        return np.fmax(up_to(placed.horizon, not_before), fresh)

    first_stop = settings.file.first_stop
    rows = RowTimetable(timetable, lines.truck.array, own, cutoff, entered, first_stop, waits_until)
    days = LeavingDays(lines, rows, settings)
    found = days.in_history() if history else days.of_rows(date, None if is_typical else today)

    def dated(times: pd.Series, walls: Moments, *, later: bool = True) -> Moments:
        """A row's own moment stays as it is, since a time on the clock can occur twice."""
        is_own = (times >= DATED) & (to_wall(times, zone) == walls)
        return np.where(
            is_own, times, from_wall(np.where(is_own, np.nan, walls), zone, later=later)
        )

    day, wall = rows.listed_on(found), found.departure
    placed = lines.assign(
        day=day,
        departure=dated(lines.departure, wall, later=False),
        cutoff=dated(lines.cutoff, found.cutoff),
        entered=dated(lines.entered, up_to(found.horizon, entered)),
        not_before=dated(lines.not_before, up_to(found.horizon, not_before)),
        picked=_during(lines.picked.to_numpy(), calendar.opening(day), zone),
        late=days.is_late(found),
        **found.facts,
    )
    undecided = found.undecided
    missing = np.isnan(wall) & ~undecided
    uses_timetable = bool(settings.timetable) or "departure" not in orders.headers
    return Departures(
        placed[~missing & ~undecided],
        pd.concat([_missing(orders, missing, uses_timetable), _undecided(orders, undecided)]),
        tuple(lines.truck[missing].unique().tolist()),
        [*days.warnings, *_overruled(lines, found.own, wall)],
        days.lacks_dates,
        days.guess,
        timetable,
    )


def _without_end_of_day(
    lines: pd.DataFrame, timetable: Timetable, zone: str | None
) -> pd.DataFrame:
    """With 23:59 as no time at all, if every departure is that and the timetable has the truck."""
    if not timetable.with_departures or lines.departure.isna().all():
        return lines
    walls = to_wall(lines.departure, zone)
    if (walls % DAY < DAY - 60).any():
        return lines
    is_listed = lines.truck.cat.categories.map(name_key).isin(timetable.with_departures)
    vague = is_listed[lines.truck.cat.codes] & ~np.isnan(walls)
    date = lines.date.mask(vague & (walls >= DATED), walls // DAY)
    return lines.assign(departure=lines.departure.mask(vague), date=date)


def _during(times: Moments, opens: Moments, zone: str | None) -> Moments:
    """A clock time without a date is in the 24 hours from the day's start."""
    undated = (times >= 0) & (times < DATED)
    wall = np.where(undated, opens + (times - opens) % DAY, np.nan)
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
        note(
            f"The file has an earlier departure than the timetable for {listing(named, 20)}. The"
            " timetable is used: correct it if the file is right.",
            Rank.URGENT,
            Topic.SETTINGS,
        )
    ]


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
