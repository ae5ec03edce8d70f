"""What the exports have shown of each order set: lines that are picked, and lines that are gone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.solver import Floats, Mask

OrderNumbers = dict[int, dict[str, float]]  # per order set, the lines of each order


@dataclass(frozen=True, eq=False)
class Progress:
    """Figures are per order set. Ticks are not in them: those belong to the floor."""

    rows: pd.DataFrame  # of SourceRow
    lines: Floats

    def _total(self, which: pd.Series) -> Floats:
        rows = self.rows
        return np.bincount(rows.order_set, rows.lines * which, len(self.lines)).astype(float)

    @cached_property
    def picked(self) -> Floats:
        """Lines that are picked and still wanted."""
        return self._total(self.rows.picked.notna() & ~self.rows.cancelled)

    @cached_property
    def cancelled(self) -> Floats:
        """Lines that are no longer wanted, picked or not."""
        return self._total(self.rows.cancelled)

    @cached_property
    def open(self) -> Floats:
        return (self.lines - self.picked - self.cancelled).round(4).clip(0)

    @cached_property
    def last_pick(self) -> Floats:
        """A moment, or NaN until a line is picked."""
        last = self.rows.groupby("order_set").picked.max()
        return last.reindex(range(len(self.lines))).to_numpy(float)

    @property
    def started(self) -> Mask:
        return ~np.isnan(self.last_pick)

    @property
    def finished(self) -> Mask:
        return self.started & (self.open == 0)

    @cached_property
    def orders(self) -> OrderNumbers:
        """Empty if the export has no order numbers."""
        return _by_order(self.rows[~self.rows.cancelled])

    @cached_property
    def open_orders(self) -> OrderNumbers:
        return _by_order(self.rows[~self.rows.cancelled & self.rows.picked.isna()])


def _by_order(rows: pd.DataFrame) -> OrderNumbers:
    numbers: OrderNumbers = {}
    totals = rows[rows.order != ""].groupby(["order_set", "order"]).lines.sum()
    for (order_set, order), lines in totals.items():
        numbers.setdefault(order_set, {})[order] = lines
    return numbers
