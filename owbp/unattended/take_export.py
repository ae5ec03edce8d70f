"""Taking an export: once, with a record of what became of it."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from owbp.clock import day_number
from owbp.errors import InputError, Question
from owbp.log import log
from owbp.orders import UnusableRows
from owbp.settings import Settings
from owbp.solver import Options
from owbp.store import Database, StoreError, deleting, exports, layouts, plans, publishing, site
from owbp.store.exports import Export, ExportFate, Record, Report
from owbp.store.next_version import Older, day_settings
from owbp.store.plans import Conflict, Published
from owbp.store.publishing import Overtaken, Publisher
from owbp.unattended.arrived_export import ArrivedExport
from owbp.unattended.attempt import BAD_ROWS, LOST_LINES, OLDER, Attempt, Held
from owbp.unattended.export_cadence import vouched_for

ATTEMPTS = 5  # another version or wave may come in between
FAULTS_SHOWN = 12
SET_ASIDE = "an export that was set aside"  # with this consent, it is tried again
ANYWAY = (SET_ASIDE, OLDER, LOST_LINES)  # consent to whatever a supervisor would be asked
TAKEN_BEFORE = "Nothing new: this export was taken before."


class Taken(NamedTuple):
    outcome: ExportFate
    report: Report
    published: Published | None = None  # if it is in the plan
    error: InputError | None = None
    news: tuple[str, ...] = ()  # about its columns, or a fault after publishing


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

    Only a fault of the database is raised, and only if nothing was published.
    """
    began, by = time.monotonic(), by or Publisher(now=export.arrived, automatic=True)
    report = Report(export.name, consent=consent, settings=settings.to_toml() if settings else None)
    earlier = exports.recent(database, by.now)
    site_settings = settings or site.load_settings(database)
    if SET_ASIDE not in consent and _is_dealt_with(export, earlier):
        taken = Taken("repeat", replace(report, lines=("Nothing new: this export was set aside.",)))
    elif _is_in_the_plan(database, export, earlier, site_settings, by.now):
        taken = _repeat(database, export, earlier, report, by.now)
    else:
        was_taken = _was(export, "taken", earlier)
        consent = tuple(each for each in consent if not (each == OLDER and was_taken))
        arrived = ArrivedExport(export, BAD_ROWS in consent, layouts.seen(database))
        untaken = _since_the_last_taken(earlier)
        attempt = Attempt(
            database, arrived, site_settings, bool(settings), by, consent, options, untaken
        )
        taken = _attempted(attempt, report)
        if taken.outcome == "older" and was_taken:
            taken = Taken("repeat", replace(report, lines=(TAKEN_BEFORE,)))
    if taken.outcome == "taken":
        taken = taken._replace(news=_after_publishing(attempt, taken.report))
    else:
        exports.note(database, export, taken.outcome, taken.report)
    _log(export, taken, time.monotonic() - began)
    return taken


def _after_publishing(attempt: Attempt, report: Report) -> tuple[str, ...]:
    """Do the bookkeeping, and return what there is to say. The plan is out even if this fails."""
    database, now, keep = attempt.database, attempt.by.now, attempt.site and attempt.site.keep
    try:
        exports.note(database, attempt.export.file, "taken", report)
        news = layouts.take_in(database, attempt.export.layout, keep or (), now)
        deleting.thin_out(database, now)
    except StoreError as error:
        log.exception("Export %r is published, but not noted", report.name)
        return (f"The plan is published, but the list of exports is not up to date. {error}",)
    return tuple(each.text for each in news)


def _was(export: Export, outcome: ExportFate, records: list[Record]) -> bool:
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
    """Whether it is the export that was taken last, and taking it again would give nothing new.

    It would under other settings, or if its day has closed and it has lines of a later one. An
    export that equals an earlier one may well be news: a list of open work can empty twice. A day
    later, the same file may be the next day's standing order.
    """
    if not ((last := exports.last_taken(earlier)) and last.digest == export.digest):
        return False
    days = (plans.load(database, e) for e in reversed(plans.days(database, now - exports.WAITS)))
    if not (base := next((day for day in days if day.last_export.digest == export.digest), None)):
        return False
    workday = base.plan.workday
    if now >= base.entry.closes:
        return not (workday.origin.elsewhere.day > day_number(base.entry.date)).any()
    return day_settings(base, settings) == workday.settings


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
        is_whole = not base.plan.workday.origin.breaks_off
        if (
            is_whole
            and base.last_export.digest == export.digest
            and until > base.last_export.taken_at
        ):
            later = base.last_export.model_copy(update={"taken_at": until})
            with suppress(Conflict):
                publishing.note_export(database, base, later)
    return Taken("repeat", replace(report, lines=(TAKEN_BEFORE,)))


def _attempted(attempt: Attempt, report: Report) -> Taken:
    def refused(outcome: ExportFate, error: InputError, *consent: str) -> Taken:
        lines = tuple(map(str, error.faults[:FAULTS_SHOWN]))
        said = replace(report, lines=lines, consent=(*report.consent, *consent) if consent else ())
        return Taken(outcome, said, error=error)

    for attempts_left in reversed(range(ATTEMPTS)):
        try:
            published, changes = attempt.run()
        except Conflict as error:
            if not attempts_left:
                return refused("unusable", error)
            if isinstance(error, Overtaken):  # nobody has agreed to undo what has come in between
                attempt = replace(attempt, consent=tuple(set(attempt.consent) - {OLDER}))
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
    change_the_site(database, changes, by, record.report.settings)
    return _again(database, record, by, record.report.consent, changes)


def change_the_site(
    database: Database, changes: Mapping[str, Any], by: Publisher, own: str | None = None
) -> None:
    """A site without saved settings gets an export's `own`, or else those of the running day."""
    saved, entry = site.load_settings(database), plans.current(database, by.now)
    if not saved:
        own = own or (entry and plans.load(database, entry).overrides.site)
        saved = Settings.load(own.encode()) if own else Settings()
    site.change(database, saved, saved.changed(changes), by.name, by.now)
