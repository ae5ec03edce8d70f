"""The tables of a workday. Each class declares one: its columns, their meaning and their defaults.

A table is a DataFrame that always has all of its columns. Tables refer to each other by position.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

WHOLE, TOP_UP = 0, -1  # an order set's part; a split one's count from 1
FREE = -1  # not pinned in any wave
FACTS = ("loading", "holds_dock", "counter")  # the columns of `Truck` that the timetable gives
ROW_TIMES = ("entered", "really_entered", "not_before", "due", "picked")  # of `SourceRow`
CELL = ["truck", "zone"]  # the columns that tell which order set a line is for


class Truck(NamedTuple):
    name: str
    departure: float  # a moment, as in `owbp.clock`
    release: float = math.nan  # when its orders are complete; NaN if they always were
    cutoff: float = math.nan  # where one is written down; it is then the release
    loading: float = math.nan  # minutes; NaN if it takes the site's
    holds_dock: bool = True
    door: str = ""  # its dock, where the export gives one
    counter: bool = False  # it stands for the orders that are collected in one wave


class OrderSet(NamedTuple):
    truck: int
    zone: int
    lines: float  # its work: lines that were cancelled before anyone picked them are not in it
    part: int = WHOLE
    release: float = math.nan  # when its own lines are in; NaN if that is its truck's release
    expected: bool = False  # a forecast, not orders: it takes time and a dock, but is on no list
    pinned: int = FREE  # the wave that it has to stay in
    by_hand: bool = False  # a person pinned it
    ticked: bool = False  # it was ticked, or counted as done, when the plan was made
    done_early: float = 0.0  # its lines that were done before its wave, and so are no load in it
    off_list: bool = False  # it was picked before any plan had it, or came after closing
    given: float = math.nan  # when it went to the floor, if that was ahead of its wave
    queued: float = math.nan  # its time in the release list, if it has to pass less urgent work


class SourceRow(NamedTuple):
    """A row of the export. One that counts many lines is listed in each of its order sets."""

    truck: int
    zone: int
    lines: float
    order_set: int
    row: int = 0  # its number in the sheet; 0 if the newest export no longer has it
    order: str = ""
    entered: float = math.nan  # a moment
    really_entered: float = math.nan  # where a what-if has made `entered` earlier
    not_before: float = math.nan  # a moment, where the export says from when it can be picked
    due: float = math.nan  # a moment: when it is collected, if it is for a counter
    picked: float = math.nan  # a moment or `SOMETIME`, once an export has shown that it is
    cancelled: bool = False  # the newest export no longer has it on this truck
    put_off: bool = False  # it is cancelled here because the export has it for another day
    ticked: bool = False  # a tick covered it, maybe on another truck, and it is still on a dock
    taken_off: bool = False  # it was picked and cancelled, and someone has taken it off its dock
    line_units: float = math.nan  # per line, as are the next three
    line_minutes: float = math.nan  # where the export gives them
    line_orders: float = math.nan  # a fifth, if its order has five lines here and orders count
    line_own_orders: float = math.nan  # likewise in its own zone
    own_zone: str = ""  # as the export names it, if that is one of a zone group


Kind = type[Truck] | type[OrderSet] | type[SourceRow]


def table_of(kind: Kind, columns: pd.DataFrame | dict[str, Any]) -> pd.DataFrame:
    """These columns as a table of that kind. Missing ones get their default; others are dropped."""
    frame, table = pd.DataFrame(columns), {}
    for name, of in kind.__annotations__.items():
        values = frame[name] if name in frame else np.full(len(frame), kind._field_defaults[name])
        table[name] = np.asarray(values, object if of is str else of)
    return pd.DataFrame(table)


def set_name(truck: str, part: int) -> str:
    """`Lyon`, `Lyon, part 2` or `Lyon, top-up`."""
    if part == WHOLE:
        return truck
    return f"{truck}, top-up" if part == TOP_UP else f"{truck}, part {part}"
