"""One earlier day: its lines per truck, zone and time of entry, without order numbers."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, day_number, from_wall, to_wall
from owbp.day import (
    FACTS,
    PER_LINE,
    Day,
    Runs,
    Workday,
    added_up,
    known_work,
    with_orders,
    workday_from,
)
from owbp.orders import name_key
from owbp.settings import Settings

TIMES = ("departure", "cutoff", "entered")
KEYS = ["truck", "zone", *TIMES]
RARE = ("not_before", "dock")  # columns that a day has only if its export did


class AmountsRead(NamedTuple):
    """Which units and minutes the site reads from today's exports."""

    units_header: str
    most_units: float | None
    has_minutes: bool

    @classmethod
    def of(cls, settings: Settings) -> "AmountsRead":
        columns = settings.columns
        return cls(columns.units or "", settings.file.most_units, bool(columns.minutes))

    def applied(self, table: pd.DataFrame, units_header: str) -> pd.DataFrame:
        """A day's entries or timings without any others, such as the units of another column."""
        is_same = name_key(units_header or self.units_header) == name_key(self.units_header)
        used = {"line_units": self.units_header and is_same, "line_minutes": self.has_minutes}
        table = table.drop(columns=[name for name in used if name in table and not used[name]])
        if "line_units" in table and (most := self.most_units):
            return table.assign(line_units=table.line_units.mask(table.line_units > most, 1))
        return table


@dataclass(frozen=True, eq=False)
class PastDay:
    """`entries` has `truck`, `zone`, the `TIMES` and `lines`, and maybe `RARE` and `WORK` columns.

    All times are seconds after the date's midnight on the wall clock, or NaN. Its files show what
    was entered from `seen_from` to `seen_until`, for this day or any other. Once it is put on a
    timetable, it may also have its trucks' `FACTS`.
    """

    date: dt.date
    entries: pd.DataFrame
    source: str  # the name of its latest file
    hours: tuple[str | None, str | None]  # the opening hours that it was read with
    seen_from: float = -math.inf
    seen_until: float = math.inf
    live: bool = False  # it joined by being published, as exported at `seen_until`
    counts: bool | None = None  # the user's word; without it, every whole day counts
    timetable: Runs = ()  # what its files' own timetable says for every week
    timings: pd.DataFrame | None = None  # of its picks, without their times of day
    units_header: str = ""  # of the column that its units are from

    @cached_property
    def lines(self) -> float:
        return float(self.entries.lines.sum())

    @cached_property
    def has_entry_times(self) -> bool:
        return bool(self.entries.entered.notna().any())

    def entries_for(self, reading: AmountsRead) -> pd.DataFrame:
        return reading.applied(self.entries, self.units_header)

    def share_between(self, since: float, until: float) -> float:
        """The share of its lines that was entered in this period."""
        entered = self.entries.entered
        return self.entries.lines[(since < entered) & (entered < until)].sum() / self.lines

    def workday(self, settings: Settings, until: float = math.inf) -> Workday:
        """As an export taken at that moment would have shown it."""
        midnight, zone = day_number(self.date) * DAY, settings.time_zone
        walls = self.entries[times_in(self.entries)].astype(float) + midnight
        times = {name: from_wall(walls[name], zone) for name in walls}
        lines = self.entries_for(AmountsRead.of(settings)).assign(
            **times, row=np.arange(len(self.entries)) + 1
        )
        return workday_from(lines[~(lines.entered > until)], Day.of(self.date, settings), settings)


def times_in(rows: pd.DataFrame) -> list[str]:
    """The names of their columns with times."""
    return [name for name in (*TIMES, "not_before") if name in rows]


def weekly(timetable: Runs) -> Runs:
    """Without the entries whose departure has a date, as those are of one day."""
    return tuple(entry for entry in timetable if (entry.departure or 0) < DATED)


def totals(lines: pd.DataFrame, date: dt.date, time_zone: str | None) -> pd.DataFrame:
    """Rows with the `KEYS` and `lines`, their times as moments, as a day's `entries`."""
    used = {"not_before": lines.not_before.notna().any(), "dock": (lines.dock != "").any()}
    keys = [*KEYS, *filter(used.__getitem__, RARE)]
    rows, midnight = with_orders(lines, ["truck", "departure"]), day_number(date) * DAY
    rows = rows[[*keys, "lines", *known_work(rows)]]
    rows = rows.assign(
        **{n: to_wall(rows[n], time_zone).round() - midnight for n in times_in(rows)}
    )
    return compact(added_up(rows, keys))


def compact(entries: pd.DataFrame) -> pd.DataFrame:
    """A day's entries or timings, made small, since two years of them stay in memory.

    A float32 holds whole seconds for 190 days.
    """
    types = dict.fromkeys([*times_in(entries), *PER_LINE, "minutes"], np.float32) | {"lines": float}

    def small(name: str) -> pd.Categorical | np.ndarray:
        if name not in ("truck", "zone", "dock", "own_zone"):
            return entries[name].to_numpy(types.get(name))
        codes, names = pd.factorize(entries[name], use_na_sentinel=False)
        return pd.Categorical(names.astype(str).fillna(""))[codes]

    kept = [name for name in (*KEYS, "lines", *RARE, *FACTS, "minutes") if name in entries]
    kept += known_work(entries)
    return pd.DataFrame({name: small(name) for name in kept}, copy=True)  # a view keeps all rows


def day_of_export(workday: Workday, source: str, taken: float) -> PastDay:
    """A day's export, taken at that moment, as a day of the history.

    Open lines that came after closing are another day's work.
    """
    assert workday.day.date
    rows, date, zone = workday.progress.wanted_rows, workday.day.date, workday.settings.time_zone
    rows = rows[rows.picked.notna() | ~workday.sets.off_list.to_numpy()[rows.order_set]]
    trucks = workday.trucks.iloc[rows.truck]
    lines = rows.assign(
        truck=trucks.name.to_numpy(),
        zone=np.array(workday.zones, object)[rows.zone],
        departure=trucks.departure.to_numpy(),
        cutoff=trucks.cutoff.to_numpy(),
        dock=trucks.door.to_numpy(),
    )
    hours = workday.settings.day_start, workday.settings.day_end
    until = to_wall(taken, zone)[0] - day_number(date) * DAY
    entries, timetable = totals(lines, date, zone), weekly(workday.origin.timetable)
    timings = workday.origin.timings
    return PastDay(
        date,
        entries,
        source,
        hours,
        seen_until=until,
        live=True,
        timetable=timetable,
        timings=None if timings is None else compact(timings),
        units_header=workday.settings.columns.units or "",
    )


def joined(copies: Sequence[PastDay]) -> PastDay:
    """One date from several files, oldest file first.

    What two files have for the same truck, zone and time of entry counts once, at its largest.
    """
    if len(copies) == 1:
        return copies[0]
    rows = pd.concat([copy.entries for copy in copies], keys=range(len(copies)), names=["file"])
    rows = rows.reset_index(level=0).reset_index(drop=True).astype({"truck": str, "zone": str})
    names = [rows[c].map({name: name_key(name) for name in rows[c].unique()}) for c in KEYS[:2]]
    same = rows.groupby([*names, rows.entered.fillna(rows.departure)]).ngroup()
    size = rows.groupby([same, rows.file]).lines.transform("sum")
    winner = (
        rows.file.where(size == size.groupby(same).transform("max")).groupby(same).transform("max")
    )
    fullest = max(reversed(copies), key=lambda copy: copy.seen_until)
    most_timed = max(
        reversed(copies), key=lambda copy: 0 if copy.timings is None else len(copy.timings)
    )
    header = most_timed.units_header or fullest.units_header
    if "line_units" in rows:  # a day has the units of one column
        is_same = [name_key(copy.units_header or header) == name_key(header) for copy in copies]
        rows["line_units"] = rows.line_units.where(np.array(is_same)[rows.file])
    return replace(
        fullest,
        timings=most_timed.timings,
        units_header=header,
        entries=compact(rows[rows.file == winner]),
        seen_from=min(copy.seen_from for copy in copies),
        counts=next((copy.counts for copy in reversed(copies) if copy.counts is not None), None),
    )
