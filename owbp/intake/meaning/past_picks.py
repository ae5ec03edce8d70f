"""When a history's rows were picked, by whom, and with how many units.

Those days are over, so these columns only serve to measure the pace. A header is enough to tell
them, and a cell that cannot be read is no fault.
"""

import re
from collections.abc import Callable, Collection
from contextlib import suppress

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import PICKED_AT, PICKER, QUANTITY, squash
from owbp.intake.sheet import Mask
from owbp.intake.tables import Column, Table
from owbp.intake.values import holds, looks_like_counts, pick_times, read_counts
from owbp.orders import MOST_UNITS
from owbp.settings import Settings

_PACKS = re.compile("cases|carton|karton|colli|eaches")
_NOT_ORDERED = re.compile("picked|confirm|actual|short|stock|open|rest|shipped|deliver|avail")


def _is_ordered_units(header: str) -> bool:
    """The others are still empty when a day is planned."""
    return bool(
        (QUANTITY.search(header) or _PACKS.search(header)) and not _NOT_ORDERED.search(header)
    )


_TESTS: dict[str, Callable[[Column], object]] = {
    "picked": lambda c: PICKED_AT.fullmatch(squash(c.header)) and "clock" in holds(c),
    "picker": lambda c: PICKER.fullmatch(squash(c.header)) and c.filled.any(),
    "units": lambda c: _is_ordered_units(squash(c.header)) and looks_like_counts(c),
}


def recognised(table: Table, taken: Collection[str], settings: Settings) -> dict[str, Column]:
    """Those of the three that the settings leave open. Without a pick time there are none."""
    free = [table.column(h) for h in table.headers[:200] if h not in taken]
    found = dict[str, Column]()
    for role, fits in _TESTS.items():
        if getattr(settings.columns, role) is None and (column := next(filter(fits, free), None)):
            found[role] = column
    return found if "picked" in found or settings.columns.picked else {}


def with_past_picks(
    lines: pd.DataFrame, table: Table, columns: dict[str, Column], used: Mask, settings: Settings
) -> pd.DataFrame:
    """`columns` has the one for `picked`, and those that were recognised."""
    at = np.searchsorted(table.rows[used], lines.row)
    own = {r: c.take(used) for r, c in columns.items()}
    with suppress(Question):  # then there is nothing to measure, as the page will say
        picked = own["picked"]
        times = pick_times(picked, picked.filled, settings, table.sheet.counts_from_1904)
        lines = lines.assign(picked=np.where(times >= 0, times, np.nan)[at])
        if "picker" in own:
            lines["picker"] = own["picker"].codes[at]
        if "units" in own:
            (units,) = read_counts([own["units"]], settings.file.decimal_mark)
            each = units[at] / lines.groupby("row").lines.transform("sum")
            lines["line_units"] = each.where(each.between(0, MOST_UNITS))
    return lines
