"""What people on the floor have said: ticks, and marks such as a truck that is loaded.

Order sets and trucks keep their key from version to version, and these belong to the day and the
key, so they carry over by themselves.
"""

import datetime as dt
import sqlite3
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Literal, cast

import numpy as np

from owbp.clock import Moments
from owbp.day import OtherDays, Workday, lines_on_other_days
from owbp.errors import InputError
from owbp.shift import EarlierTruck, Mark, Status, on_the_day
from owbp.store import plans
from owbp.store.database import Database
from owbp.store.plans import Conflict, Published, latest_in

# What a mark is about: a truck's key (twice), a notice's key (twice), a note's own, a version's id,
# or the highest version of a day that was deleted.
Kind = Literal["truck", "reopened", "errand", "stray", "note", "handed back", "deleted"]
Marks = dict[str, tuple[str, float]]  # per subject, the value and its Unix time


def ticks_in(connection: sqlite3.Connection, date: dt.date) -> dict[str, float]:
    """When each ticked order set was ticked, by its key."""
    return dict(connection.execute("SELECT key, done_at FROM ticks WHERE date = ?", [str(date)]))


def tick(
    database: Database,
    date: dt.date,
    sets: Mapping[str, float],
    *,
    done: bool,
    by: str = "",
    now: float | None = None,
) -> dict[str, float]:
    """Set the state of order sets, all or none, so that two people never undo each other.

    `sets` has their keys and the lines that the person saw: a replan may have changed them since.
    Returns those whose state this has changed, which is what an undo must take back.
    """
    with database.writing() as connection:
        latest, changed = latest_in(connection, date), {}
        sizes = plans.load(database, latest).sizes if latest else {}
        for key, lines in sets.items():
            if sizes.get(key) != lines:
                raise Conflict("The plan has just changed. Check the lines, and try again.")
            if done:
                row = [str(date), key, now or time.time(), by]
                result = connection.execute("INSERT OR IGNORE INTO ticks VALUES (?, ?, ?, ?)", row)
            else:
                query = "DELETE FROM ticks WHERE date = ? AND key = ?"
                result = connection.execute(query, [str(date), key])
            if result.rowcount:
                changed[key] = lines
        return changed


def marks_in(connection: sqlite3.Connection, date: dt.date, kind: Kind) -> Marks:
    query = "SELECT subject, value, at FROM marks WHERE date = ? AND kind = ?"
    return {s: (value, at) for s, value, at in connection.execute(query, [str(date), kind])}


def marks(database: Database, date: dt.date, kind: Kind) -> Marks:
    with database.reading() as connection:
        return marks_in(connection, date, kind)


def mark(
    database: Database,
    date: dt.date,
    kind: Kind,
    subject: str,
    value: str,
    *,
    by: str = "",
    now: float | None = None,
) -> None:
    """An empty value takes the mark away."""
    with database.writing() as connection:
        mark_in(connection, date, kind, {subject: value}, now or time.time(), by)


def mark_in(
    connection: sqlite3.Connection,
    date: dt.date,
    kind: Kind,
    values: Mapping[str, str],
    now: float,
    by: str = "",
) -> None:
    """Set the marks of several subjects."""
    rows = [(str(date), kind, subject, value, now, by) for subject, value in values.items()]
    connection.executemany("REPLACE INTO marks VALUES (?, ?, ?, ?, ?, ?)", rows)
    connection.execute("DELETE FROM marks WHERE date = ? AND value = ''", [str(date)])


def status_in(connection: sqlite3.Connection, published: Published, now: float) -> Status:
    date = published.entry.date
    ticked, marked = ticks_in(connection, date), marks_in(connection, date, "truck")
    ticked_at = [
        published.moment(ticked[key]) if key in ticked else np.nan for key in published.set_keys
    ]
    trucks = {
        truck: (cast(Mark, marked[key][0]), published.moment(marked[key][1]))
        for truck, key in enumerate(published.truck_keys)
        if key in marked
    }
    seen_to, reopened = (marks_in(connection, date, kind) for kind in ("stray", "reopened"))
    to_move = [stray for key, stray in published.strays.items() if key not in seen_to]
    return Status(
        published.plan,
        np.array(ticked_at, float),
        published.moment(now),
        orders_close=published.orders_close,
        marks=trucks,
        exported=published.moment(published.last_export.taken_at),
        to_clear=tuple(truck for stray in to_move for truck in stray.trucks),
        taken_off=tuple(r for k, s in published.strays.items() if k in seen_to for r in s.rows),
        reopened=tuple(t for t, key in enumerate(published.truck_keys) if key in reopened),
        seen_to=frozenset(line for key in seen_to for line in (key, *key.splitlines())),
        errands={key: text for key, (text, _) in marks_in(connection, date, "errand").items()},
        open_on_other_days=published.open_on_other_days,
    )


def status(database: Database, published: Published, now: float | None = None) -> Status:
    find = partial(
        earlier_trucks, database, published.plan.workday, published.listed, published.other_days
    )
    with database.reading() as connection:
        today = status_in(connection, published, now or time.time())
    return replace(today, find_earlier_trucks=find)


def earlier_trucks(
    database: Database, workday: Workday, listed: Moments, other_days: OtherDays | None = None
) -> tuple[EarlierTruck, ...]:
    """The trucks of the day that was published before this one that leave after it has opened.

    `listed` has this day's departures without their delays.
    """
    date, opens = workday.day.date, workday.day.edges[0]
    assert date
    with suppress(InputError):  # a damaged day does not stop the next
        entry = plans.last_before(database, date)
        before = entry and plans.load(database, entry)
        if before and (before.plan.workday.trucks.departure > opens).any():
            with database.reading() as connection:
                then = status_in(connection, before, before.entry.closes)
            other_days = other_days or lines_on_other_days(workday, listed)
            earlier = then.leaving_after(opens, before.listed)
            return tuple(on_the_day(earlier, workday, listed, other_days))
    return ()
