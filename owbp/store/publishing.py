"""Writing a version of a day's plan, unless the floor or the clock has overtaken it."""

import datetime as dt
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from owbp.clock import DAY
from owbp.errors import InputError
from owbp.log import log
from owbp.planning import NO_DOCK, Plan
from owbp.shift import Course, Replan, dock_numbers, on_date, unix_time
from owbp.solver import Ints, broken_rules
from owbp.store import plans
from owbp.store.database import Database
from owbp.store.documents import plan_document
from owbp.store.floor import status_in, ticks_in
from owbp.store.plans import Conflict, Entry, Published, latest_in

PROPOSAL_MINUTES = 15  # for which a replan of a running day can be published
ALL_VERSIONS_DAYS = 3
AUTOMATIC_DAYS = 731
DELETED_AT_ONCE = 500  # before 3.32, SQLite takes at most 999 values in a statement


@dataclass(frozen=True)
class Publisher:
    """Who publishes, and at what Unix time."""

    name: str = ""
    now: float = field(default_factory=lambda: time.time())
    automatic: bool = False


def publish(
    database: Database,
    plan: Plan,
    date: dt.date,
    by: Publisher | None = None,
    *,
    course: Course | None = None,
    replaces: Entry | None = None,
) -> Published:
    """A fresh plan. It takes the place of the version that it `replaces`, if nothing is picked."""
    by, workday = by or Publisher(), on_date(plan.workday, date)
    moved = workday is not plan.workday
    if moved and (
        workday.day.waves != plan.workday.day.waves or broken_rules(workday.problem, plan.wave)
    ):
        raise InputError(
            "The clocks change on one of the two dates. Plan that day from orders with its"
            " own date."
        )
    dated, course = replace(plan, workday=workday), course or Course(exported_at=by.now)
    course = course.model_copy(update={"replaces": replaces.version if replaces else 0})
    picked = replaces and plans.load(database, replaces).plan.workday.progress.started.any()
    with _publishing(database, date, by) as connection:
        if picked or ticks_in(connection, date):
            raise Conflict(
                "Picking has started on that day's plan. Replan it, so that the ticks carry over."
            )
        if (latest := latest_in(connection, date)) and latest != replaces:
            raise Conflict(
                f"{latest.published_by or 'Someone else'} has just published a plan for that day."
                " It stays. Look at it before you replace it."
            )
        entry = _insert(
            connection, _keyed(dated, dock_numbers(dated)), plan.workday.day.date, course, by
        )
    return plans.load(database, entry)


def publish_replan(
    database: Database,
    base: Published,
    result: Replan,
    by: Publisher | None = None,
    *,
    course: Course | None = None,
) -> Published:
    """Ticks made or undone since the replan are fine, unless it changed those order sets' lines.

    An automatic one that leaves all lists as they are makes no new version.
    """
    by, course, workday = by or Publisher(), course or base.course, result.plan.workday
    refuse_overtaken(result, base.moment(by.now))
    former = np.append(base.plan.workday.trucks.dock, NO_DOCK)[workday.trucks.was]
    plan = _keyed(result.plan, dock_numbers(result.plan, former, result.started))
    old = result.previous.sets
    same = old.key.isin(old.merge(workday.sets, on=["key", "lines"]).key)
    with _publishing(database, base.entry.date, by) as connection:
        _refuse_outdated(connection, base)
        settled = status_in(connection, base, by.now).settled
        if (settled & ~result.ticked & ~same).any():
            raise Conflict(
                "Order sets that this replan affects were ticked meanwhile. Replan again."
            )
        if by.automatic and _has_the_same_lists(plan, base.plan):
            entry = _revise(connection, base, plan, course)
        else:
            entry = _insert(connection, plan, base.orders_date, course, by)
    return plans.load(database, entry)


def note_progress(database: Database, base: Published, plan: Plan, course: Course) -> Published:
    """`plan` is the base's own, with other marks on its rows."""
    with database.writing() as connection:
        _refuse_outdated(connection, base)
        entry = _revise(connection, base, plan, course)
    return plans.load(database, entry)


def refuse_overtaken(result: Replan, now: float) -> None:
    day = result.plan.workday.day
    if day.first_starting_from(np.array(now)) != result.first_open:
        raise Conflict("Another wave has started since this proposal was made. Replan again.")
    if result.first_open and now > result.now + 60 * PROPOSAL_MINUTES:
        raise Conflict(f"This proposal is from {day.clock(result.now)}, and too old. Replan again.")
    if now >= day.edges[-1] > result.now:
        raise Conflict("The day has ended since this proposal was made.")


@contextmanager
def _publishing(database: Database, date: dt.date, by: Publisher) -> Iterator[sqlite3.Connection]:
    """A transaction whose new version is logged once it is on disk."""
    who = "automatically" if by.automatic else f"by {by.name!r}" if by.name else "by hand"
    try:
        with database.writing() as connection:
            before = latest_in(connection, date)
            yield connection
            after = latest_in(connection, date)
    except InputError:
        if not by.automatic:  # that is tried again, and the export's outcome is logged
            log.warning("The plan of %s was not published %s", date, who, exc_info=True)
        raise
    if after and not (before and before.id == after.id):
        log.info("Published version %d of %s %s", after.version, date, who)


def _refuse_outdated(connection: sqlite3.Connection, base: Published) -> None:
    if latest_in(connection, base.entry.date) != base.entry:
        raise Conflict("There is another version or a newer export by now. Replan from that one.")


def _keyed(plan: Plan, docks: Ints) -> Plan:
    def keyed(table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(key=[key or secrets.token_hex(8) for key in table.key])

    sets, trucks = keyed(plan.workday.sets), keyed(plan.workday.trucks).assign(dock=docks)
    return replace(plan, workday=replace(plan.workday, sets=sets, trucks=trucks))


def _has_the_same_lists(new: Plan, old: Plan) -> bool:
    def lists(plan: Plan) -> object:
        workday, sets = plan.workday, plan.workday.sets[plan.workday.ordered]
        trucks = workday.trucks.iloc[sets.truck]
        heads = sets.key, sets.lines, plan.wave[sets.index], trucks.departure, trucks.dock
        rows = workday.set_rows
        orders = rows.groupby(
            [sets.key.to_numpy()[rows.order_set], rows.order.to_numpy()]
        ).lines.sum()
        return set(zip(*heads, strict=True)), orders.round(4).to_dict(), workday.settings.release

    return lists(new) == lists(old)


def _revise(connection: sqlite3.Connection, base: Published, plan: Plan, course: Course) -> Entry:
    connection.execute(
        "UPDATE plans SET revision = revision + 1, document = ? WHERE id = ?",
        [plan_document(plan, base.orders_date, course), base.entry.id],
    )
    return base.entry._replace(revision=base.entry.revision + 1)


def _insert(
    connection: sqlite3.Connection,
    plan: Plan,
    orders_date: dt.date | None,
    course: Course,
    by: Publisher,
) -> Entry:
    if reasons := plan.not_for_the_floor:
        raise InputError([*reasons, "Undo that change, plan again, and publish that plan."])
    workday, date = plan.workday, plan.workday.day.date
    assert date
    latest = latest_in(connection, date)
    hours = (unix_time(workday.settings, edge) for edge in workday.day.edges[[0, -1]])
    row = [str(date), latest.version + 1 if latest else 1, *hours, by.now, by.name, by.automatic]
    id = connection.execute(
        """INSERT INTO plans (date, version, opens, closes, published_at, published_by, automatic,
        document) VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
        [*row, plan_document(plan, orders_date, course)],
    ).lastrowid
    connection.executemany(
        "INSERT INTO plan_sets VALUES (?, ?, ?)",
        [(id, each.key, each.lines) for each in workday.sets[workday.ordered].itertuples()],
    )
    entry = latest_in(connection, date)
    assert entry
    return entry


def thin_out(database: Database, now: float) -> None:
    """Of the automatic versions, an older day keeps its first and last, and a very old one none.

    What a person has published stays until a person deletes it.
    """
    versions: dict[dt.date, list[Entry]] = {}
    for entry in plans.entries(database):
        versions.setdefault(entry.date, []).append(entry)
    for day in versions.values():
        age = (now - day[0].closes) / DAY
        expired = age > AUTOMATIC_DAYS and all(entry.automatic for entry in day)
        spare = day if expired else day[1:-1] if age > ALL_VERSIONS_DAYS else []
        ids = [entry.id for entry in spare if entry.automatic]
        for start in range(0, len(ids), DELETED_AT_ONCE):
            plans.delete(database, *ids[start : start + DELETED_AT_ONCE])
