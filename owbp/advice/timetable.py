"""The usual timetable of some days: a row per truck and departure, whichever days it ran on."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.advice.scenario import among
from owbp.advice.what_if import NewTimes, WhatIf
from owbp.clock import DAY, clock_of, seconds_of
from owbp.day import Workday
from owbp.orders import name_key, natural
from owbp.weekdays import Days, days_text

A_DAY = DAY // 60  # minutes, as are the next three
ROUND_TIME, SHORTEST_STEP, LONGEST_STEP = 15, 30, 60


class UsualTruck(NamedTuple):
    """Times are minutes after the opening. A truck has several rows if its times differ."""

    label: str
    name: str
    departure: int
    cutoff: int  # where none is written down, when its orders are complete on most days
    is_written: bool
    loading: int  # how long that takes
    lines: float  # on a day on which it runs
    days: int
    weekdays: Days  # on which it ran
    opens: int  # seconds after midnight
    wave: int  # its length
    closes: int

    def clock(self, minutes: int) -> str:
        return clock_of(self.opens + 60 * minutes)

    def last_wave(self, departure: int | None = None) -> int:
        """When the last wave starts in which it can be picked. A later cut-off leaves it none."""
        ready = min(
            (self.departure if departure is None else departure) - self.loading, self.closes
        )
        return (ready // self.wave - 1) * self.wave

    def _nearest(self, clock: str, to: int) -> int:
        ahead = (seconds_of(clock) - self.opens) // 60 - to
        return to + (ahead + A_DAY // 2) % A_DAY - A_DAY // 2

    def departure_at(self, clock: str | None) -> int:
        """Within the opening hours if the clock shows that time then, or else the nearest.

        A time that is nearer the closing than the opening is never before the opening.
        """
        near = self._nearest(clock, self.departure) if clock else self.departure
        in_the_day = (near - 1) % A_DAY + 1
        is_that_day = in_the_day - self.closes <= max(-near, 0)
        return in_the_day if near != self.departure and is_that_day else near

    def cutoff_at(self, clock: str | None, departure: int | None = None) -> int:
        """The nearest such time, but no more than a day before it leaves, unless it is so now."""
        if not clock or clock == self.clock(self.cutoff):
            return self.cutoff
        leaves = self.departure if departure is None else departure
        near = self._nearest(clock, self.cutoff + leaves - self.departure)
        is_days_before = min(self.departure, A_DAY) - self.cutoff >= A_DAY
        return near + A_DAY * (min(leaves, A_DAY) - near >= A_DAY and not is_days_before)

    def round_times(self, since: int, until: int) -> list[int]:
        """The cut-offs worth asking for between the two: round times by which a wave starts."""
        stride = min(self.wave * math.ceil(SHORTEST_STEP / self.wave), LONGEST_STEP)
        strides = (stride, max(stride, self.wave))
        starts = {until, *(t for n in strides for t in range(since // n * n, until, n))}
        unit = ROUND_TIME if self.wave >= ROUND_TIME else 5
        times = {start - (self.opens // 60 + start) % unit for start in starts}
        return sorted(time for time in times if time >= since)

    def later_cutoffs(self, departure: int | None = None) -> list[int]:
        """The round times after its cut-off that leave it a wave."""
        times = self.round_times(self.cutoff + 1, self.last_wave(departure))
        return [time for time in times if self.cutoff_at(self.clock(time), departure) == time]

    def is_among(self, labels: Iterable[str]) -> bool:
        """By its label, or by its name with or without its departure."""
        labels = list(labels)
        return self.label in labels or bool(
            among(labels, [self.name], lambda: [self.clock(self.departure)])[0]
        )

    def under(self, what_if: WhatIf) -> tuple[int, int]:
        """Its cut-off and its departure. The cut-off may be for some of its lines only."""
        times = what_if.times_of(self.label)
        departure = self.departure_at(times.departure)
        moves = [move for move in what_if.moves if not move.trucks or self.is_among(move.trucks)]
        return (
            self.cutoff_at(times.cutoff, departure) + sum(move.cutoff for move in moves),
            departure + sum(move.departure for move in moves),
        )

    def times(self, cutoff: int, departure: int, lines: float | None = None) -> NewTimes:
        """These as clock times, without those that it has already."""
        is_new = cutoff != self.cutoff
        return NewTimes(
            truck=self.label,
            cutoff=self.clock(cutoff) if is_new else None,
            departure=self.clock(departure) if departure != self.departure else None,
            lines=lines if is_new else None,
        )


def usual_trucks(workdays: Sequence[Workday]) -> list[list[UsualTruck | None]]:
    """Per day and truck, its row. The days come oldest first.

    A counter has no cut-off or departure to move, and so has none.
    """
    runs = pd.concat(map(_runs, workdays), keys=range(len(workdays)), names=["day", "truck"])
    runs = runs.reset_index()
    twice = runs.duplicated(["day", "key"]).groupby(runs.key).transform("any")
    runs["run"] = runs.clock.where(twice, "")
    # A weekday has the times that most of its days had, or of equally many the latest.
    weekday = ["key", "run", "weekday"]
    runs["alike"] = runs.groupby([*weekday, "pattern"]).day.transform("size")
    runs["usual"] = runs.sort_values(["alike", "day"]).groupby(weekday).pattern.transform("last")
    runs.loc[runs.pattern != runs.usual, ["departure", "cutoff", "loading"]] = np.nan
    groups = runs.groupby(["key", "run", "usual"])
    rows = groups.agg(
        name=("name", "last"),
        departure=("departure", "last"),
        written=("cutoff", "max"),  # after a weekend it may be days earlier
        complete=("release", "median"),
        loading=("loading", "last"),
        lines=("lines", "mean"),
        days=("day", "size"),
        weekdays=("weekday", lambda days: frozenset(days) - {-1}),
    ).reset_index()
    is_rare = rows.sort_values("days", kind="stable").duplicated(["key", "run"], keep="last")
    day = workdays[-1].day
    opens, wave = seconds_of(day.edge_clocks[0]) % DAY, round(day.wave_minutes)

    def truck(row: pd.Series) -> UsualTruck:
        which = ", ".join(filter(None, [row.run, is_rare[row.name] and days_text(row.weekdays)]))
        is_written = not math.isnan(row.written)
        return UsualTruck(
            f"{row['name']} ({which})" if which else row["name"],
            row["name"],
            round(row.departure),
            math.ceil(row.written if is_written else row.complete),
            is_written,
            round(row.loading),
            row.lines,
            row.days,
            row.weekdays,
            opens,
            wave,
            day.waves * wave,
        )

    trucks = [truck(row) for _, row in rows.iterrows()]
    found: list[list[UsualTruck | None]] = [[None] * len(each.trucks) for each in workdays]
    for number, position, row in zip(runs.day, runs.truck, groups.ngroup(), strict=True):
        found[number][position] = trucks[row]
    return found


def by_departure(trucks: Iterable[UsualTruck]) -> dict[str, UsualTruck]:
    in_order = sorted(set(trucks), key=lambda truck: (truck.departure, natural(truck.label)))
    return {truck.label: truck for truck in in_order}


def minutes_after_opening(workday: Workday, moments: pd.Series) -> np.ndarray:
    """By the clocks, also on a night on which they change."""
    day = workday.day
    return (day.wall(moments) - day.wall(day.edges[0])) / 60


def _runs(workday: Workday) -> pd.DataFrame:
    day, trucks = workday.day, workday.trucks
    times = trucks[["departure", "cutoff"]].assign(release=trucks.release.fillna(day.edges[0]))
    minutes = {name: minutes_after_opening(workday, times[name]) for name in times}
    cutoff_clock = np.nan_to_num(minutes["cutoff"].round() % A_DAY, nan=A_DAY)
    runs = pd.DataFrame(
        {
            "name": trucks.name.astype(str),
            "key": trucks.name.map(name_key),
            "clock": day.clocks(trucks.departure),
            "weekday": -1 if day.weekday is None else day.weekday,
            "pattern": workday.due * (A_DAY + 1) + cutoff_clock,  # its last wave and its cut-off
            **minutes,
            "loading": (trucks.departure - workday.loading) / 60,
            "lines": np.bincount(workday.sets.truck, workday.sets.lines, len(trucks)),
        }
    )
    return runs[(runs.lines > 0) & (~trucks.counter | trucks.counter.all())]
