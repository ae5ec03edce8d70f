"""The versions of each day's plan, as they are read. `publishing` writes them."""

import datetime as dt
import sqlite3
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from owbp.clock import DAY, HOUR
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.planning import (
    Plan,
    Stray,
    Unlisted,
    current_date,
    open_orders_warning,
    site_moment,
    strays,
    unlisted,
)
from owbp.shift import still_open
from owbp.solver import Mask
from owbp.store.database import Database
from owbp.store.documents import opened
from owbp.store.versions import Version, version_from
from owbp.words import listing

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
class Published(Version):
    entry: Entry

    @property
    def to_pick(self) -> Plan:
        return self.plan.without_expected()

    def is_current(self, unix_time: float) -> bool:
        """Whether its day is the one that is running, or else opens next."""
        return self.entry.date == current_date(self.plan.workday.day, self.moment(unix_time))

    @cached_property
    def strays(self) -> dict[str, Stray]:
        """Lines to take off a dock, each under the key by which it is marked as done."""
        return {f"{self.truck_keys[s.trucks[0]]}/{s.matter}": s for s in strays(self.plan)}

    @cached_property
    def unlisted(self) -> list[Unlisted]:
        """What to say about open lines that are on no checklist."""
        found = unlisted(self.plan.workday)
        if trucks := self.last_export.unplanned:
            text = (
                f"New lines for {listing(trucks)} are on no checklist: they came in an export after"
                " the day had closed. Give them a new departure in the warehouse system."
            )
            found.insert(0, Unlisted(text))
        return found

    def moment(self, unix_time: float) -> float:
        return site_moment(self.plan.workday.settings, unix_time)

    def clock(self, unix_time: float) -> str:
        return self.plan.workday.day.clock(self.moment(unix_time))

    @cached_property
    def warnings(self) -> list[str]:
        """The plan's, without those that the page Status keeps up to date by itself."""
        elsewhere = {open_orders_warning(self.plan.workday), *(each.text for each in self.unlisted)}
        return [warning for warning in self.plan.warnings if warning not in elsewhere]

    @cached_property
    def still_open(self) -> Mask:
        """Per truck: more lines can come for it."""
        export, trucks = self.last_export, self.plan.workday.trucks
        unplanned = trucks.name.map(name_key).isin(set(map(name_key, export.unplanned))).to_numpy()
        return unplanned | still_open(self.plan, self.moment(export.taken_at), export.growing)


_ENTRY = ", ".join(Entry._fields)
_LISTED = f"SELECT {_ENTRY} FROM plans INDEXED BY plan_entries"  # which reads no document


def _entry(id: int, date: str, *rest: Any) -> Entry:
    return Entry(id, dt.date.fromisoformat(date), *rest)


def entries(database: Database, closing_after: float = 0) -> list[Entry]:
    """The latest day and version first."""
    with database.reading() as connection:
        query = f"{_LISTED} WHERE closes > ? ORDER BY date DESC, version DESC"
        return [_entry(*row) for row in connection.execute(query, [closing_after])]


def is_empty(database: Database) -> bool:
    with database.reading() as connection:
        return not connection.execute("SELECT 1 FROM plans LIMIT 1").fetchone()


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


def first(database: Database, date: dt.date) -> Entry | None:
    with database.reading() as connection:
        query = f"{_LISTED} WHERE date = ? ORDER BY version"
        row = connection.execute(query, [str(date)]).fetchone()
    return row and _entry(*row)


def current(database: Database, now: float) -> Entry | None:
    """What the floor works from: the day that is running or in overtime, or else the next."""
    coming = days(database, now - OVERTIME)
    begun = [entry for entry in coming if entry.opens <= now]
    return begun[-1] if begun else next(iter(coming), None)


def last_closed(database: Database, now: float, within: float = 4 * DAY) -> Entry | None:
    return next((e for e in reversed(days(database, now - within)) if e.closes <= now), None)


@lru_cache(maxsize=6)
def load(database: Database, entry: Entry) -> Published:
    """That version. All callers share one copy."""
    with database.reading() as connection:
        query = f"SELECT {_ENTRY}, document FROM plans WHERE id = ?"
        row = connection.execute(query, [entry.id]).fetchone()
    if not row:
        raise InputError("That plan has been deleted.")
    entry = _entry(*row[:-1])
    surely = entry.published_at if entry.version == 1 else min(entry.published_at, entry.opens)
    version = opened(row[-1], partial(version_from, exported_by=surely))
    return Published(**vars(version), entry=entry)
