"""Earlier days as they would go under a timetable and a calendar that they did not have then."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DAY, Moments, day_number
from owbp.day import FACTS, Freshness, Placed, RowTimetable, Timetable, entries_after
from owbp.forecast.past_day import PastDay, compact, times_in
from owbp.orders import name_key

AT_ONCE = 10  # days, to limit the memory


class Rules(NamedTuple):
    timetable: Timetable
    groups: tuple[tuple[str, str], ...]  # a truck's `name_key`, and the group that it is in
    late_orders_wait: bool
    freshness: Freshness


@lru_cache(maxsize=2)
def retimed(days: tuple[PastDay, ...], rules: Rules) -> tuple[PastDay, ...]:
    """The days, with their trucks' names, times and facts by these rules.

    A truck's lines go to the day on which it is now picked. They are dropped if it is picked early
    and that day is not there, or if the truck has stopped running. A day that was published was
    worked, whatever the calendar says.
    """
    calendar = rules.timetable.calendar.open_on(*(day.date for day in days if day.live))
    rules = rules._replace(timetable=replace(rules.timetable, calendar=calendar))
    numbers = [day_number(day.date) for day in days]
    parts: dict[int, list[pd.DataFrame]] = {number: [] for number in numbers}
    stored = {number: day.entries for number, day in zip(numbers, days, strict=True)}
    for first in range(0, len(days), AT_ONCE):
        for number, entries in _by_day(days[first : first + AT_ONCE], rules, numbers):
            parts[number].append(_sharing(entries, stored[number]))
    return tuple(
        replace(day, entries=own[0] if len(own) == 1 else compact(pd.concat(own)))
        for day, own in zip(days, parts.values(), strict=True)
        if own
    )


def _sharing(entries: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """The entries, with the columns that have not changed held in memory only once."""
    columns = {
        name: stored[name] if column.equals(stored.get(name)) else column.copy()
        for name, column in entries.items()
    }
    return pd.DataFrame(columns, copy=False)


def _by_day(
    days: Sequence[PastDay], rules: Rules, known: list[int]
) -> Iterator[tuple[int, pd.DataFrame]]:
    timetable, groups = rules.timetable, dict(rules.groups)
    rows = pd.concat([day.entries for day in days], ignore_index=True)
    rows = rows.drop(columns=list(FACTS), errors="ignore")
    had = np.repeat([day_number(day.date) for day in days], [len(day.entries) for day in days])
    walls = {name: rows[name].to_numpy(float) + had * DAY for name in times_in(rows)}
    names = rows.truck.astype("category").array
    truck = pd.Categorical([groups.get(name_key(n), n) for n in names.categories])[names.codes]

    def waits_until(placed: Placed) -> Moments:
        fresh = rules.freshness.first_end(placed, rows.zone, timetable.calendar)
        return np.fmax(walls.get("not_before", np.nan), fresh)

    own = walls["departure"], walls["cutoff"], walls["entered"]
    listed = RowTimetable(timetable, truck, *own, waits_until=waits_until)
    placed = listed.place(timetable.calendar.day_of(walls["departure"]))
    if rules.late_orders_wait:
        listed, placed = _by_the_new_cutoffs(listed, placed)
    elif timetable.as_of and timetable.has_dates:
        listed = _with_their_cutoffs(listed, placed)
    walls |= {"departure": placed.departure, "cutoff": placed.cutoff, "entered": listed.entered}

    day = listed.listed_on(placed)
    is_known = np.isin(day, known)
    stopped = np.array([timetable.has_stopped(key) for key in listed.keys])[truck.codes]
    kept = ~stopped & (is_known | (day >= placed.day))
    day = np.where(is_known, day, had).astype(np.int64)
    times = {name: wall - day * DAY for name, wall in walls.items()}
    rows = rows.assign(truck=truck, **times, **placed.facts)
    for number, entries in rows[kept].groupby(day[kept]):
        yield number, compact(entries)


def _with_their_cutoffs(listed: RowTimetable, placed: Placed) -> RowTimetable:
    """The rows as they would come in, where a dated entry has moved their cut-off since their day.

    Where none was written down then, it was when the truck's last row came.
    """
    then = replace(listed, timetable=replace(listed.timetable, as_of=None))
    had = then.place(listed.calendar.day_of(listed.departure)).cutoff
    trucks = [listed.truck.codes, placed.departure]
    last = pd.Series(listed.entered).groupby(trucks).transform("max").to_numpy()
    was = np.where(np.isnan(had), np.minimum(last, placed.cutoff), had)
    return replace(listed, entered=entries_after(listed.entered, was, placed.cutoff))


def _by_the_new_cutoffs(listed: RowTimetable, placed: Placed) -> tuple[RowTimetable, Placed]:
    """Each row on the first run whose cut-off it meets, if a new cut-off makes that another.

    A row that would go to another day stands in for those that come from one. It stays, and its
    entry moves instead, so that each day keeps its size and no neighbouring day is needed.
    """
    entered, calendar = listed.entered, listed.calendar
    has_runs = np.isin(listed.keys, list(listed.timetable.with_departures))[listed.truck.codes]
    entered_on = np.where(has_runs & np.isfinite(placed.cutoff), calendar.day_of(entered), np.nan)
    free = replace(listed, departure=np.full(len(entered), np.nan), cutoff=placed.cutoff % DAY)
    first = free.moved_on(free.place(free.first_from(entered_on)), lambda run: entered > run.cutoff)
    moved = entered + (placed.day - first.day) * DAY
    is_sooner = (first.departure < placed.departure) & (
        (moved == entered) | (moved > listed.cutoff)
    )
    other = np.isfinite(moved) & (is_sooner | (entered > placed.cutoff))
    departure = np.where(other, np.nan, listed.departure)
    listed = replace(listed, departure=departure, entered=np.where(other, moved, entered))
    placed = listed.place(placed.day) if other.any() else placed
    in_time = np.where(listed.entered > placed.cutoff, placed.cutoff, listed.entered)
    return replace(listed, entered=in_time), placed
