"""An upload as a day that is still open: when it was taken, and what is still to come."""

import datetime as dt
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.clock import HOUR
from owbp.forecast import History, PastDay, day_of_export, with_history
from owbp.planning import Hints, Workday, without_trucks
from owbp.shift import current_date, on_date, site_moment

GONE = "due before this plan begins"
QUIET = 2 * HOUR
FINISHED = 0.01  # of the day's lines: with less to come, the export is the whole day
FINISHED_IF_OVER = 0.1


@dataclass(frozen=True, eq=False)
class OpenDay:
    exported: Workday
    uploaded: float  # a Unix time
    taken_at: str | None  # the user's word on when the export was taken

    @cached_property
    def date(self) -> dt.date:
        """An export without a date is today's."""
        clock = site_moment(self.exported.settings, self.uploaded)
        return self.exported.day.date or current_date(self.exported.day, clock)

    @cached_property
    def clock(self) -> float:
        """The time of the upload, on the export's own time line."""
        dated, clock = (
            on_date(self.exported, self.date),
            site_moment(self.exported.settings, self.uploaded),
        )
        return clock - dated.day.edges[0] + self.exported.day.edges[0]

    @property
    def is_over(self) -> bool:
        return bool(self.clock >= self.exported.day.edges[-1])

    @cached_property
    def as_of(self) -> float:
        """Unless the user says otherwise, the export was taken just after its last entry."""
        day, last = self.exported.day, self.exported.origin.rows.entered.max()
        if self.taken_at:
            return day.nearest(self.taken_at)
        if math.isnan(last) or not day.date:
            return day.edges[0] if self.is_over and self.exported.sets.empty else self.clock
        return max(math.ceil(last / 300) * 300, min(day.edges[0], self.clock))

    def taken(self, *, just_now: bool = False) -> float:
        """When the export was taken, as a Unix time. A browser does not pass on a file's age.

        So it is the time of the upload, unless the user names another, or the day's entries and
        picks stop hours before that.
        """
        rows = self.exported.origin.rows
        last = np.fmax(rows.entered.max(), rows.picked.max())
        if self.taken_at:
            last = self.as_of
        elif just_now or not self.exported.day.edges[0] < last < self.clock - QUIET:
            last = self.clock
        return self.uploaded if self.is_over else self.uploaded - max(self.clock - last, 0)

    def as_it_stands(self) -> Workday:
        """Without entry times, only the clock can tell that today's cut-offs are still ahead."""
        exported = self.exported
        if self.is_over or not exported.day.date or exported.picks_ahead:
            return exported
        if exported.origin.rows.entered.notna().any():
            return exported
        return replace(exported, as_of=self.clock)

    def expecting(self, workday: Workday, history: History, hints: Hints) -> Workday:
        return with_history(workday, history, self.as_of, hints, self.date)

    def first_workday(self, history: History, hints: Hints) -> Workday:
        """From the running wave on, with what is expected; or as it is, if the day is complete."""
        exported, day = self.exported, self.exported.day
        now = self.as_of if self.is_over else max(self.as_of, self.clock)
        running = min(int(day.last_ending_by(np.array(now))) + 1, day.waves - 1)
        workday = self.expecting(exported, history, hints)
        if workday.outlook is None:
            return replace(workday, as_of=math.nan)
        share = workday.expected_lines / max(workday.sets.lines.sum(), 1e-9)
        little = FINISHED_IF_OVER if self.is_over else FINISHED
        if share < little and len(exported.sets) and not (self.taken_at or hints != Hints()):
            return exported
        return replace(without_trucks(workday, workday.due < running, GONE), first_open=running)

    def past_day(self, name: str) -> PastDay | None:
        if self.exported.sets.empty:
            return None
        dated = on_date(self.exported, self.date)
        taken = self.as_of - self.exported.day.edges[0] + dated.day.edges[0]
        return day_of_export(dated, name, taken, live=not self.is_over)
