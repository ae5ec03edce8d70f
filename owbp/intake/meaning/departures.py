"""Departures from a second sheet or file: per truck, or per order as in a delivery list."""

import numpy as np
import pandas as pd

from owbp.errors import Fault, InputError
from owbp.intake.meaning.roles import assign_roles, named_headers
from owbp.intake.sheet import Cell, text_of
from owbp.intake.tables import Column, Ledger, Table
from owbp.intake.values import read_names, read_times
from owbp.settings import Columns, Settings

NO_TIMETABLE = pd.DataFrame({"truck": [], "departure": [], "cutoff": []})


def columns_of(table: Table, settings: Settings) -> dict[str, list[Column]]:
    """The second table's columns by role. The settings' headers count where it has them."""
    here = {
        role: getattr(settings.columns, role)
        for role, headers in named_headers(settings.columns).items()
        if headers and all(map(table.find, headers))
    }
    roles = assign_roles(table, Columns(**{"zone": "", "bin": "", "lines": "", **here}))
    return {role: [table.column(header) for header in headers] for role, headers in roles.items()}


def by_order(order: Column, second: dict[str, list[Column]]) -> dict[str, list[Column]]:
    """The second table's truck and times, looked up for each row's order number."""

    def key(cell: Cell) -> str:
        return text_of(cell).lstrip("0")

    keys = second["order"][0].map(key, object)
    found = {
        role: second[role] for role in ("truck", "departure", "cutoff", "entered") if role in second
    }
    facts = pd.DataFrame(
        {
            "key": keys,
            **{c.header: c.codes for r in ("truck", "departure") for c in found.get(r, ())},
        }
    )
    distinct = facts[facts.key != ""].drop_duplicates()
    if (twice := distinct.key[distinct.key.duplicated()]).size:
        raise InputError(
            f"Order {twice.iloc[0]} has two trucks or departures in the second table, so its lines"
            " cannot be placed. Keep one row per order there."
        )
    row_of = dict(zip(distinct.key, distinct.index, strict=True))
    rows = order.map(lambda cell: row_of.get(key(cell), -1), int)
    return {
        role: [
            Column(
                f"{order.header}, looked up as {c.header}",
                order.number,
                np.where(rows >= 0, c.codes[rows], 0),
                c.values,
            )
            for c in columns
        ]
        for role, columns in found.items()
    }


def read_timetable(
    table: Table, columns: dict[str, list[Column]], settings: Settings, notes: list[str]
) -> pd.DataFrame:
    if not columns.keys() >= {"truck", "departure"}:
        return NO_TIMETABLE
    truck = columns["truck"][0]
    timed: dict[str, list[Column]] = {
        role: columns[role] for role in ("departure", "cutoff") if role in columns
    }
    times = read_times(timed, settings, table.sheet.counts_from_1904, notes)
    ledger = Ledger(table.rows)
    ledger.set_aside(~truck.filled | truck.map(lambda cell: cell == truck.header), "no truck")
    for read in times.values():
        read.report(ledger)
    if not ledger.sound.all():
        faults = ledger.left_out().query("fault != ''").itertuples()
        raise InputError(Fault(f.fault, table.sheet.name, f.row, f.column) for f in faults)
    timetable = pd.DataFrame(
        {
            "truck": np.array(read_names(truck, notes), object),
            "departure": times["departure"].moment,
            "cutoff": times["cutoff"].moment if "cutoff" in times else np.nan,
        }
    )
    notes.append(f"Departures were taken from sheet {table.sheet.name}.")
    return timetable[ledger.work].dropna(subset="departure").drop_duplicates()
