"""The versions of each day's plan, as they are read. `publishing` writes them."""

import datetime as dt
import sqlite3
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from owbp.clock import DAY, HOUR
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning import Plan, open_orders_warning, shared_docks, strays
from owbp.shift import Course, site_moment, still_open
from owbp.solver import Mask
from owbp.store.database import Database
from owbp.store.documents import opened, plan_from

OVERTIME = 2 * HOUR  # after closing, for which a day's lists stay on the floor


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
    revision: int
    automatic: bool


@dataclass(frozen=True, eq=False)
class Published:
    entry: Entry
    plan: Plan
    orders_date: dt.date | None
    course: Course

    @cached_property
    def to_pick(self) -> Plan:
        return self.plan.without_expected()

    def moment(self, unix_time: float) -> float:
        return site_moment(self.plan.workday.settings, unix_time)

    def clock(self, unix_time: float) -> str:
        return self.plan.workday.day.clock(self.moment(unix_time))

    @cached_property
    def warnings(self) -> list[str]:
        """Without those that the page Status keeps up to date by itself."""
        workday = self.plan.workday
        elsewhere = {open_orders_warning(workday), *(stray.text for stray in strays(workday))}
        elsewhere.update(shared_docks(self.plan).values())
        return [warning for warning in self.plan.warnings if warning not in elsewhere]

    @cached_property
    def still_open(self) -> Mask:
        course, trucks = self.course, self.plan.workday.trucks
        unplanned = trucks.name.map(name_key).isin(set(map(name_key, course.unplanned))).to_numpy()
        return unplanned | still_open(self.plan, self.moment(course.exported_at), course.growing)


_ENTRY = ", ".join(Entry._fields)
_LISTED = f"SELECT {_ENTRY} FROM plans INDEXED BY plan_entries"  # which reads no document


def _entry(id: int, date: str, *rest: Any) -> Entry:
    return Entry(id, dt.date.fromisoformat(date), *rest)


def entries(database: Database, closing_after: float = 0) -> list[Entry]:
    """The latest day and version first."""
    with database.reading() as connection:
        query = f"{_LISTED} WHERE closes > ? ORDER BY date DESC, version DESC"
        return [_entry(*row) for row in connection.execute(query, [closing_after])]


def days(database: Database, closing_after: float = 0) -> list[Entry]:
    """The latest version of each day, the earliest day first."""
    return list({e.date: e for e in reversed(entries(database, closing_after))}.values())


def latest_in(connection: sqlite3.Connection, date: dt.date) -> Entry | None:
    row = connection.execute(
        f"{_LISTED} WHERE date = ? ORDER BY version DESC", [str(date)]
    ).fetchone()
    return row and _entry(*row)


def latest(database: Database, date: dt.date) -> Entry | None:
    with database.reading() as connection:
        return latest_in(connection, date)


def current(database: Database, now: float) -> Entry | None:
    """What the floor works from: the day that is running or in overtime, or else the next."""
    coming = days(database, now - OVERTIME)
    begun = [entry for entry in coming if entry.opens <= now]
    return begun[-1] if begun else next(iter(coming), None)


def last_closed(database: Database, now: float, within: float = 4 * DAY) -> Entry | None:
    return next((e for e in reversed(days(database, now - within)) if e.closes <= now), None)


@lru_cache(maxsize=6)
def load(database: Database, entry: Entry) -> Published:
    """All callers share one copy."""
    with database.reading() as connection:
        query = f"SELECT {_ENTRY}, document FROM plans WHERE id = ?"
        row = connection.execute(query, [entry.id]).fetchone()
    if not row:
        raise InputError("That plan has been deleted.")
    entry, (plan, orders_date, course) = _entry(*row[:-1]), opened(row[-1], plan_from)
    if course is None:  # an older release did not note when the export was taken
        surely = entry.published_at if entry.version == 1 else min(entry.published_at, entry.opens)
        course = Course(exported_at=surely)
    return Published(entry, plan, orders_date, course)


def delete(database: Database, *ids: int) -> None:
    """Ticks go with the last version that has their order set, and marks with the day."""
    with database.writing() as connection:
        query = "SELECT date FROM plans WHERE id = ?"
        dates = {date for id in ids for (date,) in connection.execute(query, [id])}
        connection.executemany("DELETE FROM plans WHERE id = ?", [[id] for id in ids])
        for date in dates:
            connection.execute(
                """DELETE FROM ticks WHERE date = :date AND key NOT IN (
                    SELECT key FROM plan_sets JOIN plans ON plan = id WHERE date = :date)""",
                {"date": date},
            )
            if not latest_in(connection, dt.date.fromisoformat(date)):
                connection.execute("DELETE FROM marks WHERE date = ?", [date])
