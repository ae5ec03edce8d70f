"""Moving a workday to another date."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import WEEKDAYS, Moments, date_text, day_number
from owbp.day.tables import ROW_TIMES
from owbp.day.waves import UNDATED, Day
from owbp.day.workday import Timing, Workday
from owbp.orders import SOMETIME, name_key
from owbp.words import listing


def other_weekday(workday: Workday, date: dt.date) -> list[str]:
    """A warning, if the timetable has other times on that date than on the workday's."""
    weekday, timetable, day = workday.day.weekday, workday.timetable, day_number(date)
    if weekday is None:
        return []
    own = day_number(workday.day.date) if workday.day.date else day + weekday - date.weekday()
    trucks = [
        truck
        for truck in workday.trucks.name.unique()
        if timetable.times(name_key(truck), own) != timetable.times(name_key(truck), day)
    ]
    then = date_text(date) if weekday == date.weekday() else f"a {date:%A}"
    said = (
        f"These are the departures of a {WEEKDAYS[weekday]}. On {then} the timetable differs for"
        f" {listing(trucks)}."
    )
    return [said] if trucks else []


def on_date(workday: Workday, date: dt.date) -> Workday:
    """The same clock times on another date."""
    if date == workday.day.date:
        return workday
    days = day_number(date) - day_number(workday.day.date or UNDATED)

    def moved(moments: ArrayLike) -> Moments:
        return np.where(
            np.equal(moments, SOMETIME), SOMETIME, workday.day.days_later(moments, days)
        )

    def table(old: pd.DataFrame, *times: str) -> pd.DataFrame:
        return old.assign(**{name: moved(old[name]) for name in times})

    return replace(
        workday,
        day=Day.of(date, workday.settings),
        trucks=table(workday.trucks, "departure", "release", "cutoff"),
        sets=table(workday.sets, "release", "given", "queued"),
        origin=replace(
            workday.origin,
            rows=table(workday.origin.rows, *ROW_TIMES),
            timings=None,  # they were picked on their own date
        ),
        timing=workday.timing and Timing(*moved(workday.timing)),
    ).noting(*other_weekday(workday, date))
