"""The main job in one call."""

import datetime as dt
import os
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from owbp.day import Day, Timing, Workday, prepare
from owbp.errors import InputError
from owbp.forecast import History, read_history
from owbp.intake import File, Source, read_orders
from owbp.layout import overview
from owbp.orders import NoRows, no_orders
from owbp.pipeline import PlanRequest, StartedWaves, propose
from owbp.planning import Plan
from owbp.settings import Aim, Settings, as_clock
from owbp.solver import Method


def read_workday(
    orders: File | Sequence[File],
    settings: Settings | None = None,
    *,
    timetable: File | None = None,
    date: dt.date | None = None,
    skip_bad_rows: bool = False,
    history: History | None = None,
    is_replan: bool = False,
) -> Workday:
    """One day's work from its files. With a `history`, the export may have no rows yet.

    In a replan from a list of open work, only later days may have rows left.
    """
    settings, empty_day = settings or Settings(), None
    if history and history.timed:
        settings, empty_day = history.under(settings).settings, history.next_working_day()
    try:
        source = Source.open(orders, timetable, settings.file.encoding)
        read = read_orders(source, settings, has_date=date is not None)
    except NoRows:
        if not (empty_day or (date and settings.file.open_lines_only)):
            raise
        empty_day = empty_day or date
        read = no_orders()
    read = replace(read, notes=(*read.notes, *overview(read.layout.splits)))
    if is_replan and date and settings.file.open_lines_only:
        workday = prepare(read, settings, date, skip_bad_rows=skip_bad_rows, empty_day=date)
        if max(workday.origin.days, default=date) >= date:
            return workday
    return prepare(read, settings, date, skip_bad_rows=skip_bad_rows, empty_day=empty_day)


def history_in(
    files: Sequence[File],
    settings: Settings,
    now: str | None,
    *,
    timetable: File | None,
    skip_bad_rows: bool,
) -> History | None:
    """The history in these files. One that cannot be used becomes a warning on the plan."""
    if not files:
        return None
    if now is None:
        note = "The history is not used, since nothing says when the export was taken (--now)."
        return History((), settings, (note,))
    named = (
        (f"file {number}" if isinstance(file, bytes) else os.fspath(file), file)
        for number, file in enumerate(files, 1)
    )
    return read_history(
        named, settings, timetable=timetable, skip_bad_rows=skip_bad_rows, skip_bad_files=True
    )


def timing_of(now: str | None, day: Day) -> Timing | None:
    """For an export that is planned at the clock time at which it was taken."""
    try:
        return Timing(*[day.nearest(as_clock(now))] * 2) if now else None
    except ValueError as error:
        raise InputError(f"--now: {error}.") from None


def plan(
    orders: File | Sequence[File],
    settings: Settings | File | None = None,
    *,
    timetable: File | None = None,
    date: dt.date | None = None,
    skip_bad_rows: bool = False,
    method: Method | None = None,
    goal: Aim | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    history: Sequence[File] = (),
    now: str | None = None,
) -> Plan:
    """Read an order export, given as a path or as bytes, and level its busiest day or `date`.

    `settings` are a `Settings`, or a settings file given in the same way.
    Several exports in a list are read as one. `timetable` is a second file with departures.
    `method`, `goal` and `seed` override the settings.
    `now` is the clock time at which the export was taken; with it, the earlier
    exports in `history` tell what is still to come.

    Raises `InputError` if the input cannot be used.
    """
    if isinstance(settings, str | bytes | PathLike):
        settings = Settings.load(settings)
    settings = overridden(settings or Settings(), goal=goal, seed=seed)
    past = history_in(history, settings, now, timetable=timetable, skip_bad_rows=skip_bad_rows)
    workday = read_workday(
        orders, settings, timetable=timetable, date=date, skip_bad_rows=skip_bad_rows, history=past
    )
    request = PlanRequest(
        workday,
        timing_of(now, workday.day),
        started_waves=StartedWaves.ALL_DONE,
        history=past,
        allow_late=False,
    )
    return propose(request, method=method, time_limit=time_limit, threads=threads).plan


def overridden(settings: Settings, **changes: object) -> Settings:
    return settings.changed({key: value for key, value in changes.items() if value is not None})


def write_workbook(plan: Plan, path: str | PathLike[str], *, source_rows: bool = False) -> None:
    """Save a plan as the dashboard's workbook; with `source_rows`, list each row with its wave."""
    from owbp.reports.workbooks import plan_workbook
    from owbp.resources import save

    save(path, plan_workbook(plan, source_rows=source_rows))
