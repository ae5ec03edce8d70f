"""Order history, reduced file by file to a row per day, truck and zone."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from owbp.clock import DAY, date_of, date_text, seconds_of, to_wall
from owbp.errors import InputError, Question
from owbp.intake import File, Source, content_of, read_orders
from owbp.orders import UnusableRows, name_key
from owbp.planning import entered_by, find_departures, with_opening_hours
from owbp.settings import Settings
from owbp.words import count, listing

RELEASE_SHARE = 0.95
MOST_DAYS = 731
SET = ["day", "truck", "wave", "zone"]


@dataclass(frozen=True, eq=False)
class History:
    """`sets` has `day` (number), `truck`, its latest `wave`, `zone`, `lines`, and the truck's
    `departure` and `release` in seconds after the day's start. `settings` has opening hours.
    """

    sets: pd.DataFrame
    settings: Settings
    warnings: tuple[str, ...]


def read_history(
    files: Iterable[tuple[str, File]], settings: Settings, *, skip_bad_rows: bool = False
) -> History:
    """`files` gives names and files. Only one file's rows are in memory at a time."""
    parts, warnings, seen = [], [], set()
    for name, file in files:
        content = content_of(file)
        if (digest := hashlib.sha256(content).digest()) in seen:
            warnings.append(f"{name} is a copy of another file and was skipped.")
            continue
        seen.add(digest)
        try:
            part, settings, notes = _reduce(content, settings, skip_bad_rows)
        except Question as question:
            raise Question(f"{name}: {question}", question.answers) from None
        except InputError as error:
            error.faults = tuple(replace(fault, file=name) for fault in error.faults)
            raise
        parts.append(part)
        warnings += notes
    sets = _joined(pd.concat(parts, ignore_index=True), warnings)
    if sets.empty:
        raise InputError("The history has no rows to use. Check the columns and the row filter.")
    if (old := sets.day <= sets.day.max() - MOST_DAYS).any():
        warnings.append(
            f"Only the last two years are used: {count(sets.day[old].nunique(), 'day')} left out."
        )
    per_day = sets[~old].groupby("day").lines.sum()
    usual = per_day.groupby(per_day.index % 7).transform("median")
    if (thin := per_day.index[per_day < 0.2 * usual]).size:
        days = listing((date_text(date_of(day)) for day in thin), 4)
        warnings.append(f"These days have very few lines and lower the averages: {days}.")
    return History(sets[~old], settings, tuple(dict.fromkeys(warnings)))


def _reduce(
    content: bytes, settings: Settings, skip_bad_rows: bool
) -> tuple[pd.DataFrame, Settings, list[str]]:
    orders = read_orders(Source.open(content, None, settings.file.encoding), settings)
    settings = with_opening_hours(orders, settings)
    placed = find_departures(orders, settings, history=True)
    left_out = pd.concat([orders.left_out, placed.left_out])
    if (faulty := left_out.fault != "").any() and not skip_bad_rows:
        raise UnusableRows(left_out, orders.sheet, placed.unscheduled)

    lines = placed.lines
    start = lines.day.to_numpy() * DAY + seconds_of(settings.day_start or "")
    offsets = {
        t: to_wall(lines[t], settings.time_zone) - start for t in ("departure", "cutoff", "entered")
    }
    ready = (offsets["departure"] - 60 * settings.loading_minutes) // (60 * settings.wave_minutes)
    lines = lines[["day", "truck", "zone", "lines"]].assign(
        wave=np.maximum(ready, 1) - 1, **offsets
    )
    truck = lines.groupby(SET[:3], observed=True).ngroup().to_numpy()
    trucks = lines.groupby(truck).agg(departure=("departure", "min"), release=("cutoff", "max"))
    share = settings.release_share or RELEASE_SHARE
    trucks["release"] = trucks.release.fillna(entered_by(lines, truck, share))
    sets = lines.assign(run=truck).groupby([*SET, "run"], observed=True, as_index=False)
    sets = sets.agg(lines=("lines", "sum"), begun=("entered", "min")).join(trucks, on="run")
    notes = list(orders.notes)
    if faulty.any():
        notes.append(f"Left out: {count(left_out.row[faulty].nunique(), 'faulty row')}.")
    return sets.drop(columns="run").astype({"truck": "str", "zone": "str"}), settings, notes


def _joined(sets: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """An order set in two files continues in the second, unless both begin with the same entry."""
    for names in ("truck", "zone"):
        spelling: dict[str, str] = {}
        same = {
            name: spelling.setdefault(name_key(name), name)
            for name in sets[names].value_counts().index
        }
        sets[names] = sets[names].map(same)
    once = sets.sort_values("lines").drop_duplicates([*SET, "begun"], keep="last")
    if len(once) < len(sets):
        warnings.append(
            f"The files overlap: {count(len(sets) - len(once), 'order set')} in more than one file"
            " counted once, at their largest."
        )
    how = {"lines": "sum", "departure": "min", "release": "max"}
    joined = once.groupby(SET, as_index=False).agg(how).astype({"day": np.int64})
    trucks = joined.groupby(SET[:3])
    return joined.assign(
        departure=trucks.departure.transform("min"), release=trucks.release.transform("max")
    )
