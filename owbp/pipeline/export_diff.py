"""What a new export changes in the published plan's lines, and whether it can be believed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.day import Workday
from owbp.pipeline.matching import Match
from owbp.planning import Plan
from owbp.words import count

MUCH = 0.2  # of the day's lines: to lose more at once, an export must be confirmed
FAST = 3  # times the planned pace: for more lines to be picked, likewise
BACK = 0.02  # of the lost lines: if more are in the next export, that does not confirm the loss


@dataclass(frozen=True, eq=False)
class ExportDiff:
    published: Plan
    export: Workday
    match: Match

    @cached_property
    def _before(self) -> pd.DataFrame:
        """Each known row as the export before had it."""
        known = self.match.known
        return self.published.workday.origin.rows.iloc[known.source].set_axis(known.index)

    @property
    def _picked(self) -> pd.DataFrame:
        rows = self.match.known
        return rows[rows.picked.notna() & self._before.picked.isna() & ~rows.cancelled]

    @property
    def _cancelled(self) -> pd.DataFrame:
        rows = self.match.known
        return rows[rows.cancelled & ~self._before.cancelled & ~rows.put_off]

    @property
    def has_later_news(self) -> bool:
        """Whether it has an order or a pick that an earlier export could not have had."""
        added, last = self.match.added, self._before.entered.max()
        has_grown = added.entered.isna().any() and self._newly_gone.empty
        return bool((added.entered > last).any() or (self._picked.row > 0).any() or has_grown)

    @property
    def why_older(self) -> str | None:
        """Why the export looks like one from before the published orders, if it does.

        Lines that only counted as picked because an export lacked them are no reason by themselves:
        that export may have been cut off.
        """
        known, added, before = self.match.known, self.match.added, self._before
        last = np.fmax(known.entered[known.row > 0].max(), added.entered.max())
        if last > before.entered.max():
            return None
        picks = self._picked[~(self._picked.entered > last) | (self._picked.row > 0)]
        reopened = (
            known.picked.isna() & ~known.cancelled & before.picked.notna() & ~before.cancelled
        )
        if not (self._picked.entered > last).any():
            reopened &= before.row > 0
        if (lines := known.lines[reopened].sum()) > picks.lines.sum():
            return f"it shows {count(lines, 'line')} as open that were picked since"
        lacking = self._cancelled[self._cancelled.entered > last]
        orders = len(lacking.drop_duplicates(["order", "entered"]))
        if orders > 1 and picks.empty:
            since = self.published.workday.day.clock(last)
            return f"it lacks all {count(orders, 'order')} that were entered after {since}"
        return None

    def why_doubtful(self, since: float, now: float) -> str | None:
        """A warning if so many lines have gone since the export before that this may be cut off."""
        workday, wave, picked = self.published.workday, self.published.wave, self._picked
        starts, ends = workday.day.edges[wave], workday.day.edges[wave + 1]
        due = workday.progress.open
        meanwhile = workday.sets.lines[(ends > since) & (starts < now)].sum()
        can_pick, much = due[ends <= since].sum() + FAST * meanwhile, MUCH * workday.ordered_lines
        cancelled = self._cancelled
        to_leave = workday.trucks.departure.to_numpy()[cancelled.truck] > now
        for rows, most in (
            (cancelled[to_leave], much + self.match.added.lines.sum()),
            (picked[picked.row == 0], max(much, can_pick)),
        ):
            if rows.lines.sum() > most and rows.truck.nunique() > 1:
                return (
                    f"{count(rows.lines.sum(), 'line')} of {count(rows.truck.nunique(), 'truck')}"
                    " are no longer in the export. It may be cut off or filtered."
                )
        return None

    def confirms(self, other: "ExportDiff") -> bool:
        """Whether it lacks the lines that another export lacked, and few more."""
        own, others = (each._newly_gone for each in (self, other))
        more = own.sub(others, fill_value=0)
        much = MUCH * self.published.workday.ordered_lines
        return bool(-more[more < 0].sum() <= BACK * others.sum() and more.sum() <= much)

    @property
    def _newly_gone(self) -> pd.Series:
        """Per row of the published plan, its lines that this export is the first to lack."""
        rows = self.match.known
        return rows[(rows.row == 0) & (self._before.row > 0)].groupby("source").lines.sum()
