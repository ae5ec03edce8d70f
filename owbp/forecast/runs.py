"""Earlier days side by side: which truck of one day is which of another."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from owbp.clock import DATED, DAY, day_number, seconds_of
from owbp.day import Workday, ahead, loading_starts, weeks_by_key
from owbp.forecast.past_day import TIMES, PastDay
from owbp.orders import name_key
from owbp.settings import Settings


def stacked(days: Sequence[PastDay], settings: Settings) -> pd.DataFrame:
    """All their entries, with the `day`'s number and the truck's latest `wave`.

    Times are seconds after the day's start. Each name has its most common spelling.
    """
    rows = pd.concat([day.entries[[*TIMES, "lines"]] for day in days], ignore_index=True).astype(
        float
    )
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


def timetabled(runs: pd.DataFrame, workday: Workday, weekday: int) -> pd.DataFrame:
    """The runs, with the times of that weekday's timetable where it has them.

    `off` marks those whose truck it has leaving on other weekdays only.
    """
    settings = workday.settings
    start = seconds_of(settings.day_start or "")
    weeks = weeks_by_key(workday.origin.timetable, settings)
    rows = []
    for name, usual, cutoff in zip(runs.name, runs.departure, runs.cutoff, strict=True):
        week, options = weeks.get(name_key(name), ([],) * 7), []
        for run in (run for run in week[weekday] if not run.departure >= DATED):
            leaves = usual if math.isnan(run.departure) else float(ahead(run.departure, start))
            is_clock = run.cutoff < DATED
            options.append(
                (leaves, leaves - (leaves + start - run.cutoff) % DAY if is_clock else cutoff)
            )
        times = min(options, key=lambda option: abs(option[0] - usual), default=(usual, cutoff))
        has_departure = [any(run.departure >= 0 for run in day) for day in week]
        rows.append((*times, any(has_departure) and not has_departure[weekday]))
    found = pd.DataFrame(rows, runs.index, ["departure", "cutoff", "off"])
    return runs.assign(**found.astype({"off": bool}))
