"""Days that were kept without their orders, units or minutes are taken to be like the others."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from owbp.day import Paces, Workday, added_up
from owbp.forecast.past_day import PastDay, in_use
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
    for name in Paces(settings).counted:
        if any(_lacks(day, name) for day in days):
            known = [e for day in days if name in (e := in_use(day.entries, settings))]
            if not known and today and (rows := today.origin.rows)[name].notna().any():
                known = [rows.assign(zone=np.array(today.zones, object)[rows.zone])]
            days = _filled(days, name, _usual(known[-RECENT_DAYS:], name)) if known else days
    return days


def _lacks(day: PastDay, name: str) -> bool:
    return name not in day.entries or bool(day.entries[name].isna().any())


def _usual(tables: Sequence[pd.DataFrame], name: str) -> Usual:
    rows = pd.concat([table[["zone", "lines", name]].astype({"zone": str}) for table in tables])
    means = added_up(rows.dropna(), ["zone"])
    overall = "", float(np.average(means[name], weights=means.lines))
    return (overall, *zip(means.zone.map(name_key), means[name], strict=True))


@lru_cache(maxsize=6)  # so that what is worked out from the result is found again
def _filled(days: tuple[PastDay, ...], name: str, usual: Usual) -> tuple[PastDay, ...]:
    means = dict(usual)

    def filled(day: PastDay) -> PastDay:
        zones = day.entries.zone.array
        values = np.array([means.get(name_key(z), means[""]) for z in zones.categories], np.float32)
        guess = pd.Series(np.take(values, zones.codes), day.entries.index)
        column = day.entries[name].fillna(guess) if name in day.entries else guess
        return replace(day, entries=day.entries.assign(**{name: column}))

    return tuple(filled(day) if _lacks(day, name) else day for day in days)


def lacking_notes(days: Sequence[PastDay], settings: Settings) -> list[str]:
    notes: list[str] = []
    for name in Paces(settings).counted:
        lacking = sum(name not in day.entries for day in days)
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
