"""The site's earlier days: a compressed JSON document each, with totals and no order numbers."""

import datetime as dt
import secrets
import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

from owbp.forecast import MOST_DAYS, History, PastDay, compact, joined
from owbp.settings import Settings
from owbp.store.database import Database
from owbp.store.documents import opened, packed

FIELDS = ("source", "hours", "seen_from", "seen_until", "live")


class Listed(NamedTuple):
    date: dt.date
    stamp: str  # changes whenever the day's lines do
    counts: bool | None


def listed(database: Database) -> tuple[Listed, ...]:
    with database.reading() as connection:
        rows = connection.execute(
            "SELECT date, stamp, counts FROM history ORDER BY date"
        ).fetchall()
    return tuple(
        Listed(dt.date.fromisoformat(date), stamp, None if counts is None else bool(counts))
        for date, stamp, counts in rows
    )


def load(database: Database, date: dt.date) -> PastDay | None:
    with database.reading() as connection:
        return _load(connection, date)


def whole(database: Database, before: dt.date = dt.date.max) -> History | None:
    """All callers share one copy, which is read again only as far as it has changed."""
    days = tuple(day for day in listed(database) if day.date < before)
    return _whole(database, days) if days else None


@lru_cache(maxsize=3)
def _whole(database: Database, days: tuple[Listed, ...]) -> History:
    loaded = ((_stamped(database, day.date, day.stamp), day.counts) for day in days)
    return History(tuple(replace(day, counts=counts) for day, counts in loaded if day), Settings())


@lru_cache(maxsize=2 * MOST_DAYS)
def _stamped(database: Database, date: dt.date, stamp: str) -> PastDay | None:
    return load(database, date)


def add(database: Database, days: Iterable[PastDay], *, replace_live: bool = False) -> None:
    """What a date has already counts once. Days are written one by one, so ticks need not wait.

    With `replace_live`, a day is whole as given, and what its earlier exports had is forgotten.
    """
    for day in days:
        with database.writing() as connection:
            known = _load(connection, day.date)
            both = joined([known, day]) if known else day
            if known and known.live and replace_live:
                both = replace(day, counts=known.counts)
            row = [str(day.date), secrets.token_hex(8), both.counts, _document(both)]
            connection.execute("REPLACE INTO history VALUES (?, ?, ?, ?)", row)
            connection.execute(
                "DELETE FROM history WHERE date <= (SELECT date(min(max(date), date()), ?) FROM"
                " history)",
                [f"-{MOST_DAYS} days"],
            )


def set_counts(database: Database, date: dt.date, counts: bool | None) -> None:
    with database.writing() as connection:
        connection.execute("UPDATE history SET counts = ? WHERE date = ?", [counts, str(date)])


def delete(database: Database, dates: Iterable[dt.date]) -> None:
    with database.writing() as connection:
        connection.execute("PRAGMA secure_delete = ON")
        connection.executemany(
            "DELETE FROM history WHERE date = ?", [[str(date)] for date in dates]
        )


def _document(day: PastDay) -> bytes:
    fields = {name: getattr(day, name) for name in FIELDS}
    return packed({**fields, "entries": day.entries.to_dict("list")})


def _load(connection: sqlite3.Connection, date: dt.date) -> PastDay | None:
    query = "SELECT document, counts FROM history WHERE date = ?"
    if not (row := connection.execute(query, [str(date)]).fetchone()):
        return None

    def build(document: dict[str, Any]) -> PastDay:
        fields = {name: document[name] for name in FIELDS}
        fields["hours"] = tuple(fields["hours"])
        return PastDay(date, compact(pd.DataFrame(document["entries"])), **fields)

    day = opened(row[0], build, f"The history of {date}")
    return replace(day, counts=None if row[1] is None else bool(row[1]))
