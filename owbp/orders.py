"""An order export once it has been read, before any day is chosen."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import WEEKDAYS
from owbp.errors import Fault, InputError
from owbp.layout import Layout
from owbp.words import name_key as name_key

ONE_ZONE = "All"
NO_ZONE = "(no zone)"
NOT_IN_TIMETABLE = "truck not in the timetable"
TYPICAL_DAY_SHEET = "Typical day"
TYPICAL_DAY_TITLES = tuple(f"A typical {weekday}" for weekday in WEEKDAYS)
TYPICAL_DAY_WORK = {"order_count": "Orders", "units": "Units", "minutes": "Minutes"}  # by role
FAULTS_LISTED = 1000
MOST_UNITS = 100_000  # of one line
PART = 10_000_000  # added to a row's number for each file or sheet before its own
DUPLICATE = "duplicate of a later row"  # a reason to leave a row out
SOMETIME = -1.0  # in place of a moment: picked, but the export does not say when


class Furniture(StrEnum):
    """What a row is that a report has for its reader, and that is no order line."""

    HEADER = "repeated header"
    UNITS = "units or field types"
    FOOTER = "page footer"
    TOTAL = "total"
    HEADING = "group heading"
    NOTE = "title or note"


def left_out_rows(
    rows: ArrayLike, reason: str, *, column: str = "", fault: ArrayLike = ""
) -> pd.DataFrame:
    """Entries for `Orders.left_out`. A `fault` marks work that could not be placed."""
    row = np.asarray(rows, np.int64)
    return pd.DataFrame({"row": row, "reason": str(reason), "column": column, "fault": fault})


@dataclass(frozen=True, eq=False)
class Orders:
    """`lines` has a row per usable source row and zone:

    - `row`: its number in the sheet; `truck`, `zone`, `order`: text; `lines`: how many it counts
    - `departure`, `cutoff`, `entered`: moments (see `owbp.clock`), NaN where the file has none
    - `date`: the departure's day number, where the file gives a date but no time
    - `for_day`: the day number of its working day, where a column gives that
    - `not_before`: a moment from which the row can be picked, or NaN; `dock`: text, maybe empty
    - `picked`: a moment or `SOMETIME`, NaN while the lines are open; `picker`: a number per person
    - where the file has them: `line_units`, `line_minutes`, `line_orders` and `own_zone`, as in a
      `SourceRow`

    `timetable` is of a second sheet or file. It has `truck`, `departure`, `cutoff` and `weekdays`,
    and may have `since` and `until` as day numbers and the `TRUCK_FACTS` as numbers, all NaN where
    it does not say. Every source row under the header is in `lines` or in `left_out`; `cells` gives
    rows back as the file has them.
    """

    lines: pd.DataFrame
    timetable: pd.DataFrame
    left_out: pd.DataFrame
    notes: tuple[str, ...]
    sheet: str
    headers: Mapping[str, str]
    rows_read: int
    cells: Callable[[ArrayLike], pd.DataFrame]
    parts: tuple[str, ...] = ()  # the files or sheets, if there are several
    weekday: int | None = None  # from 0 for Monday, if this is a typical day
    layout: Layout = field(default_factory=Layout)
    units_header: str = ""
    cutoff_column: str | tuple[str, ...] = ""  # as the settings would name it


class NoRows(InputError):
    """The export has its header and nothing under it. Early in the day, that can be right."""


def no_orders() -> Orders:
    times = dict.fromkeys(
        ["departure", "cutoff", "entered", "date", "for_day", "not_before", "lines", "picked"],
        float,
    )
    types = {
        "row": int,
        "truck": "category",
        "zone": "category",
        "order": str,
        "dock": str,
        "picker": int,
        **times,
    }
    lines = pd.DataFrame(columns=list(types)).astype(types)
    timetable = lines[["truck", "departure", "cutoff"]]
    return Orders(lines, timetable, left_out_rows([], ""), (), "", {}, 0, lambda _: pd.DataFrame())


class UnusableRows(InputError):
    """Rows look like work but cannot be placed. The user fixes them or leaves them out."""

    def __init__(
        self, left_out: pd.DataFrame, orders: Orders, unscheduled: tuple[str, ...]
    ) -> None:
        self.rows = left_out[left_out.fault != ""].sort_values("row", kind="stable")
        self.unscheduled = unscheduled  # trucks that need a line in the timetable
        listed = self.rows.drop_duplicates(["row", "fault"])
        repeats = (listed.reason == NOT_IN_TIMETABLE) & listed.fault.duplicated()
        listed = listed[~repeats]
        parts = orders.parts or (orders.sheet,)
        faults = [
            Fault(entry.fault, parts[entry.row // PART], entry.row % PART, entry.column)
            for entry in listed.head(FAULTS_LISTED).itertuples()
        ]
        if len(listed) > FAULTS_LISTED:
            faults.append(Fault(f"And {len(listed) - FAULTS_LISTED:,} more like these."))
        super().__init__(faults)


def natural(name: str) -> list[str | int]:
    """A sort key under which Z2 comes before Z10."""
    parts = re.split(r"(\d{1,30})", name_key(name))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]
