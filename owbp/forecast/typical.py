"""The typical day of a weekday, built as in section 6 of the paper."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from owbp.clock import date_of
from owbp.errors import InputError
from owbp.forecast.history import History
from owbp.orders import left_out_rows, natural
from owbp.planning import Day, OrderSet, Origin, SourceRow, Truck, Workday, table_of
from owbp.settings import Settings
from owbp.words import count

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
FEWEST_DAYS = 2


def days_of(history: History, weekday: int) -> list[int]:
    """The working days, as day numbers: those on which any truck left."""
    return sorted(day for day in history.sets.day.unique() if date_of(day).weekday() == weekday)


@dataclass(frozen=True, eq=False)
class TypicalDay:
    """`sets` has `truck`, `departure`, `release`, `zone` and `lines`, as in `History`."""

    weekday: int
    days: int
    sets: pd.DataFrame
    settings: Settings


def typical_day(history: History, weekday: int, days: Collection[int] | None = None) -> TypicalDay:
    days = days_of(history, weekday) if days is None else days
    if len(days) < FEWEST_DAYS:
        raise InputError(
            f"The history has {count(len(days), WEEKDAYS[weekday])}; a typical day needs at least"
            f" {FEWEST_DAYS}. Add more weeks of orders."
        )
    sets = history.sets[history.sets.day.isin(days)]
    runs = sets.drop_duplicates(["day", "truck", "wave"])
    runs = runs.assign(usual=nearest(runs, _busiest_timetables(runs)))
    per_run = runs.groupby(["truck", "usual"])
    trucks = per_run.agg(
        departure=("departure", lambda times: times.mode()[0]), release=("release", "mean")
    )
    trucks["release"] = trucks.release.round().clip(upper=trucks.departure)
    sets = sets.merge(runs[["day", "truck", "wave", "usual"]])
    lines = sets.groupby(["truck", "usual", "zone"]).lines.sum() / len(days)
    table = lines.reset_index().join(trucks, on=["truck", "usual"]).drop(columns="usual")
    table = table.sort_values(["departure", "truck", "zone"], ignore_index=True)
    return TypicalDay(weekday, len(days), table, history.settings)


def _busiest_timetables(runs: pd.DataFrame) -> dict[str, tuple[float, ...]]:
    """Per truck, its most common departures on the days when it left most often."""
    per_day = runs.sort_values("departure").groupby(["truck", "day"]).departure.agg(tuple)
    return {
        truck: max(Counter(days).items(), key=lambda seen: (len(seen[0]), seen[1]))[0]
        for truck, days in per_day.groupby("truck")
    }


def nearest(runs: pd.DataFrame, timetables: Mapping[str, Sequence[float]]) -> list[float]:
    """Per row, the timetabled departure nearest its own: a late truck is still that truck."""
    return [
        min(timetables.get(truck, [np.nan]), key=lambda usual: abs(usual - departure))
        for truck, departure in zip(runs.truck, runs.departure, strict=True)
    ]


def workday_of(sets: pd.DataFrame, settings: Settings) -> Workday:
    """A day without a date, from rows like a typical day's. Its order sets are in their order."""
    settings = settings.changed({"time_zone": None, "split_above": None})
    day = Day.of(None, settings)
    runs = sets.groupby(["departure", "truck"])
    trucks = runs.release.max().reset_index().rename(columns={"truck": "name"})
    trucks[["departure", "release"]] += day.edges[0]
    zones = tuple(sorted(sets.zone.unique(), key=natural))
    lines = pd.DataFrame(
        {"truck": runs.ngroup(), "zone": sets.zone.map(zones.index), "lines": sets.lines}
    )
    origin = Origin(table_of(SourceRow, lines[:0]), left_out_rows([], ""), 0, ())
    return Workday(settings, day, zones, table_of(Truck, trucks), table_of(OrderSet, lines), origin)
