"""The commands for a day that runs by itself."""

import datetime as dt
import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from owbp import unattended
from owbp.cli.options import (
    AsJson,
    ReleaseFile,
    Searching,
    SettingsFile,
    SkipBadRows,
    refuse_to_overwrite,
    remedy,
    warn,
)
from owbp.cli.site import logged
from owbp.clock import DAY, EPOCH, HOUR, from_wall
from owbp.day import unix_time
from owbp.errors import InputError
from owbp.forecast import measured
from owbp.intake import content_of
from owbp.log import log
from owbp.reports import notices
from owbp.reports import status as report
from owbp.reports.pace import drift_notes
from owbp.reports.release import release_csv
from owbp.resources import check_writable, save
from owbp.settings import Settings
from owbp.store import Database, default_path, exports, floor, history, layouts, lock, plans, site
from owbp.store.exports import TO_DECIDE, Export
from owbp.store.plans import PlanEntry, Published

At = Annotated[
    dt.datetime | None,
    typer.Option(
        formats=["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M:%S"],
        metavar='"YYYY-MM-DD HH:MM"',
        help="Stands in for the site's clock.",
    ),
]


def _now(at: dt.datetime | None, database: Database, given: Settings | None = None) -> float:
    """`at` is in the time zone of the given settings, the nearest plan or the site."""
    if at is None:
        return time.time()
    wall = (at - EPOCH).total_seconds()
    near = min(
        plans.days(database, wall - 2 * DAY), key=lambda e: abs(e.opens - wall), default=None
    )
    planned = near and plans.load(database, near).plan.workday.settings
    settings = given or planned or site.load_settings(database) or Settings()
    return unix_time(settings, from_wall(wall, settings.time_zone)[0])


def _today(database: Database, now: float) -> Published | None:
    """The published day. A closed one counts until three hours before the next would open."""
    entry, closed = plans.current(database, now), plans.last_closed(database, now)
    if not entry and closed and now < closed.opens + DAY - 3 * HOUR:
        entry = closed
    return entry and plans.load(database, entry)


def take(
    export: Annotated[Path, typer.Argument(metavar="EXPORT", help="The newest order export.")],
    searching: Searching,
    settings: SettingsFile = None,
    at: At = None,
    release: ReleaseFile = None,
    skip_bad_rows: SkipBadRows = False,
    accept: Annotated[
        bool, typer.Option("--accept", help="Publish also what a supervisor would be asked about.")
    ] = False,
) -> None:
    """Publish the day's first plan or next version. Ends with 3 if a supervisor must decide."""
    with logged("take", export), lock.in_use(default_path()):
        refuse_to_overwrite(release, export, settings)
        if release:
            check_writable(release)
        database, content = Database(), content_of(export)
        given = Settings.load(settings) if settings else None
        if searching.goal or searching.seed is not None:
            given = searching.over(given or site.load_settings(database) or Settings())
        now = _now(at, database, given)
        file = Export(export.name, content, now, None if at else export.stat().st_mtime)
        consent: tuple[str, ...] = (unattended.BAD_ROWS,) if skip_bad_rows else ()
        consent += unattended.ANYWAY if accept else ()
        taken = unattended.take(database, file, given, consent=consent, **searching.limits)
        _stop_unless_taken(taken)
        _hand_out(database, taken, given, release, now)


def _stop_unless_taken(taken: unattended.Taken) -> None:
    if taken.outcome in TO_DECIDE:
        said = [f"{taken.error}{remedy(taken.error)}"] if taken.error else taken.report.lines
        how = "on the Status page" if taken.error else "on the Status page, or with --accept"
        print(*said, f"Nothing was published. Decide {how}.", sep="\n", file=sys.stderr)
        raise typer.Exit(3)
    if taken.error:
        raise taken.error


def _hand_out(
    database: Database,
    taken: unattended.Taken,
    given: Settings | None,
    release: Path | None,
    now: float,
) -> None:
    """The export is in the plan, so a fault here is a warning. Taking it again makes up for it."""
    print(*taken.report.lines, sep="\n")
    if published := taken.published or _today(database, now):
        print(f"{report.version_text(published)}.")
    with _as_a_warning("its status cannot be read"):
        if taken.published:
            warn([*taken.news, *taken.published.plan.warnings])
            warn(notices.all_lines(taken.published, floor.status(database, taken.published, now)))
    with _as_a_warning("its release list is not written"):
        if published and release:
            _write_release(database, published.entry, given, release)
    with _as_a_warning("not in the outbox yet"):
        unattended.hand_back(database, now)


def _write_release(
    database: Database, entry: PlanEntry, given: Settings | None, path: Path
) -> None:
    """Write the day's latest list, which may be that of a take that has overtaken this one."""
    with lock.in_turn(database.path, "outbox"):
        latest = plans.load(database, plans.latest(database, entry.date) or entry)
        layout = (given or latest.plan.workday.settings).release
        save(path, release_csv(latest.plan, layout, latest.entry.version))


@contextmanager
def _as_a_warning(failure: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        log.exception("The plan is published, but %s", failure)
        warn([f"The plan is published, but {failure}. {error}"])


def status(at: At = None, as_json: AsJson = False) -> None:
    """How the published day is going, truck by truck."""
    database = Database()
    now = _now(at, database)
    records = exports.recent(database, now)
    waiting = [
        line for r in records if r.waits and r.outcome in TO_DECIDE for line in r.report.lines
    ]
    refused = [r.report for r in records if r.waits and r.outcome not in TO_DECIDE]
    troubles = [f"The export {r.name} was not used. {' '.join(r.lines)}" for r in refused]
    troubles += unattended.folder_troubles(database, now)
    troubles += [news.text for news in layouts.unnoted(database, now) if news.is_change]
    if not (published := _today(database, now)):
        warn([*waiting, *troubles])
        nothing = {
            "date": None,
            "version": None,
            "trucks": [],
            "to_decide": waiting,
            "warnings": troubles,
        }
        print(json.dumps(nothing) if as_json else "No plan is published for today.")
        return
    state, expected = floor.status(database, published, now), bool(unattended.inbox_folder())
    silence = unattended.silence_warning(published, records, now, expected=expected)
    warnings = [*troubles, *filter(None, [silence]), *notices.all_lines(published, state)]
    with suppress(InputError):  # a damaged history does not hide how the day is going
        if past := history.whole(database):
            paces = site.load_settings(database) or published.plan.workday.settings
            warnings += drift_notes(measured(past.under(paces), None))
    warn([*waiting, *warnings])
    if as_json:
        figures = report.status_dict(published, state, now)
        print(json.dumps(figures | {"to_decide": waiting, "warnings": warnings}))
    else:
        print(f"{report.version_text(published)}. {report.export_text(published, now)}.")
        print(report.trucks_table(state).to_string(index=False, float_format="{:,.0f}".format))
