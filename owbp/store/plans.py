"""The versions of each day's plan, as they are read. `publishing` writes them."""

import datetime as dt
import sqlite3
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from owbp.clock import CLOCKS_APART, DAY, HOUR, Moments
from owbp.day import (
    OtherDays,
    Unlisted,
    current_date,
    lines_on_other_days,
    open_orders_warning,
    shows_picks,
    site_moment,
    unix_time,
    unlisted,
)
from owbp.errors import InputError
from owbp.shift import orders_close
from owbp.solver import Mask
from owbp.store.database import Database
from owbp.store.documents import opened
from owbp.store.versions import Version, version_from

OVERTIME = 2 * HOUR  # after closing, for which a day's lists stay on the floor


class Conflict(InputError):
    """Someone else got there first. Nothing was written."""


class PlanEntry(NamedTuple):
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
    entry: PlanEntry

    def is_current(self, unix_time: float) -> bool:
        """Whether its day is the one that is running, or else opens next."""
        return self.entry.date == current_date(self.plan.workday.settings, unix_time)

    @cached_property
    def unlisted(self) -> list[Unlisted]:
        """What to say about open lines that are on no checklist."""
        return unlisted(self.plan.workday)

    def is_misdated(self, now: float) -> bool:
        """Whether its export is well after this moment, so that one of two clocks is wrong."""
        return self.moment(self.last_export.taken_at) > now + CLOCKS_APART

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
    def orders_close(self) -> Moments:
        """Per truck: from when an export shows that no more lines can come for it."""
        unplanned = self.plan.workday.trucks.name.isin(self.last_export.unplanned)
        return np.where(unplanned, np.inf, orders_close(self.plan, self.last_export.growing))

    @cached_property
    def listed(self) -> Moments:
        """Per truck: its departure as the exports have it, without a delay."""
        return self.overrides.listed(self.plan.workday.trucks)

    @cached_property
    def other_days(self) -> OtherDays:
        return lines_on_other_days(self.plan.workday, self.listed)

    @cached_property
    def open_on_other_days(self) -> Mask:
        """Per truck: lines of it wait for a later day, or are still open from an earlier one."""
        earlier, later = self.other_days
        return later + earlier * shows_picks(self.plan.workday.settings) > 0

    @cached_property
    def sizes(self) -> dict[str, float]:
        """The lines of each order set, by its key."""
        return dict(zip(self.set_keys, self.plan.workday.sets.lines.tolist(), strict=False))

    @property
    def leaves_the_floor(self) -> float:
        """The Unix time at which its overtime ends. A truck's delay can make that later."""
        settings, delays = self.plan.workday.settings, self.overrides.delays
        delayed = (unix_time(settings, d.listed + d.departure) for d in delays if d.departure > 0)
        return max([self.entry.closes, *delayed]) + OVERTIME


_ENTRY = ", ".join(PlanEntry._fields)
_LISTED = f"SELECT {_ENTRY} FROM plans INDEXED BY plan_entries"  # which reads no document


def _entry(id: int, date: str, *rest: Any) -> PlanEntry:
    return PlanEntry(id, dt.date.fromisoformat(date), *rest)


def entries(database: Database, closing_after: float = 0) -> list[PlanEntry]:
    """The latest day and version first."""
    with database.reading() as connection:
        query = f"{_LISTED} WHERE closes > ? ORDER BY date DESC, version DESC"
        return [_entry(*row) for row in connection.execute(query, [closing_after])]


def is_empty(database: Database) -> bool:
    with database.reading() as connection:
        return not connection.execute("SELECT 1 FROM plans LIMIT 1").fetchone()


def days(database: Database, closing_after: float = 0) -> list[PlanEntry]:
    """The latest version of each day, the earliest day first."""
    return list({e.date: e for e in reversed(entries(database, closing_after))}.values())


def latest_in(connection: sqlite3.Connection, date: dt.date) -> PlanEntry | None:
    row = connection.execute(
        f"{_LISTED} WHERE date = ? ORDER BY version DESC", [str(date)]
    ).fetchone()
    return row and _entry(*row)


def latest(database: Database, date: dt.date) -> PlanEntry | None:
    with database.reading() as connection:
        return latest_in(connection, date)


def first(database: Database, date: dt.date) -> PlanEntry | None:
    with database.reading() as connection:
        query = f"{_LISTED} WHERE date = ? ORDER BY version"
        row = connection.execute(query, [str(date)]).fetchone()
    return row and _entry(*row)


def last_before(database: Database, date: dt.date) -> PlanEntry | None:
    """The latest version of the last day before that date."""
    with database.reading() as connection:
        query = f"{_LISTED} WHERE date < ? ORDER BY date DESC, version DESC"
        row = connection.execute(query, [str(date)]).fetchone()
    return row and _entry(*row)


def current(database: Database, now: float) -> PlanEntry | None:
    """What the floor works from: the day that is running or in overtime, or else the next."""
    coming = days(database, now - OVERTIME)
    begun = [entry for entry in coming if entry.opens <= now]
    if begun:
        return begun[-1]
    closed = last_closed(database, now, within=DAY)
    if closed and now < load(database, closed).leaves_the_floor:
        return closed
    return next(iter(coming), None)


def last_closed(database: Database, now: float, within: float = 4 * DAY) -> PlanEntry | None:
    return next((e for e in reversed(days(database, now - within)) if e.closes <= now), None)


@lru_cache(maxsize=6)
def load(database: Database, entry: PlanEntry) -> Published:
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
