"""Opening hours, proposed from the departures."""

import datetime as dt
import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from owbp.clock import DATED, DAY, HOUR, clock_of, day_number, to_wall
from owbp.day.timetable import Runs, Timetable, entries_in
from owbp.day.waves import ahead
from owbp.notes import Fix, Note, Rank, Topic, note
from owbp.orders import Orders, name_key
from owbp.settings import Settings

LONGEST_LULL = 4 * HOUR  # between departures, at a site that never closes


def with_opening_hours(orders: Orders, settings: Settings, date: dt.date | None = None) -> Settings:
    """Where the day's start is not set, propose it, and its end too unless that is set.

    The hours fit that date's timetable, or else the whole week's.
    """
    if settings.day_start:
        return settings
    timetable = Timetable.of(settings, entries_in(orders.timetable, settings))
    runs = {
        name: timetable.runs(name_key(name), day_number(date))
        if date
        else _all_runs(timetable, name_key(name))
        for name in orders.lines.truck.cat.categories
    }
    trucks = _departures(orders, settings, runs)
    if trucks.empty:
        return settings.changed({"day_start": "06:00"})
    first, last = _first_and_last(trucks.departure.to_numpy())

    releases = first + (trucks.departure - first) % DAY - trucks.notice
    lead = first - releases.min() if releases.notna().any() else 8 * HOUR - (last - first)
    loading, wave = 60 * settings.loading_minutes, 60 * settings.wave_minutes
    wanted = math.ceil((first - min(lead, 14 * HOUR)) / HOUR)
    in_time = (first - loading - wave * (1 if releases.notna().any() else 2)) // HOUR
    start = max(min(wanted, in_time), math.ceil((last - DAY) / HOUR)) * HOUR
    if start >= first:  # trucks leave around the clock
        start = math.ceil((last - DAY) / 60) * 60 if trucks.departure.min() >= DATED else 0
    waves = max((int(ahead(last, start)) - loading) // wave, 1)
    clocks = np.unique(trucks.departure % DAY)
    round_the_clock = ahead(clocks, np.roll(clocks, 1)).max() <= LONGEST_LULL
    if round_the_clock and (trucks.departure.min() < DATED or np.ptp(trucks.departure) >= DAY):
        start = 0
    end = settings.day_end or clock_of(start + (DAY if round_the_clock else waves * wave))
    return settings.changed({"day_start": clock_of(start), "day_end": end})


def proposed_hours_warning(given: Settings, used: Settings) -> list[Note]:
    if given.day_start:
        return []
    text = f"No opening hours are set, so {used.day_start}–{used.day_end} was proposed from the"
    fix = Fix("Use these hours", {"day_start": used.day_start, "day_end": used.day_end})
    return [note(f"{text} departures.", Rank.MINOR, Topic.SETTINGS, fix)]


def _all_runs(timetable: Timetable, truck: str) -> Runs:
    """Those of the week in which its newest entries begin, with its most usual day's last."""
    if not (entries := timetable.entries.get(truck)):
        return ()
    first = int(max(entry.since or 0 for entry in entries))
    monday = first + (-timetable.calendar.weekday(first)) % 7
    week = [timetable.runs(truck, monday + day) for day in range(7)]
    return tuple(run for runs in sorted(week, key=week.count) for run in runs) or entries


def _departures(orders: Orders, settings: Settings, runs: Mapping[str, Runs]) -> pd.DataFrame:
    """Each departure on the wall clock, and how long before it the truck's orders are complete."""
    lines = orders.lines[["truck", "departure", "cutoff", "entered"]]
    is_early = lines.truck.isin([t for t, own in runs.items() if own and own[-1].pick_day_before])
    lines = (lines if is_early.all() else lines[~is_early]).copy()  # they tell nothing of the hours
    for times in ("departure", "cutoff", "entered"):
        lines[times] = to_wall(lines[times], settings.time_zone)
    further = []
    for truck, rows in lines.groupby("truck", observed=True).indices.items():
        if runs.get(truck):
            walls = np.array([run.departure for run in runs[truck]], float)
            further += walls[:-1].tolist()
            for column, value in (("departure", walls[-1]), ("cutoff", runs[truck][-1].cutoff)):
                if value is not None and not math.isnan(value):
                    lines.iloc[rows, lines.columns.get_loc(column)] = value
            if runs[truck][-1].cutoff_days_before:  # its orders are in before the day opens
                lines.iloc[rows, lines.columns.get_indexer(["cutoff", "entered"])] = np.nan
    release = lines.cutoff.fillna(lines.entered)
    notice = lines.departure - release
    lines["notice"] = notice.where((release >= DATED) & (lines.departure >= DATED), notice % DAY)
    trucks = lines.groupby(["truck", "departure"], observed=True).notice.min().reset_index()
    return pd.concat([trucks, pd.DataFrame({"departure": further}, dtype=float)]).dropna(
        subset="departure"
    )


def _first_and_last(walls: np.ndarray) -> tuple[float, float]:
    """The working day lies opposite the longest time without a departure."""
    if walls.min() >= DATED and np.ptp(walls) < DAY:
        return walls.min() % DAY, walls.min() % DAY + np.ptp(walls)
    clocks = np.unique(walls % DAY)
    gaps = ahead(clocks, np.roll(clocks, 1))
    return clocks[gaps.argmax()], clocks[gaps.argmax()] + DAY - gaps.max()
