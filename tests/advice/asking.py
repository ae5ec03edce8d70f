"""Short ways to ask a what-if of a small made-up site."""

import datetime as dt

from owbp.advice import IdealCrew, JudgedDays, NewTimes, SiteCrew, Verdict, WhatIf
from owbp.forecast import read_history
from owbp.runner import Runner
from tests.helpers import site, text, workday_of

MONDAY = dt.date(2026, 3, 2)
STEADY = {"day_end": "10:00", "variation": {"day": 0, "order": 0}}
# One picker does it, with Lyon by 08:00. At 09:00 it meets Metz.
ROOMY = """
    Truck,Lines,Cut-off,Departure
    Bonn,50,06:00,07:00
    Lyon,50,06:00,10:00
    Metz,50,09:00,10:00
"""


def roster(pickers=1, **more):
    crew = pickers if isinstance(pickers, dict) else {"All": pickers}
    shift = {"name": "Day", "start": "06:00", "end": "10:00", "pickers": crew}
    return {"shifts": [shift | more], "fit_to_roster": True}


def days_of(orders=ROOMY, **changes):
    return JudgedDays.of(workday_of(orders, **STEADY | changes))


def crew_of(orders=ROOMY, **changes):
    return SiteCrew.of(days_of(orders, **changes), Runner())


def dated(orders, dates):
    """The rows on each of these days after `MONDAY`. Their last two cells are clock times."""
    header, *rows = text(orders).decode().splitlines()
    cells = [row.split(",") for row in rows]
    days = (MONDAY + dt.timedelta(number) for number in dates)
    each = ([*row[:-2], *(f"{day} {at}" for at in row[-2:])] for day in days for row in cells)
    return "\n".join([header, *map(",".join, each)])


def history_of(*exports, **changes):
    files = [(f"file {number}", text(each)) for number, each in enumerate(exports)]
    return read_history(files, site(**STEADY | changes))


def at(truck, cutoff=None, **more):
    return WhatIf(times=[NewTimes(truck=truck, cutoff=cutoff, **more)])


def verdict_on(what_if, orders=ROOMY, **changes):
    return Verdict.on(crew_of(orders, **changes), what_if, Runner())


def compare(days, what_if):
    return IdealCrew(days).compare(what_if, Runner())
