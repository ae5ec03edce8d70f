"""Orders without a truck find it in a second table, by a shared column such as the customer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import UNITS, role_of, squash
from owbp.intake.meaning.companions import as_one_each
from owbp.intake.meaning.day_columns import WIDEST, day_columns
from owbp.intake.meaning.roles import Roles
from owbp.intake.meaning.timetable_table import (
    has_trucks,
    timetable_roles,
    truck_options,
    unused_notes,
    without_a_role,
)
from owbp.intake.meaning.truck_facts import FACT_ROLES, is_inactive
from owbp.intake.sheet import NOT_FOUND, Cell, text_of
from owbp.intake.tables import Column, Table, beside, without_dittos
from owbp.intake.values import is_times
from owbp.notes import aside
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import listing

MOST = 0.5  # of the rows, whose values must be there if the headers differ


class Link(NamedTuple):
    """A column of the orders, and the one in a second table that has its values."""

    own: Column
    theirs: Column
    share: float  # of the orders' rows that are found

    @property
    def is_by_name(self) -> bool:
        return squash(self.own.header) == squash(self.theirs.header)


def _key(cell: Cell) -> str:
    """A workbook drops the zeros in front of a number."""
    text = name_key(text_of(cell))
    return text.lstrip("0") or text[:1]


def _share(own: Column, keys: set[str]) -> float:
    sample = own.sample()
    return sample.map(lambda cell: _key(cell) in keys).sum() / max(sample.filled.sum(), 1)


def _links(table: Table, second: Table, settings: Settings) -> list[Link]:
    """The columns that they may share, each of the second table's with its best match."""
    named = settings.timetable_columns.key
    if named == "" or not len(second.rows) or not has_trucks(second, settings):
        return []

    def free(of: Table) -> list[Column]:
        headers = [h for h in of.headers[:WIDEST] if not (role_of(h) or UNITS.search(squash(h)))]
        return [column for column in map(of.column, headers) if not is_times(column)]

    def keys(column: Column) -> set[str]:
        return set(map(_key, column.values[1:]))

    trucks = {header for option in truck_options(second, settings) for header in option}
    if named:
        own = list(map(table.column, table.headers[:WIDEST]))
        theirs = [second.column(header)] if (header := second.find(named)) else []
    else:
        own, theirs = free(table), [c for c in free(second) if c.header not in trucks]
        names = set().union(*(keys(second.column(header)) for header in trucks))
        shared = {squash(column.header) for column in theirs}
        if any(_share(c, names) > 0.9 for c in own if squash(c.header) not in shared):
            return []  # the orders name their trucks after all, under an unknown header
    links = []
    for column in theirs:
        there = keys(column)
        each = (Link(mine, column, _share(mine, there)) for mine in own)
        fitting = [link for link in each if link.share > (0 if link.is_by_name else MOST)]
        links += sorted(fitting, key=lambda link: (link.is_by_name, link.share))[-1:]
    return links


def has_trucks_for(table: Table, others: Sequence[Table], settings: Settings) -> bool:
    return any(_links(table, second, settings) for second in others)


def with_trucks(table: Table, others: Sequence[Table], settings: Settings) -> Table:
    """With the truck from the first of the `others` that shares a column with it, if any."""
    if settings.columns.truck is not None:
        return table
    for second in map(without_dittos, others):
        if links := _links(table, second, settings):
            return _looked_up(table, second, links, settings)
    return table


def _looked_up(table: Table, second: Table, links: list[Link], settings: Settings) -> Table:
    roles, name = timetable_roles(second, settings, ask=False), second.sheet.name
    roles = roles if "truck" in roles else timetable_roles(second, settings)
    (truck,) = as_one_each(second, {"truck": list(map(second.column, roles["truck"]))})["truck"]
    counts = truck.filled.copy()
    for header in roles.get("active", ()):
        counts &= ~is_inactive(second.column(header))

    def listed(link: Link) -> pd.DataFrame:
        """The second table's rows that count, under their positions."""
        names = truck.map(lambda cell: name_key(text_of(cell)), object)
        rows = pd.DataFrame({"key": link.theirs.map(_key, object), "truck": names})
        return rows[counts & link.theirs.filled]

    def is_clear(link: Link) -> bool:
        return bool((listed(link).groupby("key").truck.nunique() == 1).mean() > MOST)

    link = _chosen([link for link in links if is_clear(link)] or links, name, settings)
    rows = listed(link)
    choices = rows.drop_duplicates().reset_index().groupby("key")["index"].agg(list).to_dict()
    header = link.own.header

    def truck_of(cell: Cell) -> Cell:
        found, whose = choices.get(_key(cell), []), f"{header} {' '.join(text_of(cell).split())}"
        trucks = [truck.values[truck.codes[row]] for row in found]
        if len(trucks) == 1:
            return trucks[0]
        if trucks:
            on = listing(" ".join(text_of(each).split()) for each in trucks)
            return f"{NOT_FOUND}{whose} is on {on} in sheet {name}. Keep one truck for it there."
        return f"{NOT_FOUND}{whose} has no truck in sheet {name}. Give it one there."

    # A title or a note has one cell, and is not looked up.
    is_row = np.count_nonzero(table.codes, axis=1) >= min(2, len(table.headers))
    own = link.own.at(np.where(is_row, np.arange(len(is_row)), -1))
    trucks = own.changed(truck_of)
    brought = [
        replace(
            trucks, header=truck.header if "truck" in (role_of(truck.header) or ()) else "Truck"
        )
    ]
    at = own.map(lambda cell: choices.get(_key(cell), [-1])[0], int)
    times = _times_per_key(second, roles, rows, settings)
    times = [] if table.roles & roles.keys() & {"departure", "cutoff"} else times
    brought += [second.column(header).at(at) for header in times]
    joined = beside(table, brought, name, ())
    note = aside(f"{listing([truck.header, *times])}: looked up by {header} in sheet {name}.")
    notes, by = [*table.sheet.notes, note], link.theirs.header
    if times:  # it is not read again
        notes += unused_notes(without_a_role(second, roles | {"key": (by,)}), roles, settings)
    sheet = replace(joined.sheet, notes=notes, looked_up_by="" if times else by)
    return replace(joined, sheet=sheet)


def _chosen(links: list[Link], sheet: str, settings: Settings) -> Link:
    """Only a header that both have, and no other beside it, needs no question."""
    by_name = [link for link in links if link.is_by_name]
    if settings.timetable_columns.key or len(by_name) == 1:
        return (by_name or links)[0]
    answers = {
        f"{link.own.header}, as in its column {link.theirs.header}": link.theirs.header
        for link in by_name or links
    } | {"By none: a column of the orders names the truck": ""}
    raise Question(
        f"Sheet {sheet} has trucks, and the orders seem not to. By which column is an order's truck"
        " looked up there?",
        {label: {"timetable_columns.key": header} for label, header in answers.items()},
    )


def _times_per_key(
    second: Table, roles: Roles, rows: pd.DataFrame, settings: Settings
) -> list[str]:
    """The headers of the times, if those go by customer and not by truck.

    Otherwise, and if it says more than times, the table is read as a timetable.
    """
    headers = [header for role in ("departure", "cutoff") for header in roles.get(role, ())]
    if roles.keys() & {*FACT_ROLES, "weekdays"} - {"active"} or not all(map(role_of, headers)):
        return []
    if day_columns(second, settings):
        return []
    times = rows.assign(**{f"of {h}": second.column(h).codes[rows.index] for h in headers})
    per_key, per_truck = times.drop_duplicates(), times.drop(columns="key").drop_duplicates()
    is_by_key = (
        per_truck.truck.duplicated().any() and not per_key.duplicated(["key", "truck"]).any()
    )
    return headers if is_by_key or "departure" not in roles else []
