"""The main job in one call."""

import datetime as dt
from os import PathLike

from owbp.intake import File, Source, read_orders
from owbp.planning import Plan, Workday, balance, prepare
from owbp.settings import Settings
from owbp.solver import Goal, Method


def read_workday(
    orders: File,
    settings: Settings | None = None,
    *,
    timetable: File | None = None,
    date: dt.date | None = None,
    skip_bad_rows: bool = False,
) -> Workday:
    settings = settings or Settings()
    read = read_orders(Source.open(orders, timetable, settings.file.encoding), settings)
    return prepare(read, settings, date, skip_bad_rows=skip_bad_rows)


def plan(
    orders: File,
    settings: Settings | None = None,
    *,
    timetable: File | None = None,
    date: dt.date | None = None,
    skip_bad_rows: bool = False,
    method: Method | None = None,
    goal: Goal | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    threads: int = 1,
) -> Plan:
    """Read an order export, given as a path or as bytes, and level its busiest day or `date`.

    `timetable` is a second file with departures. `method`, `goal` and `seed` override the
    settings. Raises `InputError` if the input cannot be used.
    """
    settings = overridden(settings or Settings(), goal=goal, seed=seed)
    workday = read_workday(
        orders, settings, timetable=timetable, date=date, skip_bad_rows=skip_bad_rows
    )
    return balance(workday, method=method, time_limit=time_limit, threads=threads)


def overridden(settings: Settings, **changes: object) -> Settings:
    return settings.changed({key: value for key, value in changes.items() if value is not None})


def write_workbook(plan: Plan, path: str | PathLike[str], *, source_rows: bool = False) -> None:
    """Save a plan as the dashboard's workbook; with `source_rows`, list each row with its wave."""
    from owbp.reports.workbooks import plan_workbook
    from owbp.resources import save

    save(path, plan_workbook(plan, source_rows=source_rows))
