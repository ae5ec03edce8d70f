"""The site's current time, and moving a day to another date."""

import datetime as dt
import time
from dataclasses import replace

import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import DAY, EPOCH, Moments, date_of, day_number, from_wall, seconds_of, to_wall
from owbp.planning import UNDATED, Day, Workday
from owbp.settings import Settings


def site_moment(settings: Settings, timestamp: float | None = None) -> float:
    """A Unix time, by default now, on the site's time line: the server's, without a zone."""
    timestamp = time.time() if timestamp is None else timestamp
    if settings.time_zone:
        return timestamp
    return (dt.datetime.fromtimestamp(timestamp) - EPOCH).total_seconds()


def current_date(workday: Workday, now: float) -> dt.date:
    """The date of the day with these opening hours that is running, or else starts next."""
    wall = workday.day.wall(now)[0] - seconds_of(workday.day.edge_clocks[0])
    return date_of(wall // DAY + (wall % DAY >= workday.day.edges[-1] - workday.day.edges[0]))


def on_date(workday: Workday, date: dt.date) -> Workday:
    """The same clock times on another date."""
    if date == workday.day.date:
        return workday
    zone, days = (
        workday.settings.time_zone,
        day_number(date) - day_number(workday.day.date or UNDATED),
    )

    def moved(moments: ArrayLike) -> Moments:
        return from_wall(to_wall(moments, zone) + days * DAY, zone)

    def table(old: pd.DataFrame, *times: str) -> pd.DataFrame:
        return old.assign(**{name: moved(old[name]) for name in times})

    return replace(
        workday,
        day=Day.of(date, workday.settings),
        trucks=table(workday.trucks, "departure", "release", "cutoff"),
        sets=table(workday.sets, "release"),
        origin=replace(
            workday.origin, rows=table(workday.origin.rows, "entered", "really_entered")
        ),
        as_of=moved(workday.as_of)[0],
    )
