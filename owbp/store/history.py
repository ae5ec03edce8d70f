"""The site's earlier days: a compressed JSON document each, with totals and no order numbers."""

import datetime as dt
import secrets
import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

from owbp.day import Leaving, site_moment
from owbp.forecast import MOST_DAYS, History, PastDay, compact, day_of_export, joined
from owbp.log import log
from owbp.settings import Settings
from owbp.store.database import Database, StoreError
from owbp.store.documents import opened, packed, table_document
from owbp.store.versions import Version
from owbp.words import count

FIELDS = ("source", "hours", "seen_from", "seen_until", "live")


class Listed(NamedTuple):
    date: dt.date
    stamp: str  # changes whenever the day's lines do
    counts: bool | None


class Added(NamedTuple):
    new: int
    known: int  # days that the history had already

    @property
    def text(self) -> str:
        new = f"{count(self.new, 'new day')} kept in the site's history."
        known = f" {count(self.known, 'day')} it had already, and only missing lines were added."
        return new + known if self.known else new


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
    """The days before a date. Callers share one copy, of which only changes are read again."""
    days = tuple(day for day in listed(database) if day.date < before)
    return _whole(database, days) if days else None


@lru_cache(maxsize=3)
def _whole(database: Database, days: tuple[Listed, ...]) -> History:
    return History(tuple(filter(None, (_as_listed(database, day) for day in days))), Settings())


@lru_cache(maxsize=2 * MOST_DAYS)
def _as_listed(database: Database, day: Listed) -> PastDay | None:
    """A day that is unchanged stays the same object, so what was worked out from it is found."""
    return load(database, day.date)


def add(database: Database, days: Iterable[PastDay]) -> Added:
    """Add days that a person has brought. What a date has already counts once.

    Days are written one by one, so ticks need not wait.
    """
    had = []
    for day in days:
        with database.writing() as connection:
            known = _load(connection, day.date)
            _write(connection, joined([known, day]) if known else day)
        had.append(known is not None)
    return Added(new=had.count(False), known=had.count(True))


def follow(connection: sqlite3.Connection, date: dt.date, last: Version | None) -> None:
    """Make a date that joined by itself what its `last` published version has, or nothing.

    Made-up orders do not join, nor do those that were published away from their own date.
    """
    try:
        known = _load(connection, date)
    except StoreError:  # a damaged day of the history must not stop the floor
        known = None
    day = None
    if last and not last.last_export.made_up and last.orders_date in (None, date):
        workday, export = last.plan.workday, last.last_export
        taken = site_moment(workday.settings, export.taken_at)
        day = day_of_export(workday, export.name or "a published plan", taken)
        if known and not day.timetable:  # a replan by hand has not read the files
            day = replace(day, timetable=known.timetable)
    if day and len(day.entries) and known and not known.live:
        _write(connection, replace(joined([known, day]), live=False))
    elif day and len(day.entries):
        _write(connection, replace(day, counts=known.counts if known else None))
    elif known and known.live:
        connection.execute("DELETE FROM history WHERE date = ?", [str(date)])


def _write(connection: sqlite3.Connection, day: PastDay) -> None:
    row = [str(day.date), secrets.token_hex(8), day.counts, _document(day)]
    connection.execute("REPLACE INTO history VALUES (?, ?, ?, ?)", row)
    # Counting days, not reading a clock or the newest date, lets no wrong one wipe the others.
    query = "SELECT date FROM history ORDER BY date DESC LIMIT -1 OFFSET ?"
    for (date,) in connection.execute(query, [MOST_DAYS]).fetchall():
        connection.execute("DELETE FROM history WHERE date = ?", [date])
        log.info("Deleted %s from the history, which keeps %d days", date, MOST_DAYS)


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
    fields["timetable"] = [e._asdict() | {"weekdays": sorted(e.weekdays)} for e in day.timetable]
    fields |= {"timings": table_document(day.timings), "units_header": day.units_header}
    return packed({**fields, "entries": table_document(day.entries)})


def _load(connection: sqlite3.Connection, date: dt.date) -> PastDay | None:
    query = "SELECT document, counts FROM history WHERE date = ?"
    if not (row := connection.execute(query, [str(date)]).fetchone()):
        return None

    def build(document: dict[str, Any]) -> PastDay:
        fields = {name: document[name] for name in FIELDS}
        fields["hours"] = tuple(fields["hours"])
        entries = (
            e | {"weekdays": frozenset(e["weekdays"])} for e in document.get("timetable", ())
        )
        fields["timetable"] = tuple(Leaving(**entry) for entry in entries)
        if timings := document.get("timings"):
            fields["timings"] = compact(pd.DataFrame(timings))
        fields["units_header"] = document.get("units_header", "")
        return PastDay(date, compact(pd.DataFrame(document["entries"])), **fields)

    day = opened(row[0], build, f"The history of {date}")
    return replace(day, counts=None if row[1] is None else bool(row[1]))
