"""Published plans and their ticks.

An order set keeps its key from version to version, and ticks belong to the day and the key, so
they carry over by themselves.
"""

import datetime as dt
import secrets
import sqlite3
import time
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from owbp.errors import InputError
from owbp.planning import Plan
from owbp.shift import Replan, Status, dock_numbers, on_date, site_moment
from owbp.solver import Ints, broken_rules
from owbp.store.database import Database
from owbp.store.documents import opened, plan_from, plan_text


class Conflict(InputError):
    """Someone else got there first. Nothing was written."""


class Entry(NamedTuple):
    """A version of a day's plan. Its times are Unix times."""

    id: int
    date: dt.date
    version: int
    opens: float
    closes: float
    published_at: float
    published_by: str


@dataclass(frozen=True, eq=False)
class Published:
    entry: Entry
    plan: Plan
    orders_date: dt.date | None

    @cached_property
    def to_pick(self) -> Plan:
        return self.plan.without_expected()


_ENTRY = ", ".join(Entry._fields)


def _entry(id: int, date: str, *rest: Any) -> Entry:
    return Entry(id, dt.date.fromisoformat(date), *rest)


def entries(database: Database) -> list[Entry]:
    """The latest day and version first."""
    with database.reading() as connection:
        rows = connection.execute(f"SELECT {_ENTRY} FROM plans ORDER BY date DESC, version DESC")
        return [_entry(*row) for row in rows]


def current(listed: list[Entry], now: float) -> Entry | None:
    """The latest version of the day that is running, or else of the one nearest in time."""
    latest = {entry.date: entry for entry in reversed(listed)}
    return min(latest.values(), key=lambda e: max(e.opens - now, now - e.closes, 0), default=None)


def load(database: Database, id: int) -> Published:
    with database.reading() as connection:
        row = connection.execute(
            f"SELECT {_ENTRY}, document FROM plans WHERE id = ?", [id]
        ).fetchone()
    if not row:
        raise InputError("That plan has been deleted.")
    return Published(_entry(*row[:-1]), *opened(row[-1], plan_from))


def publish(database: Database, plan: Plan, date: dt.date, by: str = "") -> int:
    """A fresh plan. It may replace an earlier one for the date as long as nothing is ticked."""
    workday = on_date(plan.workday, date)
    if workday.day.waves != plan.workday.day.waves or broken_rules(workday.problem, plan.wave):
        raise InputError(
            "The clocks change on one of the two dates. Plan that day from orders with its"
            " own date."
        )
    dated = replace(plan, workday=workday)
    with database.writing() as connection:
        if _ticks(connection, date):
            raise Conflict(
                "Picking has started on that day's plan. Replan it, so that the ticks carry over."
            )
        return _insert(connection, dated, dock_numbers(dated), plan.workday.day.date, by)


def publish_replan(database: Database, base: Published, result: Replan, by: str = "") -> int:
    """Ticks made since the replan are fine, unless it changed those very order sets."""
    old, sets, date = result.previous.sets, result.plan.workday.sets, base.entry.date
    former = np.append(base.plan.workday.trucks.dock, 0)[result.plan.workday.trucks.was]
    same = old.merge(sets.assign(wave=result.plan.wave), on=["key", "lines", "wave"]).key
    with database.writing() as connection:
        if _latest(connection, date) != base.entry.id:
            raise Conflict("Someone has published another version meanwhile. Replan from that one.")
        ticked, assumed = set(_ticks(connection, date)) & set(old.key), set(old.key[result.done])
        if assumed - ticked or ticked - assumed - set(same):
            raise Conflict(
                "Order sets that this replan affects were ticked or unticked meanwhile."
                " Replan again."
            )
        docks = dock_numbers(result.plan, former, result.first_open)
        return _insert(connection, result.plan, docks, base.orders_date, by)


def _insert(
    connection: sqlite3.Connection, plan: Plan, docks: Ints, orders_date: dt.date | None, by: str
) -> int:
    if reasons := plan.not_for_the_floor:
        raise InputError([*reasons, "Undo that change, plan again, and publish that plan."])
    workday, day = plan.workday, plan.workday.day
    sets = workday.sets.assign(key=[key or secrets.token_hex(8) for key in workday.sets.key])
    keyed = replace(workday, sets=sets, trucks=workday.trucks.assign(dock=docks))
    now = time.time()
    opens, closes = day.edges[[0, -1]] + now - site_moment(workday.settings, now)
    (id,) = connection.execute(
        """INSERT INTO plans (date, version, opens, closes, published_at, published_by, document)
        SELECT :date, coalesce(max(version), 0) + 1, :opens, :closes, :now, :by, :document
        FROM plans WHERE date = :date RETURNING id""",
        {
            "date": str(day.date), "opens": opens, "closes": closes, "now": now, "by": by,
            "document": plan_text(replace(plan, workday=keyed), orders_date),
        },
    ).fetchone()  # fmt: skip
    connection.executemany(
        "INSERT INTO plan_sets VALUES (?, ?, ?)",
        [(id, each.key, each.lines) for each in sets[workday.ordered].itertuples()],
    )
    return id


def _latest(connection: sqlite3.Connection, date: dt.date) -> int | None:
    return connection.execute("SELECT max(id) FROM plans WHERE date = ?", [str(date)]).fetchone()[0]


def _ticks(connection: sqlite3.Connection, date: dt.date) -> dict[str, float]:
    return dict(connection.execute("SELECT key, done_at FROM ticks WHERE date = ?", [str(date)]))


def ticks(database: Database, date: dt.date) -> dict[str, float]:
    """When each ticked order set was ticked, by its key."""
    with database.reading() as connection:
        return _ticks(connection, date)


def status(database: Database, published: Published) -> Status:
    workday, ticked = published.to_pick.workday, ticks(database, published.entry.date)
    sets = published.plan.workday.sets
    done_at = [
        site_moment(workday.settings, ticked[key]) if key in ticked else np.nan
        for key in workday.sets.key.tolist()
    ]
    awaited = tuple(sets.truck[sets.expected].unique().tolist())
    return Status(published.to_pick, np.array(done_at), site_moment(workday.settings), awaited)


def tick(
    database: Database, date: dt.date, key: str, lines: float, *, done: bool, by: str = ""
) -> None:
    """Set one order set's state, so that two people never undo each other by both ticking.

    `lines` is what the picker saw: a replan may have added to the order set since.
    """
    with database.writing() as connection:
        query = "SELECT lines FROM plan_sets WHERE plan = ? AND key = ?"
        if connection.execute(query, [_latest(connection, date), key]).fetchone() != (lines,):
            raise Conflict(
                "The plan has just changed this order set. Check its lines and tick it again."
            )
        if done:
            connection.execute(
                "INSERT OR IGNORE INTO ticks VALUES (?, ?, ?, ?)", [str(date), key, time.time(), by]
            )
        else:
            connection.execute("DELETE FROM ticks WHERE date = ? AND key = ?", [str(date), key])


def delete(database: Database, *ids: int) -> None:
    """Ticks go with the last version that has their order set."""
    with database.writing() as connection:
        connection.executemany("DELETE FROM plans WHERE id = ?", [[id] for id in ids])
        connection.execute("DELETE FROM ticks WHERE key NOT IN (SELECT key FROM plan_sets)")
