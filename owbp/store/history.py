"""The site's earlier days: a compressed JSON document each, with totals and no order numbers."""

import datetime as dt
import json
import secrets
import sqlite3
import zlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from owbp.forecast import MOST_DAYS, PastDay, compact, joined
from owbp.store.database import Database
from owbp.store.documents import FORMAT_VERSION, opened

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


def add(database: Database, days: Iterable[PastDay]) -> None:
    """What a date has already counts once. Days are written one by one, so ticks need not wait."""
    for day in days:
        with database.writing() as connection:
            known = _load(connection, day.date)
            whole = joined([known, day]) if known else day
            row = [str(day.date), secrets.token_hex(8), whole.counts, _document(whole)]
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
    document = {"version": FORMAT_VERSION, **fields, "entries": day.entries.to_dict("list")}
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode())


def _load(connection: sqlite3.Connection, date: dt.date) -> PastDay | None:
    query = "SELECT document, counts FROM history WHERE date = ?"
    if not (row := connection.execute(query, [str(date)]).fetchone()):
        return None

    def build(document: dict[str, Any]) -> PastDay:
        fields = {name: document[name] for name in FIELDS}
        fields["hours"] = tuple(fields["hours"])
        return PastDay(date, compact(pd.DataFrame(document["entries"])), **fields)

    try:
        text = zlib.decompress(row[0]).decode()
    except (zlib.error, UnicodeError):
        text = ""
    day = opened(text, build, f"The history of {date}")
    return replace(day, counts=None if row[1] is None else bool(row[1]))
