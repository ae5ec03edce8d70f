"""The site's current time, and moving a day to another date."""

import datetime as dt
import time
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import DAY, EPOCH, WEEKDAYS, Moments, date_of, day_number, from_wall, to_wall
from owbp.day.timetable import goes_by_weekday, weeks_by_key
from owbp.day.waves import UNDATED, Day
from owbp.day.workday import Timing, Workday
from owbp.orders import SOMETIME, name_key
from owbp.settings import Settings
from owbp.words import listing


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


def current_date(day: Day, now: float) -> dt.date:
    """The date of the day with these opening hours that is running, or else starts next."""
    opens, closes = day.wall(day.edges[[0, -1]])
    wall = day.wall(now)[0] - opens % DAY
    return date_of(wall // DAY + (wall % DAY >= closes - opens))


def has_weekly_timetable(workday: Workday) -> bool:
    weeks = weeks_by_key(workday.origin.timetable, workday.settings)
    return any(map(goes_by_weekday, weeks.values()))


def other_weekday(workday: Workday, date: dt.date) -> list[str]:
    """A warning, if the timetable has other times on that date than on the workday's."""
    own = workday.day.weekday
    if own is None:
        return []
    weeks = weeks_by_key(workday.origin.timetable, workday.settings)
    trucks = [
        truck
        for truck in workday.trucks.name.unique()
        if (week := weeks.get(name_key(truck)))
        and goes_by_weekday((week[own], week[date.weekday()]))
    ]
    said = (
        f"These are the departures of a {WEEKDAYS[own]}. On a {date:%A} the timetable differs for"
        f" {listing(trucks)}."
    )
    return [said] if trucks else []


def on_date(workday: Workday, date: dt.date) -> Workday:
    """The same clock times on another date."""
    if date == workday.day.date:
        return workday
    zone, days = (
        workday.settings.time_zone,
        day_number(date) - day_number(workday.day.date or UNDATED),
    )

    def moved(moments: ArrayLike) -> Moments:
        wall = to_wall(moments, zone)
        return np.where(wall == SOMETIME, SOMETIME, from_wall(wall + days * DAY, zone))

    def table(old: pd.DataFrame, *times: str) -> pd.DataFrame:
        return old.assign(**{name: moved(old[name]) for name in times})

    return replace(
        workday,
        day=Day.of(date, workday.settings),
        trucks=table(workday.trucks, "departure", "release", "cutoff"),
        sets=table(workday.sets, "release", "given", "queued"),
        origin=replace(
            workday.origin, rows=table(workday.origin.rows, "entered", "really_entered", "picked")
        ),
        timing=workday.timing and Timing(*moved(workday.timing)),
    ).noting(*other_weekday(workday, date))
