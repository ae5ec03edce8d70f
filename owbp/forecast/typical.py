"""The typical day of a weekday, built as in section 6 of the paper."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from owbp.clock import WEEKDAYS, seconds_of
from owbp.day import (
    CELL,
    FACTS,
    Day,
    Origin,
    SourceRow,
    Truck,
    Workday,
    added_up,
    entered_by,
    known_work,
    table_of,
    whole_sets,
    with_orders,
)
from owbp.errors import InputError
from owbp.forecast.history import History
from owbp.forecast.past_day import PastDay, compact
from owbp.forecast.runs import stacked, usual_departures
from owbp.orders import left_out_rows, natural
from owbp.settings import Settings
from owbp.words import count

FEWEST_DAYS = 2
RELEASE_SHARE = 0.95
_FACTS = {name: (name, "last") for name in FACTS}


def days_of(history: History, weekday: int) -> list[PastDay]:
    """The working days: those on which any truck left."""
    return [day for day in history.counted if day.date.weekday() == weekday]


def weekdays_of(history: History) -> list[int]:
    """Those with enough history for a typical day."""
    return [weekday for weekday in range(7) if len(days_of(history, weekday)) >= FEWEST_DAYS]


def order_sets(
    days: Sequence[PastDay], settings: Settings, *, by_entry: bool = False
) -> pd.DataFrame:
    """A row per `day`, `truck`, its latest `wave` and `zone` or own zone, with `lines` and `WORK`.

    It has the truck's `FACTS`, and its `departure` and `release` in seconds after the opening.
    `by_entry`, it is cut up by `entered`: the start of the first wave that has its lines.
    """
    lines, run = stacked(days, settings), ["day", "truck", "wave"]
    truck = lines.groupby(run, observed=True).ngroup().to_numpy()
    trucks = lines.groupby(truck).agg(
        departure=("departure", "min"), release=("cutoff", "max"), **_FACTS
    )
    share = settings.release_share or RELEASE_SHARE
    trucks["release"] = trucks.release.fillna(entered_by(lines, truck, share))
    lines, wave = with_orders(lines.assign(run=truck)), 60 * settings.wave_minutes
    if by_entry:
        entered = lines.entered.fillna(lines.cutoff).fillna(0).clip(lower=0)
        lines["entered"] = np.minimum(np.ceil(entered / wave), lines.wave) * wave
    sets = added_up(lines, [*run, "zone", "run", *["entered"] * by_entry])
    sets = sets.join(trucks, on="run").drop(columns="run")
    return sets.astype({"truck": "str", "zone": "str"})


@dataclass(frozen=True, eq=False)
class TypicalDay:
    """`sets` has `truck`, `departure`, `release`, `zone`, `lines` and maybe `entered`."""

    weekday: int
    days: int
    sets: pd.DataFrame
    settings: Settings
    factor: float = 1.0  # by which its lines differ from the mean of its days

    @property
    def lines(self) -> float:
        return float(self.sets.lines.sum())

    @property
    def trucks(self) -> int:
        return len(self.sets.drop_duplicates(["truck", "departure"]))

    def times(self, factor: float) -> "TypicalDay":
        sets = self.sets.assign(lines=self.sets.lines * factor)
        return replace(self, sets=sets, factor=self.factor * factor)

    def on(self, date: dt.date) -> PastDay:
        """As a day of that date, with its releases as the cut-offs."""
        sets, hours = self.sets, (self.settings.day_start, self.settings.day_end)
        opens = seconds_of(self.settings.day_start or "")
        entries = sets.assign(
            departure=sets.departure + opens,
            cutoff=sets.release + opens,
            entered=sets.get("entered", np.nan) + opens,
        )
        return PastDay(date, compact(entries), "", hours)


def typical_day(
    history: History, weekday: int, days: Sequence[PastDay] | None = None, *, by_entry: bool = False
) -> TypicalDay:
    """The mean of that weekday's `days`. `by_entry`, its lines come in as they usually do."""
    days = days_of(history, weekday) if days is None else days
    if len(days) < FEWEST_DAYS:
        raise InputError(
            f"The history has {count(len(days), WEEKDAYS[weekday])}; a typical day needs at least"
            f" {FEWEST_DAYS}. Add more weeks of orders."
        )
    sets = order_sets(days, history.settings, by_entry=by_entry)
    runs = sets.drop_duplicates(["day", "truck", "wave"])
    runs = runs.assign(usual=usual_departures(runs))
    per_run = runs.groupby(["truck", "usual"])
    trucks = per_run.agg(
        departure=("departure", lambda times: times.mode()[0]),
        release=("release", "mean"),
        **_FACTS,
    )
    trucks["release"] = trucks.release.round().clip(upper=trucks.departure)
    sets = sets.merge(runs[["day", "truck", "wave", "usual"]])
    lines = added_up(sets, ["truck", "usual", "zone", *["entered"] * by_entry])
    table = (
        lines.assign(lines=lines.lines / len(days))
        .join(trucks, on=["truck", "usual"])
        .drop(columns="usual")
    )
    table = table.sort_values(["departure", "truck", "zone"], ignore_index=True)
    return TypicalDay(weekday, len(days), table, history.settings)


def workday_of(sets: pd.DataFrame, settings: Settings, weekday: int) -> Workday:
    """A day without a date, from rows like a typical day's. Its source rows are in their order."""
    settings = settings.changed({"time_zone": None, "split_above": None})
    day = Day.of(None, settings, weekday)
    runs = sets.groupby(["departure", "truck"])
    trucks = (
        runs.agg(release=("release", "max"), **_FACTS)
        .reset_index()
        .rename(columns={"truck": "name"})
    )
    trucks[["departure", "release"]] += day.edges[0]
    zones = tuple(sorted(sets.zone.unique(), key=natural))
    rows = sets[["lines", *known_work(sets)]].assign(
        truck=runs.ngroup(), zone=sets.zone.map(zones.index)
    )
    rows = table_of(SourceRow, rows.assign(order_set=rows.groupby(CELL).ngroup()))
    origin = Origin(rows, left_out_rows([], ""), 0, ())
    return Workday(settings, day, zones, table_of(Truck, trucks), whole_sets(rows), origin)
