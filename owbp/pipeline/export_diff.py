"""What a new export changes in the published plan's lines, and whether it can be believed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.pipeline.matching import Match
from owbp.planning import Plan, SourceRow, table_of
from owbp.words import count

MUCH = 0.2  # of the day's lines: to lose more at once, an export must be confirmed
FAST = 3  # times the planned pace: for more lines to be picked, likewise


@dataclass(frozen=True, eq=False)
class ExportDiff:
    published: Plan
    match: Match

    @cached_property
    def plan(self) -> Plan:
        """The published one, with its rows marked as the export shows them."""
        workday = self.published.workday
        origin = replace(workday.origin, rows=table_of(SourceRow, self.match.known))
        return replace(self.published, workday=replace(workday, origin=origin))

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
        return rows[rows.cancelled & (self._before.row > 0)]

    @property
    def why_older(self) -> str | None:
        """Why the export looks like one from before the published orders, if it does."""
        known, added, before = self.match.known, self.match.added, self._before
        last = np.fmax(known.entered[known.row > 0].max(), added.entered.max())
        if last > before.entered.max():
            return None
        picks = self._picked[~(self._picked.entered > last) | (self._picked.row > 0)]
        reopened = known.lines[
            known.picked.isna() & before.picked.notna() & ~before.cancelled
        ].sum()
        if reopened > picks.lines.sum():
            return f"it shows {count(reopened, 'line')} as open that were picked since"
        lacking = self._cancelled[self._cancelled.entered > last]
        orders = len(lacking.drop_duplicates(["order", "entered"]))
        if orders > 1 and picks.empty:
            since = self.published.workday.day.clock(last)
            return f"it lacks all {count(orders, 'order')} that were entered after {since}"
        return None

    def why_doubtful(self, since: float, now: float) -> str | None:
        """A warning if so many lines have gone since the export before that this may be cut off."""
        workday, wave, picked = self.plan.workday, self.plan.wave, self._picked
        starts, ends = workday.day.edges[wave], workday.day.edges[wave + 1]
        due = workday.progress.open + np.bincount(picked.order_set, picked.lines, len(wave))
        meanwhile = workday.sets.lines[(ends > since) & (starts < now)].sum()
        can_pick, much = due[ends <= since].sum() + FAST * meanwhile, MUCH * workday.ordered_lines
        for rows, most in (
            (self._cancelled, much + self.match.added.lines.sum()),
            (picked[picked.row == 0], max(much, can_pick)),
        ):
            if rows.lines.sum() > most and rows.truck.nunique() > 1:
                return (
                    f"{count(rows.lines.sum(), 'line')} of {count(rows.truck.nunique(), 'truck')}"
                    " are no longer in the export. It may be cut off or filtered."
                )
        return None
