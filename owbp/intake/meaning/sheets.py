"""Which sheet holds the order lines, which their orders' headers, and which a timetable."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from owbp.errors import Fault, InputError, Question
from owbp.intake.headers import ARTICLE, UNITS, role_of, squash
from owbp.intake.meaning import day_columns, timetable_table, truck_lookup
from owbp.intake.meaning.day_columns import WIDEST
from owbp.intake.meaning.roles import named_headers
from owbp.intake.sheet import Sheet, text_of
from owbp.intake.tables import Table, beside, find_table, without_dittos
from owbp.intake.values import count_in, holds, is_times
from owbp.notes import aside
from owbp.orders import NoRows, name_key
from owbp.settings import Settings
from owbp.words import count, listing

PER_LINE = {"zone", "zones", "bin", "lines"}
PER_ORDER = {"truck", "departure", "cutoff", "entered"}
LONGEST_SUMMARY = 5000  # rows


def _table(sheet: Sheet, settings: Settings) -> Table:
    return find_table(sheet, [h for hs in named_headers(settings.columns).values() for h in hs])


def _second_table(sheet: Sheet, settings: Settings) -> Table:
    named = (named_headers(each) for each in (settings.columns, settings.timetable_columns))
    return find_table(sheet, [h for each in named for hs in each.values() for h in hs])


def _role(table: Table, header: str, settings: Settings) -> str:
    for role, names in named_headers(settings.columns).items():
        if header in map(table.find, names):
            return role
    return (role_of(header) or [""])[0]


def _roles(table: Table, settings: Settings) -> set[str]:
    return table.roles | {_role(table, header, settings) for header in table.headers}


def with_orders(sheets: Sequence[Sheet], settings: Settings) -> list[Table]:
    """One table, unless the settings name several sheets."""
    tables = [_table(sheet, settings) for sheet in sheets]
    wanted = set(map(name_key, settings.file.sheets or [settings.file.sheet or ""])) - {""}
    if chosen := [table for table in tables if name_key(table.sheet.name) in wanted]:
        return [table for table in chosen if len(table.rows)] or [_with_rows(chosen[0])]

    def having(*roles: str) -> list[Table]:
        return [table for table in tables if _roles(table, settings).intersection(roles)]

    tables = [table for table in tables if len(table.rows)] or tables
    tables = shown = [table for table in tables if not table.sheet.hidden] or tables
    tables = [t for t in tables if not any(_is_summary(t, other) for other in shown)]
    named, detailed = having("truck", "order"), having(*PER_LINE, "entered")
    lookups = [table for table in tables if table not in detailed]
    tables = [
        t
        for t in tables
        if t in named or (t in detailed and truck_lookup.has_trucks_for(t, lookups, settings))
    ] or tables
    tables = having(*PER_LINE) or having("order", "entered") or tables
    tables = having("departure", "entered") or having("truck") or tables
    if len(tables) > 1:
        answers: dict[str, dict[str, object]] = {
            f"{t.sheet.name} ({count(len(t.rows), 'row')})": {"file.sheet": t.sheet.name}
            for t in tables
        }
        if len({frozenset(_roles(table, settings)) for table in tables}) == 1:
            names = [table.sheet.name for table in tables]
            answers[f"All of them together: {listing(names)}"] = {"file.sheets": names}
        raise Question("Several sheets could hold the orders. Which one is it?", answers)
    return [_with_rows(_its_lines(tables[0], shown, settings))]


def _is_summary(summary: Table, table: Table) -> bool:
    """Whether it says how often each name stands in a column of the table, and nothing new."""
    if not 0 < len(summary.rows) < min(len(table.rows), LONGEST_SUMMARY):
        return False
    columns = list(map(summary.column, summary.headers[:WIDEST]))
    counts = [np.nan_to_num(c.map(lambda cell: count_in(cell, "."), float)) for c in columns]
    # With a total, they add up to twice the rows.
    counts = [each for each in counts if each.sum() in (len(table.rows), 2 * len(table.rows))]
    if not counts or summary.roles - table.roles - {"lines", "departure", "order"}:
        return False
    if "departure" not in table.roles and any(is_times(c) and "clock" in holds(c) for c in columns):
        return False  # a timetable may count its trucks' rows too
    sums = [
        pd.Series(each).groupby(column.map(text_of, object)).sum()
        for each, column in product(counts, columns)
    ]
    for header in table.headers[:WIDEST]:
        sizes = pd.Series(table.column(header).map(text_of, object)).value_counts()
        if any((each.reindex(sizes.index) == sizes).all() for each in sums):
            return True
    return False


def _its_lines(table: Table, others: list[Table], settings: Settings) -> Table:
    """A table with a row per order gives way to one with a row per line of those orders."""
    if _roles(table, settings) & PER_LINE:
        return table
    for other in others:
        keys = len(other.rows) > len(table.rows) and _order_keys(other, table, settings)
        if (
            not keys
            or keys[1][keys[1] != ""].duplicated().any()
            or keys[0].isin(keys[1]).mean() < 0.8
        ):
            continue
        if any(ARTICLE.search(squash(h)) or UNITS.search(squash(h)) for h in other.headers):
            note = aside(f"The lines are the rows of sheet {other.sheet.name}.")
            return replace(other, sheet=replace(other.sheet, notes=[*other.sheet.notes, note]))
        raise Question(
            f"Sheet {other.sheet.name} has several rows per order. Are those the lines to pick?",
            {
                "Yes": {"file.sheet": other.sheet.name},
                "No, each order is one line": {"file.sheet": table.sheet.name},
            },
        )
    return table


def _with_rows(table: Table) -> Table:
    if np.median(np.count_nonzero(table.sheet.codes[:1000], axis=1)) < 2 and not table.roles:
        raise InputError(
            "The file holds no table of orders. It needs a header row and, under it, a row per"
            " order line. The template shows how."
        )
    if not len(table.rows):
        message = "there are no rows under the header. Export the orders again."
        raise NoRows([Fault(message, table.sheet.name, int(table.sheet.rows[-1]))])
    return table


def _order_keys(
    table: Table, second: Table, settings: Settings
) -> tuple[pd.Series, pd.Series] | None:
    """Each row's order number in both tables, from the pair of columns that agrees best."""

    def keys(of: Table) -> list[pd.Series]:
        columns = (of.column(h) for h in of.headers if _role(of, h, settings) == "order")
        return [pd.Series(c.map(lambda cell: text_of(cell).lstrip("0"), object)) for c in columns]

    theirs = keys(second)
    pairs = product(keys(table) if theirs else (), theirs)
    return max(pairs, key=lambda pair: pair[0].isin(pair[1]).sum(), default=None)


def with_order_headers(
    table: Table, others: Sequence[Sheet], settings: Settings, brought_for_it: bool
) -> Table:
    """With the columns of a table that has a row per order, if that has what the lines lack.

    Failing that, with the truck from a table that shares another column.
    """
    if not others:
        return table
    roles = {header: _role(table, header, settings) for header in table.headers}
    times = [header for header, role in roles.items() if role == "departure"]
    lacks = {"truck"} - set(roles.values())
    if not any("clock" in holds(table.column(header)) for header in times):
        lacks.add("departure")
    named = [name for names in named_headers(settings.columns).values() for name in names]
    for second in (_table(sheet, settings) for sheet in others):
        theirs = {header: _role(second, header, settings) for header in second.headers}
        asked_for = [h for name in named if not table.find(name) and (h := second.find(name))]
        gives = set(theirs.values()) & (PER_ORDER if brought_for_it else lacks)
        is_lines = not brought_for_it and set(theirs.values()) & {"zone", "bin"}
        if is_lines or not (gives or asked_for or "truck" in lacks) or not len(second.rows):
            continue
        if not (keys := _order_keys(table, second, settings)):
            continue
        dropped = [header for header, role in roles.items() if role in gives]
        taken = {*PER_LINE, "order", *(roles[h] for h in roles if h not in dropped)} - {""}
        brought = [
            header
            for header, role in theirs.items()
            if header in asked_for
            or (role not in taken and (header in dropped or header not in roles))
        ]
        if brought:
            decisive = [h for h in brought if theirs[h] in ("truck", "departure")]
            rows = _rows_of_orders(keys, second, decisive)
            columns = [second.column(header).at(rows) for header in brought]
            joined = beside(table, columns, second.sheet.name, dropped)
            note = aside(f"{listing(brought)}: looked up by order in sheet {second.sheet.name}.")
            return replace(joined, sheet=replace(joined.sheet, notes=[*table.sheet.notes, note]))
    if "truck" not in lacks:
        return table
    return truck_lookup.with_trucks(table, [_second_table(s, settings) for s in others], settings)


def _rows_of_orders(
    keys: tuple[pd.Series, pd.Series], second: Table, decisive: list[str]
) -> np.ndarray:
    facts = pd.DataFrame({"key": keys[1], **{f"of {h}": second.column(h).codes for h in decisive}})
    distinct = facts[facts.key != ""].drop_duplicates()
    if (twice := distinct.key[distinct.key.duplicated()]).size:
        raise InputError(
            f"Order {twice.iloc[0]} has two trucks or departures in the second table, so its lines"
            " cannot be placed. Keep one row per order there."
        )
    return pd.Series(distinct.index, distinct.key).reindex(keys[0], fill_value=-1).to_numpy()


def timetable_beside(
    orders: Table, sheets: Sequence[Sheet], settings: Settings, *, brought_for_it: bool
) -> Table | None:
    """The first that has a timetable, or all of them as one if their names give weekdays.

    One with departures comes before one that only may have, or that says other things of trucks.
    """
    named, found, unsure = [], [], []
    for table in (_second_table(sheet, settings) for sheet in sheets):
        is_lines = not brought_for_it and _roles(table, settings) & {"zone", "bin"}
        if not len(table.rows) or not timetable_table.has_trucks(table, settings):
            continue
        if is_lines and not timetable_table.is_named(table, settings):
            continue
        table = without_dittos(day_columns.with_whole_header(table, settings))
        if timetable_table.is_named(table, settings):
            named.append(table)
        elif timetable_table.has_departures(table, settings):
            if any(is_times(table.column(h)) for h in table.headers[:WIDEST]) or not _is_summary(
                table, orders
            ):
                found.append(table)
        elif timetable_table.may_be_one(table, settings):
            unsure.append(table)
    if named and (not found or any(timetable_table.has_departures(t, settings) for t in named)):
        found, unsure = named, [*found, *unsure]
    else:
        unsure += named
    if found or unsure:
        used = timetable_table.as_one(found, settings) if found else unsure.pop(0)
        notes = [note for table in unsure for note in timetable_table.passed_over(table, settings)]
        return replace(used, sheet=replace(used.sheet, notes=[*used.sheet.notes, *notes]))
    if not brought_for_it or orders.sheet.borrowed:
        return None
    first = _second_table(sheets[0], settings)
    if len(first.rows) and timetable_table.clock_columns(first):
        return first  # its truck is asked for
    raise InputError(
        "The timetable file needs a Truck and a Departure column, but has"
        f" {listing(first.headers)}. Rename its columns."
    )
