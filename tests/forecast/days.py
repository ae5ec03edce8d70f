"""A made-up site that is the same every day, so that its forecast can be worked out by hand."""

import datetime as dt
from dataclasses import replace

from owbp.api import read_workday
from owbp.day import Hints
from owbp.forecast import read_history, with_history
from tests.helpers import at, site

HEADER = "Order,Truck,Zone,Lines,Entered,Departure"
MONDAY = dt.date(2026, 2, 2)
# Truck, zone, lines, entry time and departure.
USUAL = [
    ("Lyon", "A", 60, "05:00", "10:00"),
    ("Lyon", "A", 60, "07:30", "10:00"),
    ("Metz", "A", 30, "05:30", "12:00"),
    ("Metz", "B", 40, "08:30", "12:00"),
    ("Bonn", "A", 90, "09:40", "12:00"),
]
SITE = {"day_end": "12:00", "goal": "crew"}


def date_of(number):
    return MONDAY + dt.timedelta(weeks=number // 5, days=number % 5)


def export(days, rows=lambda number: USUAL, until="24:00"):
    """`days` are the numbers of working days."""
    lines = [
        f"SO{number}-{place},{truck},{zone},{size},{date_of(number)} {entered},{date_of(number)}"
        f" {leaves}"
        for number in days
        for place, (truck, zone, size, entered, leaves) in enumerate(rows(number))
        if entered <= until
    ]
    return "\n".join([HEADER, *lines, ""]).encode()


def history_of(*files, **changes):
    named = [(f"file {number}", file) for number, file in enumerate(files)]
    return read_history(named, site(**SITE | changes))


def morning(today, rows=lambda number: USUAL, now="06:00", past=None, hints=Hints(), **changes):  # noqa: B008
    history = history_of(*past or [export(range(today), rows)], **changes)
    workday = read_workday(
        export([today], rows, now), site(**SITE | changes), date=date_of(today), history=history
    )
    return with_history(replace(workday, timing=at(workday, now)), history, hints)


def to_come(workday):
    """Lines by truck, zone and the first wave that can pick them."""
    return {
        (
            workday.trucks.name[each.truck],
            workday.zones[each.zone],
            workday.day.labels[each.wave],
        ): round(each.lines, 1)
        for each in workday.outlook.lines.itertuples()
    }
