"""The main job in one call."""

import datetime as dt
from os import PathLike

from owbp.intake import File, Source, read_orders
from owbp.planning.plan import Plan, balance
from owbp.planning.prepare import prepare
from owbp.planning.workday import Workday
from owbp.settings import Settings
from owbp.solver import Method
from owbp.solver.problem import Goal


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
    method: Method = "ils",
    goal: Goal = "range",
    seed: int = 0,
    time_limit: float | None = None,
    threads: int = 1,
) -> Plan:
    """Read an order export, given as a path or as bytes, and level its busiest day or `date`.

    `timetable` is a second file with departures. Raises `InputError` if the input cannot be used.
    """
    workday = read_workday(
        orders, settings, timetable=timetable, date=date, skip_bad_rows=skip_bad_rows
    )
    return balance(
        workday, method=method, goal=goal, seed=seed, time_limit=time_limit, threads=threads
    )


def write_workbook(plan: Plan, path: str | PathLike[str]) -> None:
    """Save a plan as the workbook that the dashboard exports."""
    from owbp.reports.workbook import plan_workbook
    from owbp.resources import save

    save(path, plan_workbook(plan))
