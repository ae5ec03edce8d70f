"""How large next week's days will be against the typical ones, and how far that may be off.

The logarithm of a day's lines is fitted as its weekday's level plus a trend that all days share.
"""

import datetime as dt
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import date_of, day_number
from owbp.day import Calendar
from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay
from owbp.forecast.typical import days_of, weekdays_of
from owbp.forecast.volume import FURTHEST, STEEPEST, UNTESTED_DOUBT

WEEKS = 12  # the latest, which tell the level and the spread
CLEAR = 2  # standard errors, from which a change in volume is taken for real
NEAREST = 5  # days of a weekday, whose median a day is held against
ODD, ODD_SPREADS = 1.5, 6  # it is odd beyond this factor, and so many usual differences
THINNEST = 0.5  # of its weekday's median: a smaller day says no more about the busy ones


def next_monday(history: History, today: dt.date) -> dt.date:
    """Of the first week after today and after the history in which the site is open."""
    last = max(today, history.counted[-1].date)
    calendar = Calendar.of(history.settings)
    usual = calendar.weekdays.intersection(weekdays_of(history)) or calendar.weekdays
    first = date_of(
        replace(calendar, weekdays=usual).open_from(day_number(last) + 7 - last.weekday())
    )
    return first - dt.timedelta(first.weekday())


def odd_days(history: History) -> list[PastDay]:
    """Those far larger or smaller than the nearest of their weekday, such as a holiday's eve.

    A day that the user has ticked is never odd.
    """
    ratios = {}
    for weekday in weekdays_of(history):
        days = days_of(history, weekday)
        for at, day in enumerate(days if len(days) > 2 else ()):  # of two, either may be odd
            first = max(min(at - NEAREST // 2, len(days) - NEAREST), 0)
            sizes = [each.lines for each in days[first : first + NEAREST]]
            ratios[day] = abs(math.log(day.lines / np.median(sizes)))
    limit = max(math.log(ODD), ODD_SPREADS * np.median([*ratios.values()] or [0]))
    odd = (day for day, ratio in ratios.items() if ratio > limit and day.counts is None)
    return sorted(odd, key=lambda day: day.date)


class WeekVolume(NamedTuple):
    """Factors on the lines of the typical days."""

    likely: float  # exactly 1, unless the volume has clearly changed
    fitted: float  # by the trend, however unclear
    doubt: float  # the standard deviation of the logarithm of one day's factor

    @property
    def counted_on(self) -> float:
        """An unclear rise is allowed for, and an unclear fall is not."""
        return max(self.likely, self.fitted)


def week_volume(history: History, monday: dt.date) -> WeekVolume:
    """For the week from this Monday. Some weekday must have a typical day."""
    typical = {
        weekday: np.mean([day.lines for day in days_of(history, weekday)])
        for weekday in weekdays_of(history)
    }
    known = [day for day in history.counted if day.date.weekday() in typical]
    days = pd.DataFrame(
        [((day.date - known[-1].date).days, day.date.weekday(), day.lines) for day in known],
        columns=["at", "weekday", "lines"],
    )
    days = days[days["at"] > -7 * WEEKS]
    freedom = len(days) - days.weekday.nunique() - 1
    if freedom < 2:
        return WeekVolume(1, 1, UNTESTED_DOUBT)

    # A small Saturday varies more than a full day, and must not set the spread of those.
    weight = days.lines.groupby(days.weekday).transform("mean") / days.lines.mean()
    floor = THINNEST * days.lines.groupby(days.weekday).transform("median")
    size = np.log(np.maximum(days.lines, floor))
    since, change = (x - x.groupby(days.weekday).transform("mean") for x in (days["at"], size))
    spread_in_time = (weight * since**2).sum()
    slope = (weight * since * change).sum() / spread_in_time
    noise = math.sqrt((weight * (change - slope * since) ** 2).sum() / freedom)

    midweek = (monday - known[-1].date).days + 2
    ahead = min(midweek, FURTHEST) - np.average(days["at"], weights=weight)
    level = days.lines.sum() / days.weekday.map(typical).sum()
    fitted = level * math.exp(np.clip(slope, -STEEPEST, STEEPEST) * ahead)
    trend_error = noise * ahead / math.sqrt(spread_in_time)
    if abs(slope) * ahead > CLEAR * trend_error:
        likely = fitted
    else:
        likely = level if abs(math.log(level)) > CLEAR * noise / math.sqrt(len(days)) else 1
    level_error = noise * math.sqrt(days.weekday.nunique() / len(days))
    doubt = math.hypot(noise, level_error, trend_error)
    return WeekVolume(round(float(likely), 2), float(fitted), doubt)
