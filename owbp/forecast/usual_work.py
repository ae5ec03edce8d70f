"""Days that were kept without their orders, units or minutes are taken to be like the others."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from owbp.day import Paces, Workday, added_up
from owbp.forecast.past_day import AmountsRead, PastDay
from owbp.notes import Rank, Topic, aside, note
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import count

RECENT_DAYS = 20
NOUNS = {"line_orders": "orders", "line_units": "units", "line_minutes": "minutes"}
Usual = tuple[tuple[str, float], ...]  # per line, by a zone's `name_key`


def completed(
    days: tuple[PastDay, ...], settings: Settings, today: Workday | None
) -> tuple[PastDay, ...]:
    """The days, with what they lack as it is usual in each zone: on other days, or else today."""
    reading = AmountsRead.of(settings)
    for name in Paces(settings).counted:
        tables = [day.entries_for(reading) for day in days]
        if any(_lacks(table, name) for table in tables):
            known = [table for table in tables if name in table][-RECENT_DAYS:]
            if not known and today and (rows := today.origin.rows)[name].notna().any():
                known = [rows.assign(zone=np.array(today.zones, object)[rows.zone])]
            days = _filled(days, name, _usual(known, name), reading) if known else days
    return days


def _lacks(entries: pd.DataFrame, name: str) -> bool:
    return name not in entries or bool(entries[name].isna().any())


def _usual(tables: Sequence[pd.DataFrame], name: str) -> Usual:
    rows = pd.concat([table[["zone", "lines", name]].astype({"zone": str}) for table in tables])
    means = added_up(rows.dropna(), ["zone"])
    overall = "", float(np.average(means[name], weights=means.lines))
    return (overall, *zip(means.zone.map(name_key), means[name], strict=True))


@lru_cache(maxsize=6)  # so that what is worked out from the result is found again
def _filled(
    days: tuple[PastDay, ...], name: str, usual: Usual, reading: AmountsRead
) -> tuple[PastDay, ...]:
    means = dict(usual)

    def filled(day: PastDay) -> PastDay:
        if not _lacks(entries := day.entries_for(reading), name):
            return day
        zones = entries.zone.array
        values = np.array([means.get(name_key(z), means[""]) for z in zones.categories], np.float32)
        guess = pd.Series(values[zones.codes], entries.index)
        column = entries[name].fillna(guess) if name in entries else guess
        return replace(day, entries=entries.assign(**{name: column}), units_header="")

    return tuple(map(filled, days))


def lacking_notes(days: Sequence[PastDay], settings: Settings) -> list[str]:
    notes: list[str] = []
    reading = AmountsRead.of(settings)
    for name in Paces(settings).counted:
        lacking = sum(name not in day.entries_for(reading) for day in days)
        if days and lacking == len(days):
            text = (
                f"The history was kept without its {NOUNS[name]}. Today's export stands in where"
                " there is one, and other figures may be too low. Add its files again."
            )
            notes.append(note(text, Rank.MINOR, Topic.HISTORY))
        elif lacking:
            text = f"Kept without {NOUNS[name]}, and taken to be like the others"
            notes.append(aside(f"{text}: {count(lacking, 'day')} of the history."))
    return notes
