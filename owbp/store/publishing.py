"""Writing a version of a day's plan, unless the floor or the clock has overtaken it.

Each is one transaction on one date, in which that day of the history follows the plan.
"""

import datetime as dt
import secrets
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from owbp.day import NO_DOCK, on_date, unix_time
from owbp.errors import InputError
from owbp.log import log
from owbp.pipeline import NEW, Overrides, Proposal, with_later_ticks
from owbp.planning import Plan
from owbp.shift import EarlierTruck, LastExport, dock_numbers
from owbp.solver import Ints
from owbp.store import history, plans
from owbp.store.database import Database
from owbp.store.floor import earlier_trucks, marks_in, status_in, ticks_in
from owbp.store.follow_ups import note_follow_ups
from owbp.store.plans import Conflict, PlanEntry, Published, latest_in
from owbp.store.versions import Version, document_of

PROPOSAL_MINUTES = 15  # for which a replan of a running day can be published


class Overtaken(Conflict):
    """Another version or export has come in since the one that this rests on."""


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
    export: LastExport | None = None,
    overrides: Overrides | None = None,
    replaces: PlanEntry | None = None,
) -> Published:
    """Publish a fresh plan, in place of the version that it `replaces` if nothing is picked."""
    by, dated = by or Publisher(), _on_date(plan, date)
    workday = replace(dated.workday, first_crew=dated.pay.as_first_crew())
    with database.reading() as connection:
        number = _last_number(connection, date)
    earlier = earlier_trucks(database, workday, workday.trucks.departure.to_numpy())
    docks = dock_numbers(dated, earlier=earlier)
    version = Version(
        replace(dated, workday=workday, dock_numbers=docks),
        _keys((), np.full(plan.workday.ordered.sum(), NEW)),
        _keys((), np.full(len(plan.workday.trucks), NEW)),
        plan.workday.day.date,
        overrides or Overrides(),
        export or LastExport(taken_at=by.now),
        number,
    )
    old = replaces and plans.load(database, replaces).plan.workday
    picked = old and (old.progress.started & ~old.sets.off_list).any()
    with _publishing(database, date, by) as connection:
        if picked or ticks_in(connection, date):
            raise Conflict(
                "Picking has started on that day's plan. Replan it, so that the ticks carry over."
            )
        if (latest := latest_in(connection, date)) and latest != replaces:
            raise Overtaken(
                f"{latest.published_by or 'Someone else'} has just published a plan for that day."
                " It stays. Look at it before you replace it."
            )
        entry = _insert(connection, version, by)
    return plans.load(database, entry)


def _on_date(plan: Plan, date: dt.date) -> Plan:
    old, new = plan.workday, on_date(plan.workday, date)
    if new.day.waves != old.day.waves or not np.array_equal(new.windows, old.windows):
        raise InputError(
            "The clocks change on one of the two dates. Plan that day from orders with its"
            " own date."
        )
    return replace(plan, workday=new)


def publish_replan(
    database: Database,
    base: Published,
    proposal: Proposal,
    by: Publisher | None = None,
    *,
    export: LastExport | None = None,
) -> Published:
    """Publish the next version. Ticks that were made since the proposal are kept.

    An automatic one makes no new version if all lists stay as they are, or the day has closed.
    """
    by = by or Publisher()
    refuse_overtaken(proposal, base.moment(by.now))
    export = export or base.last_export
    earlier = _earlier(database, proposal)  # outside the transaction, for which ticks wait
    version = _following(base, proposal, export, earlier)
    if not by.automatic and changes_nothing(base, version):
        raise InputError("This changes nothing, so the published plan stays as it is.")
    with _publishing(database, base.entry.date, by) as connection:
        _refuse_outdated(connection, base)
        status = status_in(connection, base, by.now)
        if proposal.request.has_news and set(status.taken_off) - set(proposal.request.taken_off):
            raise Conflict("Lines have been taken off a dock since this proposal. Replan again.")
        if not (kept := with_later_ticks(proposal, status.ticked, status.now)):
            raise Conflict("A truck that this replan cancels was ticked meanwhile. Replan again.")
        version = version if kept is proposal else _following(base, kept, export, earlier)
        has_closed = proposal.request.is_after_closing
        if by.automatic and (has_closed or _lists_of(version) == _lists_of(base)):
            entry = _revise(connection, base, version)
        else:
            entry = _insert(connection, version, by)
        note_follow_ups(connection, base, status, version, by.now)
    return plans.load(database, entry)


def as_if_published(
    database: Database, base: Published, proposal: Proposal, export: LastExport | None
) -> Published:
    """The day that `publish_replan` would make, to look at. Nothing is stored."""
    version = _following(base, proposal, export or base.last_export, _earlier(database, proposal))
    return Published(**vars(version), entry=base.entry)


def changes_nothing(base: Version, version: Version) -> bool:
    """Whether it has the same lists, export, settings and pins."""

    def facts(of: Version) -> object:
        sets = of.to_pick.workday.sets
        pins = set(compress(of.set_keys, sets.by_hand))
        return of.last_export, of.plan.workday.settings, of.overrides.delays, pins

    return facts(base) == facts(version) and _lists_of(base) == _lists_of(version)


def note_export(database: Database, base: Published, export: LastExport) -> None:
    """Keep the version, with other facts about its export."""
    with database.writing() as connection:
        _refuse_outdated(connection, base)
        _revise(connection, base, replace(base, last_export=export))


def refuse_overtaken(proposal: Proposal, now: float) -> None:
    day, timing = proposal.plan.workday.day, proposal.plan.workday.timing
    assert timing
    if day.first_starting_from(np.array(now)) != proposal.first_open:
        raise Conflict("Another wave has started since this proposal was made. Replan again.")
    if proposal.first_open and now > timing.now + 60 * PROPOSAL_MINUTES:
        raise Conflict(f"This proposal is from {day.clock(timing.now)}, and too old. Replan again.")
    if day.has_closed(now) and not day.has_closed(timing.now):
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
        raise Overtaken("There is another version or a newer export by now. Replan from that one.")


def _keys(known: Sequence[str], was: Ints) -> tuple[str, ...]:
    return tuple(secrets.token_hex(8) if old == NEW else known[old] for old in was.tolist())


def _earlier(database: Database, proposal: Proposal) -> tuple[EarlierTruck, ...]:
    workday = proposal.plan.workday
    return earlier_trucks(database, workday, proposal.overrides.listed(workday.trucks))


def _following(
    base: Published, proposal: Proposal, export: LastExport, earlier: Sequence[EarlierTruck]
) -> Version:
    """The proposal with the base's keys and docks, as far as they carry over."""
    assert base.plan.dock_numbers is not None
    plan, truck_was = proposal.plan, proposal.truck_was
    former = np.append(base.plan.dock_numbers, NO_DOCK)[truck_was]
    unmoved = NEW not in truck_was and np.array_equal(
        plan.at_a_dock, base.plan.at_a_dock[truck_was]
    )
    was = np.where(proposal.keeps_its_tick, proposal.was, NEW)
    docks = dock_numbers(plan, former, proposal.started, unmoved=unmoved, earlier=earlier)
    return Version(
        replace(plan, dock_numbers=docks),
        _keys(base.set_keys, was[plan.workday.ordered]),
        _keys(base.truck_keys, proposal.truck_was),
        base.orders_date,
        proposal.overrides,
        export,
        base.replaces,
    )


def _lists_of(version: Version) -> object:
    """All that the checklists and the release list show, and when they end."""
    workday, keys = version.plan.workday, np.array(version.set_keys, object)
    sets = workday.sets[workday.ordered & ~workday.sets.off_list]
    leaves, docks = (
        workday.trucks.departure[sets.truck],
        np.array(version.docks, object)[sets.truck],
    )
    waves, times = version.plan.wave[sets.index], version.plan.list_times[sets.index]
    heads = zip(keys[sets.index], sets.lines, waves, times, leaves, docks, strict=True)
    rows = workday.progress.wanted_rows
    rows = rows[rows.order_set.isin(sets.index)]
    orders = rows.groupby([keys[rows.order_set], rows.order.to_numpy()]).lines.sum()
    return set(heads), orders.round(4).to_dict(), workday.settings.release, workday.day.edges[-1]


def _revise(connection: sqlite3.Connection, base: Published, version: Version) -> PlanEntry:
    connection.execute(
        "UPDATE plans SET revision = revision + 1, document = ? WHERE id = ?",
        [document_of(version), base.entry.id],
    )
    history.follow(connection, base.entry.date, version)
    return base.entry._replace(revision=base.entry.revision + 1)


def _last_number(connection: sqlite3.Connection, date: dt.date) -> int:
    """The highest version that the day has had, or 0. A deleted one's number is not used again."""
    if latest := latest_in(connection, date):
        return latest.version
    return int(marks_in(connection, date, "deleted").get("version", ("0",))[0])


def _insert(connection: sqlite3.Connection, version: Version, by: Publisher) -> PlanEntry:
    if reasons := version.plan.not_for_the_floor:
        raise InputError([*reasons, "Undo that change, plan again, and publish that plan."])
    workday, date = version.plan.workday, version.plan.workday.day.date
    assert date
    hours = (unix_time(workday.settings, edge) for edge in workday.day.edges[[0, -1]])
    row = [str(date), _last_number(connection, date) + 1, *hours, by.now, by.name, by.automatic]
    connection.execute(
        """INSERT INTO plans (date, version, opens, closes, published_at, published_by, automatic,
        document) VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
        [*row, document_of(version)],
    )
    history.follow(connection, date, version)
    entry = latest_in(connection, date)
    assert entry
    return entry
