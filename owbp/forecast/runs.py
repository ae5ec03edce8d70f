"""Earlier days side by side: which truck of one day is which of another."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from owbp.clock import DAY, day_number, seconds_of
from owbp.day import FACTS, WORK, RowTimetable, Timetable, Truck, Workday, loading_starts
from owbp.forecast.past_day import TIMES, AmountsRead, PastDay, weekly
from owbp.orders import name_key
from owbp.settings import Settings


def stacked(days: Sequence[PastDay], settings: Settings) -> pd.DataFrame:
    """All their entries, with the `day`'s number and the truck's latest `wave`.

    They have their trucks' `FACTS`. Times are seconds after the day's start. Each name has its
    most common spelling.
    """
    usual = {name: Truck._field_defaults[name] for name in FACTS}
    columns = [*TIMES, "lines", *FACTS, *WORK]
    reading = AmountsRead.of(settings)
    rows = pd.concat([day.entries_for(reading).filter(columns) for day in days], ignore_index=True)
    rows = rows.assign(**{name: value for name, value in usual.items() if name not in rows})
    rows = rows.astype(dict.fromkeys(TIMES, float))
    rows[list(TIMES)] -= seconds_of(settings.day_start or "")
    for column in ("truck", "zone"):
        names = union_categoricals([day.entries[column] for day in days])
        rows[column] = _one_spelling(names)
    rows["day"] = np.repeat(
        [day_number(day.date) for day in days], [len(day.entries) for day in days]
    )
    ready = loading_starts(rows, settings) // (60 * settings.wave_minutes)
    return rows.assign(wave=np.maximum(ready, 1) - 1)


def _one_spelling(names: pd.Categorical) -> pd.Categorical:
    spelling: dict[str, str] = {}
    for name in names.value_counts().sort_values(ascending=False, kind="stable").index:
        spelling.setdefault(name_key(name), name)
    same = pd.Categorical([spelling[name_key(name)] for name in names.categories])
    return same[names.codes]


def usual_departures(runs: pd.DataFrame) -> list[float]:
    """Per row of `truck`, `day` and `departure`: which of that truck's usual departures it is."""
    per_day: dict[str, dict[int, list[float]]] = {}
    for truck, day, departure in zip(runs.truck, runs.day, runs.departure, strict=True):
        per_day.setdefault(truck, {}).setdefault(day, []).append(departure)
    return nearest(runs, {truck: _busiest(days) for truck, days in per_day.items()})


def _busiest(days: Mapping[int, list[float]]) -> tuple[float, ...]:
    """The most common departures on the days when the truck left most often."""
    seen = Counter(tuple(sorted(departures)) for _, departures in sorted(days.items()))
    return max(seen, key=lambda departures: (len(departures), seen[departures]))


def nearest(runs: pd.DataFrame, timetables: Mapping[str, Sequence[float]]) -> list[float]:
    """Per row, the timetabled departure nearest its own: a late truck is still that truck."""
    return [
        min(timetables.get(truck, [np.nan]), key=lambda usual: abs(usual - departure))
        for truck, departure in zip(runs.truck, runs.departure, strict=True)
    ]


def timetabled(runs: pd.DataFrame, workday: Workday, date: dt.date) -> pd.DataFrame:
    """The runs, with the times and `FACTS` that the timetable has for those picked on that date.

    `off` marks those whose truck it has picked on other days only.
    """
    timetable = Timetable.of(workday.settings, weekly(workday.origin.timetable))
    calendar, today = timetable.calendar.open_on(date), day_number(date)
    opens, nothing = calendar.opening(today), np.full(len(runs), np.nan)
    usual, cutoff = (runs[name].to_numpy(float) + opens for name in ("departure", "cutoff"))
    timetable, trucks = replace(timetable, calendar=calendar), pd.Categorical(runs.name)
    listed = RowTimetable(timetable, trucks, nothing, cutoff, nothing)
    day = listed.unless_leaving(calendar.day_of(usual))
    placed = replace(listed, departure=usual % DAY).place(day)
    off = (placed.picking_day != today) & runs.name.map(name_key).isin(timetable.with_departures)
    facts = placed.facts
    facts["counter"] &= runs.name.duplicated(keep=False).to_numpy()
    return runs.assign(
        departure=np.where(off, usual, placed.departure) - opens,
        cutoff=np.where(off, cutoff, placed.cutoff) - opens,
        off=off,
        **facts,
    )
