"""Clock times and moments.

A moment is a number of seconds since 1970 on the site's time line: true instants where the site
has a time zone, so that a night on which the clocks change has its real length, and plain wall
clock readings where it has none. A value below `DATED` is a clock time without a date.
"""

import datetime as dt

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

HOUR = 3600
DAY = 86_400
DATED = 2 * DAY
EPOCH = dt.datetime(1970, 1, 1)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

Moments = NDArray[np.float64]


def seconds_of(clock: str) -> int:
    hours, minutes = clock.split(":")
    return int(hours) * 3600 + int(minutes) * 60


def clock_of(seconds: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(seconds % DAY // 60), 60))


def time_of(clock: str) -> dt.time:
    return dt.time.fromisoformat(clock[:5].replace("24:", "00:"))


def day_number(date: dt.date) -> int:
    return date.toordinal() - EPOCH.toordinal()


def date_of(number: float) -> dt.date:
    return EPOCH.date() + dt.timedelta(days=int(number))


def date_text(date: dt.date) -> str:
    return f"{date:%A} {date.day} {date:%B %Y}"


def stamps(seconds: ArrayLike) -> pd.DatetimeIndex:
    return pd.to_datetime(np.atleast_1d(np.asarray(seconds, float)), unit="s")


def _seconds(naive: pd.DatetimeIndex) -> Moments:
    return np.array((naive - EPOCH).total_seconds(), float)


def to_wall(moments: ArrayLike, zone: str | None) -> Moments:
    """What the site's clocks show at these moments. Clock times without a date stay as they are."""
    given = np.array(moments, float, ndmin=1)
    if zone is None:
        return given
    wall = _seconds(stamps(given).tz_localize("UTC").tz_convert(zone).tz_localize(None))
    return np.where(given < DATED, given, wall)


def from_wall(wall: ArrayLike, zone: str | None, *, later: bool = False) -> Moments:
    """The moments at which the clocks show these readings.

    A reading that occurs twice is the first, or with `later` the second; one that is skipped is
    the moment of the change.
    """
    if zone is None:
        return np.array(wall, float, ndmin=1)
    naive = stamps(wall)
    local = naive.tz_localize(
        zone, ambiguous=np.full(len(naive), not later), nonexistent="shift_forward"
    )
    return _seconds(local.tz_convert(None))
