"""A timetable in a second sheet or file."""

import numpy as np
import pandas as pd

from owbp.errors import Fault, InputError
from owbp.intake.meaning.companions import as_one_each
from owbp.intake.meaning.roles import assign_roles, named_headers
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
    return as_one_each(table, {role: list(map(table.column, hs)) for role, hs in roles.items()})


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
