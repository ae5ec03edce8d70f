"""The one state of each line: open, picked, cancelled or put off. Everything counts from here."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.settings import Settings
from owbp.solver import Floats, Ints, Mask

OrderNumbers = dict[int, dict[str, float]]  # per order set, the lines of each order


class LineState(IntEnum):
    OPEN = 0
    PICKED = 1
    CANCELLED = 2  # or moved to another truck, where it has a row of its own
    PUT_OFF = 3


def shows_picks(settings: Settings) -> bool:
    """Whether the site's exports tell open lines from picked ones."""
    return bool(settings.columns.picked or settings.file.open_lines_only)


def work_in(rows: pd.DataFrame) -> pd.Series:
    """Per source row, its lines, or 0 if they were cancelled before anyone picked them."""
    return rows.lines * (rows.picked.notna() | ~rows.cancelled)


@dataclass(frozen=True, eq=False)
class Progress:
    """Figures are per order set. A workday's has what its export shows, and a `Status` adds ticks.

    A tick covers the set's open rows. A replan never gives a ticked set others, and so these are
    the lines that the picker saw.
    """

    rows: pd.DataFrame  # of SourceRow
    lines: Floats  # as in OrderSet; an expected one has no rows
    ticked_at: Moments | None = None  # NaN for an order set without a tick

    @cached_property
    def _picked_at(self) -> Moments:
        """Per row: by the export or the tick, whichever came first."""
        rows = self.rows
        if self.ticked_at is None:
            return rows.picked.to_numpy()
        ticked = np.where(rows.cancelled, np.nan, self.ticked_at[rows.order_set])
        return np.fmin(rows.picked.to_numpy(), ticked)

    @cached_property
    def _states(self) -> Ints:
        """Per row."""
        reasons = [self.rows.put_off, self.rows.cancelled, ~np.isnan(self._picked_at)]
        return np.select(
            reasons, [LineState.PUT_OFF, LineState.CANCELLED, LineState.PICKED], LineState.OPEN
        )

    def rows_in(self, *states: LineState) -> pd.DataFrame:
        """The rows in these states. Their time of picking may come from a tick."""
        which = np.isin(self._states, states)
        return self.rows[which].assign(picked=self._picked_at[which])

    @property
    def wanted_rows(self) -> pd.DataFrame:
        """Those that are to go on today's trucks."""
        return self.rows_in(LineState.OPEN, LineState.PICKED)

    def _total(self, which: ArrayLike) -> Floats:
        rows = self.rows
        lines = np.where(which, rows.lines, 0.0)
        return np.bincount(rows.order_set, lines, len(self.lines)).astype(float)

    @cached_property
    def open(self) -> Floats:
        return (self.lines - self._total(~np.isnan(self._picked_at))).round(4).clip(0)

    @cached_property
    def picked(self) -> Floats:
        return self._total(self._states == LineState.PICKED)

    @cached_property
    def cancelled(self) -> Floats:
        return self._total(self._states == LineState.CANCELLED)

    @cached_property
    def put_off(self) -> Floats:
        return self._total(self._states == LineState.PUT_OFF)

    @cached_property
    def wanted(self) -> Floats:
        """Open or picked: what a checklist gives as the order set's lines."""
        return (self.open + self.picked).round(6)

    @cached_property
    def units(self) -> Floats | None:
        """Those of the `wanted` lines. None if the export has no units."""
        rows = self.wanted_rows
        units = (rows.lines * rows.line_units).fillna(0)
        total = np.bincount(rows.order_set, units, len(self.lines)).astype(float).round(6)
        return total if self.rows.line_units.notna().any() else None

    @cached_property
    def last_pick(self) -> Moments:
        """A moment, or NaN until a line is picked."""
        last = np.full(len(self.lines), np.nan)
        np.fmax.at(last, self.rows.order_set.to_numpy(), self._picked_at)
        return last

    @property
    def started(self) -> Mask:
        return ~np.isnan(self.last_pick)

    @property
    def finished(self) -> Mask:
        return self.started & (self.open == 0)

    @cached_property
    def orders(self) -> OrderNumbers:
        """Empty if the export has no order numbers."""
        return _by_order(self.wanted_rows)

    @cached_property
    def open_orders(self) -> OrderNumbers:
        return _by_order(self.rows_in(LineState.OPEN))


def _by_order(rows: pd.DataFrame) -> OrderNumbers:
    numbers: OrderNumbers = {}
    totals = rows[rows.order != ""].groupby(["order_set", "order"]).lines.sum()
    for (order_set, order), lines in totals.items():
        numbers.setdefault(order_set, {})[order] = lines
    return numbers
