"""A column that was not recognised may still matter. Overlooking it would be a silent misread."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import SAYS_TIME, SAYS_ZONE, UNITS, role_of, squash
from owbp.intake.sheet import Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import holds, is_numbers, is_times, looks_like_counts
from owbp.settings import Settings
from owbp.words import listing

Roles = Mapping[str, Sequence[Column]]


def _unused(table: Table, roles: Roles) -> list[Column]:
    taken = {column.header for columns in roles.values() for column in columns}
    return [table.column(header) for header in table.headers[:200] if header not in taken]


def check_counts(
    table: Table, roles: Roles, work: Mask, settings: Settings, notes: list[str]
) -> None:
    """A file with one row per truck and zone, or per order, holds totals and not single lines.

    Without a header nothing says what a column of counts is, so it is always mentioned.
    """
    if roles.keys() & {"lines", "zones", "bin"} or settings.columns.lines == "" or work.sum() < 2:
        return
    key_roles = ("truck", "zone", "departure", "order")
    keys = [column.codes[work] for role in key_roles for column in roles.get(role, ())]
    repeats = pd.MultiIndex.from_arrays(keys).has_duplicates
    if repeats and table.has_header:
        return
    numbers = [c.header for c in _unused(table, roles) if looks_like_counts(c.take(work))]
    counts = [h for h in numbers if not UNITS.search(squash(h)) and not role_of(h)]
    if counts and (repeats or roles.keys() & {"order", "entered"}):
        notes.append(f"Each row counts as one line. If {listing(counts)} counts lines, choose it.")
    elif counts:
        answers: dict[str, dict[str, object]] = {}
        zones = [header for header in counts if "tota" not in squash(header)]
        if "zone" not in roles and len(zones) > 1:
            answers[f"A column per zone: {', '.join(zones)}"] = {"columns.zones": zones}
        answers |= {table.told_by(header): {"columns.lines": header} for header in numbers}
        answers["Nowhere: each row is one line"] = {"columns.lines": ""}
        raise Question("The rows look like totals. Where is their number of lines?", answers)


def check_zone(
    table: Table, roles: Roles, work: Mask, settings: Settings, notes: list[str]
) -> None:
    """Where zones are guessed from bin codes, another column may name each bin's zone."""
    told = settings.zone_bins or settings.file.bin_part or settings.file.bin_characters
    if "bin" not in roles or told or (settings.columns.bin, settings.columns.zone) != (None, None):
        return
    taken = {column.header for columns in roles.values() for column in columns}
    for header in table.headers[:200]:
        if header not in taken and SAYS_ZONE.search(squash(header)):
            zones = pd.Series(table.column(header).codes[work])
            if zones.any() and zones.groupby(roles["bin"][0].codes[work]).nunique().max() == 1:
                notes.append(f"If column {header} names the zone of each bin, choose it instead.")


def check_times(
    table: Table, roles: Roles, settings: Settings, notes: list[str], *, scheduled: bool
) -> None:
    named = settings.columns
    no_departure = not ("departure" in roles or scheduled or settings.timetable)
    no_release = not roles.keys() & {"cutoff", "entered"} and named.cutoff is named.entered is None
    if not (no_departure or no_release):
        return

    def may_be_times(column: Column) -> bool:
        hours = no_departure and SAYS_TIME.search(squash(column.header))
        return bool(hours or is_times(column)) and "clock" in holds(column)

    times = [column.header for column in _unused(table, roles) if may_be_times(column)]
    if times and no_departure and named.departure is None:
        answers = {table.told_by(header): {"columns.departure": header} for header in times}
        answers["None of these: I will give a timetable"] = {"columns.departure": ""}
        raise Question("Which column says when the truck leaves?", answers)
    if times and no_release:
        notes.append(
            f"All orders count as released when the day starts. If {listing(times)} is a cut-off or"
            " an entry time, choose it."
        )


def check_departure(roles: Roles, settings: Settings, notes: list[str]) -> None:
    """A column of bare numbers that differ within a truck is an amount, whatever it is called."""
    column = roles.get("departure", [None])[-1]
    if not column or settings.columns.departure is not None or not is_numbers(column):
        return
    rows = pd.DataFrame({"truck": roles["truck"][0].codes, "value": column.codes})[column.filled]
    per_truck = rows.groupby("truck").value.nunique()
    if SAYS_TIME.search(squash(column.header)):
        return
    if per_truck.median() < 3:
        if any(re.fullmatch(r"\d\d?[.,]\d\d?", text_of(cell)) for cell in column.values[1:20]):
            notes.append(
                f"Column {column.place} has numbers like {text_of(column.values[1])}, which were"
                " read as departures. If they are amounts, choose another column or none."
            )
    else:
        raise Question(
            f"Column {column.place} has numbers like {text_of(column.values[1])}, which differ"
            " from row to row of one truck. Is it the departure?",
            {
                "No, the file has no departures: I will give a timetable": {
                    "columns.departure": ""
                },
                "Yes": {"columns.departure": column.header},
            },
        )
