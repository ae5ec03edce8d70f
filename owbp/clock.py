"""Clock times and moments.

A moment is a number of seconds since 1970 on the site's time line: true instants where the site
has a time zone, so that a night on which the clocks change has its real length, and plain wall
clock readings where it has none. A value below `DATED` is a clock time without a date.
"""

import datetime as dt
import math
from bisect import bisect_left
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

HOUR = 3600
DAY = 86_400
DATED = 2 * DAY
CLOCKS_APART = 300  # seconds by which the clocks of two systems may differ
EPOCH = dt.datetime(1970, 1, 1)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEKEND = frozenset({5, 6})  # places in `WEEKDAYS`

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
    given = np.array(wall, float, ndmin=1)
    if zone is None:
        return given
    # pandas' own "shift_forward" assumes that the clocks skip one hour, from a full hour on.
    local = stamps(given).tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    moments = _seconds(local.tz_convert(None))
    unclear = np.isnan(moments) & np.isfinite(given)
    readings, positions = np.unique(given[unclear], return_inverse=True)
    found = [_during_change(reading, ZoneInfo(zone), later) for reading in readings.tolist()]
    moments[unclear] = np.array(found)[positions]
    return moments


def _during_change(wall: float, zone: ZoneInfo, later: bool) -> float:
    reading = (EPOCH + dt.timedelta(seconds=wall)).replace(tzinfo=zone)
    by_old_clock, by_new_clock = (reading.replace(fold=fold).timestamp() for fold in (0, 1))
    if by_old_clock <= by_new_clock:
        return by_new_clock if later else by_old_clock

    def is_past(moment: int) -> bool:
        return dt.datetime.fromtimestamp(moment, zone) > reading  # compares what the clocks show

    between = range(math.floor(by_new_clock), math.ceil(by_old_clock) + 1)
    return between[bisect_left(between, True, key=is_past)]
