"""Where a workday's lines come from."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd
from numpy.typing import ArrayLike

from owbp.day.timetable import Runs
from owbp.orders import Furniture

ELSEWHERE = {
    "truck": object,  # its name, and likewise the zone's
    "zone": object,
    "order": object,
    "entered": float,
    "day": float,  # the number of the day on which it is picked; NaN if it has no departure
    "leaves": float,  # likewise the date of its departure
    "departure": float,  # the moment, if that is after this day has opened
    "lines": float,
}
ROW_LIMITS = (500, 2500, 9999, 65_535, 1_048_575)  # besides whole thousands


def elsewhere_table(rows: pd.DataFrame | Mapping[str, list] | None = None) -> pd.DataFrame:
    """Those columns of the rows that `Origin.elsewhere` has, with equal rows added up."""
    table = pd.DataFrame(rows, columns=list(ELSEWHERE)).astype(ELSEWHERE)
    if table.empty:
        return table
    return table.groupby(list(ELSEWHERE)[:-1], dropna=False, sort=False, as_index=False).sum()


@dataclass(frozen=True, eq=False)
class Origin:
    """How the export's rows became order sets."""

    rows: pd.DataFrame  # of SourceRow
    left_out: pd.DataFrame
    rows_read: int
    notes: tuple[str, ...]
    days: Mapping[dt.date, float] = field(default_factory=dict)  # the export's lines per day
    cells: Callable[[ArrayLike], pd.DataFrame] | None = field(default=None, repr=False)
    imagined: bool = False  # a what-if has changed the number of lines
    headers: Mapping[str, str] = field(default_factory=dict)  # each role's column
    elsewhere: pd.DataFrame = field(default_factory=elsewhere_table)  # open, but not on this day
    faulty_rows: int = 0  # that the user chose to leave out
    faulty_end: str = ""  # the cells of its last row, if that is among those
    breaks_off: bool = False  # that row is new, as in a file that is cut off
    lacks_dates: bool = False  # no row says on which day it leaves, so any can be chosen
    timetable: Runs = ()  # of a second sheet or file
    timings: pd.DataFrame | None = None  # of the day's picks, as in `timings.py`

    @property
    def may_lack_rows(self) -> bool:
        """Whether it may have stopped early, and so says nothing about the lines that it lacks."""
        return self.breaks_off or bool(self.capped_at)

    @property
    def capped_at(self) -> int | None:
        """Its number of rows, with or without totals and titles, if systems stop writing there."""
        furniture = int(self.left_out.reason.isin(list(Furniture)).sum())
        counts = self.rows_read - furniture, self.rows_read
        return next((n for n in counts if n in ROW_LIMITS or (n > 0 and n % 1000 == 0)), None)
