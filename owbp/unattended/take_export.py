"""Taking an export: once, with a record of what became of it."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from owbp.clock import HOUR
from owbp.errors import InputError, Question
from owbp.log import log
from owbp.orders import UnusableRows
from owbp.settings import Settings
from owbp.solver import Options
from owbp.store import Database, StoreError, deleting, exports, layouts, plans, publishing, site
from owbp.store.exports import Export, Outcome, Record, Report
from owbp.store.next_version import Older, day_settings
from owbp.store.plans import Conflict, Published
from owbp.store.publishing import Publisher
from owbp.unattended.arrived_export import ArrivedExport
from owbp.unattended.attempt import BAD_ROWS, LOST_LINES, OLDER, Attempt, Held
from owbp.unattended.export_cadence import vouched_for

ATTEMPTS = 5  # another version or wave may come in between
REPEATS_WITHIN = 20 * HOUR  # a day later, the same file may be the next day's standing order
FAULTS_SHOWN = 12
SET_ASIDE = "an export that was set aside"  # with this consent, it is tried again
TAKEN_BEFORE = "Nothing new: this export was taken before."


class Taken(NamedTuple):
    outcome: Outcome
    report: Report
    published: Published | None = None  # if it is in the plan
    error: InputError | None = None
    news: tuple[str, ...] = ()  # about its columns


def take(
    database: Database,
    export: Export,
    settings: Settings | None = None,
    *,
    by: Publisher | None = None,
    consent: tuple[str, ...] = (),
    **options: Unpack[Options],
) -> Taken:
    """Publish what the export brings, with the `settings` given or else the site's.

    Only a fault of the database is raised.
    """
    began, by = time.monotonic(), by or Publisher(now=export.arrived, automatic=True)
    report = Report(export.name, consent=consent, settings=settings.to_toml() if settings else None)
    earlier = exports.since(database, by.now - REPEATS_WITHIN)
    site_settings = settings or site.load_settings(database)
    if SET_ASIDE not in consent and _is_dealt_with(export, earlier):
        taken = Taken("repeat", replace(report, lines=("Nothing new: this export was set aside.",)))
    elif _is_in_the_plan(database, export, earlier, site_settings, by.now):
        taken = _repeat(database, export, earlier, report, by.now)
    else:
        consent += (OLDER,) if exports.extends_the_last(export, earlier) else ()
        arrived = ArrivedExport(export, BAD_ROWS in consent, layouts.seen(database))
        untaken = _since_the_last_taken(earlier)
        attempt = Attempt(
            database, arrived, site_settings, bool(settings), by, consent, options, untaken
        )
        taken = _attempted(attempt, report)
        if taken.outcome == "taken":
            news = layouts.take_in(
                database, arrived.layout, site_settings.keep if site_settings else (), by.now
            )
            taken = taken._replace(news=tuple(each.text for each in news))
        elif taken.outcome == "older" and _was(export, "taken", earlier):
            taken = Taken("repeat", replace(report, lines=(TAKEN_BEFORE,)))
    exports.note(database, export, taken.outcome, taken.report)
    deleting.thin_out(database, by.now)
    _log(export, taken, time.monotonic() - began)
    return taken


def _was(export: Export, outcome: Outcome, records: list[Record]) -> bool:
    return any(r.digest == export.digest and r.outcome == outcome for r in records)


def _since_the_last_taken(records: list[Record]) -> list[Record]:
    last = exports.last_taken(records)
    return [record for record in records if not last or record.id > last.id]


def _is_dealt_with(export: Export, earlier: list[Record]) -> bool:
    """Whether it was dismissed since the last export taken, or this very file was overtaken by it.

    After a restart, the inbox sees its files again.
    """
    last = exports.last_taken(earlier)
    before = [r for r in earlier if last and r.id < last.id]
    same_file = [r for r in before if export.written and r.written == export.written]
    overtaken = any(r.digest == export.digest for r in same_file)
    is_last = last and last.digest == export.digest
    return (overtaken and not is_last) or _was(export, "dismissed", earlier[len(before) :])


def _is_in_the_plan(
    database: Database, export: Export, earlier: list[Record], settings: Settings | None, now: float
) -> bool:
    """Whether it is the export that was taken last, and the settings are still the same.

    An export that equals an earlier one may well be news: a list of open work can empty twice.
    """
    last, days = exports.last_taken(earlier), plans.days(database, now - REPEATS_WITHIN)
    if not (last and last.digest == export.digest and days):
        return False
    entry = plans.current(database, now)
    base = entry and plans.load(database, entry)
    return not base or day_settings(base, settings) == base.plan.workday.settings


def _log(export: Export, taken: Taken, seconds: float) -> None:
    """Log the outcome, without the report or the faults, which name trucks and quote cells."""
    rows = [str(fault.row) for fault in (taken.error.faults if taken.error else ()) if fault.row]
    log.log(
        logging.INFO if taken.outcome in ("taken", "repeat") else logging.WARNING,
        "Export %r, %d bytes: %s%s, in %.1f s",
        export.name,
        len(export.content),
        taken.outcome,
        f" (row {', '.join(rows[:FAULTS_SHOWN])})" if rows else "",
        seconds,
        exc_info=taken.error,
    )


def _repeat(
    database: Database, export: Export, earlier: list[Record], report: Report, now: float
) -> Taken:
    """The plan's export has come again. If it was written anew, it ends the doubts before it."""
    for record in earlier:
        if record.waits and record.taken_at < export.taken_at:
            exports.end_waiting(database, record)
    entry, until = plans.current(database, now), vouched_for(export, earlier)
    if entry and until:
        base = plans.load(database, entry)
        if until > base.last_export.taken_at:
            later = base.last_export.model_copy(update={"taken_at": until})
            with suppress(Conflict):
                publishing.note_progress(database, base, base.plan, later)
    return Taken("repeat", replace(report, lines=(TAKEN_BEFORE,)))


def _attempted(attempt: Attempt, report: Report) -> Taken:
    def refused(outcome: Outcome, error: InputError, *consent: str) -> Taken:
        lines = tuple(map(str, error.faults[:FAULTS_SHOWN]))
        said = replace(report, lines=lines, consent=(*report.consent, *consent) if consent else ())
        return Taken(outcome, said, error=error)

    for attempts_left in reversed(range(ATTEMPTS)):
        try:
            published, changes = attempt.run()
        except Conflict as error:
            if not attempts_left:
                return refused("unusable", error)
        except Held as held:
            taken = refused("held", held, LOST_LINES)
            return Taken("held", replace(taken.report, proposal=(held.meaning,)))
        except Question as question:
            answers = {label: dict(changes) for label, changes in question.answers.items()}
            said = replace(report, lines=(str(question),), answers=answers)
            return Taken("question", said, error=question)
        except Older as error:
            return refused("older", error, OLDER)
        except UnusableRows as error:
            return refused("unusable", error, BAD_ROWS)
        except StoreError:
            raise
        except InputError as error:
            return refused("unusable", error)
        except Exception:
            log.exception("Export %r failed", report.name)
            raise
        else:
            return Taken("taken", replace(report, lines=tuple(changes)), published)
    raise AssertionError("the last attempt returns")


def _again(
    database: Database,
    record: Record,
    by: Publisher,
    consent: tuple[str, ...],
    changes: Mapping[str, Any],
) -> Taken:
    if not (export := exports.export_of(database, record)):
        raise Conflict("That export no longer waits: a newer one has come, or someone has decided.")
    own = record.report.settings
    settings = Settings.load(own.encode()).changed(changes) if own else None
    return take(database, export, settings, by=by, consent=(*consent, SET_ASIDE))


def accept(database: Database, record: Record, by: Publisher) -> Taken:
    """The plan is made anew for this minute. If that raises new doubts, it waits again."""
    return _again(database, record, by, record.report.consent, {})


def answer(database: Database, record: Record, changes: Mapping[str, Any], by: Publisher) -> Taken:
    """The answer becomes a setting of the site, so that the next export needs none."""
    change_the_site(database, changes, by.now, record.report.settings)
    return _again(database, record, by, record.report.consent, changes)


def change_the_site(
    database: Database, changes: Mapping[str, Any], now: float, own: str | None = None
) -> None:
    """A site without saved settings gets an export's `own`, or else those of the running day."""
    saved, entry = site.load_settings(database), plans.current(database, now)
    if not saved:
        own = own or (entry and plans.load(database, entry).overrides.site)
        saved = Settings.load(own.encode()) if own else Settings()
    site.save_settings(database, saved.changed(changes))
