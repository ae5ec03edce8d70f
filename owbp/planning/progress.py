"""What the exports have shown of each order set: lines that are picked, and lines that are gone."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.solver import Floats, Mask


class Progress(NamedTuple):
    """Lines per order set. Ticks are not in it: they belong to the floor, not to the plan."""

    open: Floats
    picked: Floats  # and still wanted
    cancelled: Floats  # picked or not
    last_pick: Floats  # a moment; NaN until a line is picked

    @classmethod
    def of(cls, rows: pd.DataFrame, lines: Floats) -> "Progress":
        """`rows` have `order_set`, `lines`, `picked` and `cancelled`."""

        def total(which: pd.Series) -> Floats:
            return np.bincount(rows.order_set, rows.lines * which, len(lines)).astype(float)

        picked, cancelled = total(rows.picked.notna() & ~rows.cancelled), total(rows.cancelled)
        last = rows.groupby("order_set").picked.max().reindex(range(len(lines))).to_numpy(float)
        return cls((lines - picked - cancelled).round(4).clip(0), picked, cancelled, last)

    @property
    def started(self) -> Mask:
        return ~np.isnan(self.last_pick)

    @property
    def finished(self) -> Mask:
        return self.started & (self.open == 0)


def orders_per_set(rows: pd.DataFrame) -> dict[int, dict[str, float]]:
    numbers: dict[int, dict[str, float]] = {}
    totals = rows[rows.order != ""].groupby(["order_set", "order"]).lines.sum()
    for (order_set, order), lines in totals.items():
        numbers.setdefault(order_set, {})[order] = lines
    return numbers
