"""Where an upload lies in its day: when it was exported, and from when it is to be planned."""

import math
from dataclasses import dataclass

import numpy as np

from owbp.clock import DAY, HOUR
from owbp.day import Timing, Workday, site_moment

QUIET = 2 * HOUR


@dataclass(frozen=True, eq=False)
class UploadTime:
    """`exported` has a date. `uploaded` and `now` are Unix times."""

    exported: Workday
    uploaded: float
    now: float
    taken_at: str | None = None  # the user's word on when the export was taken

    def _moment(self, unix_time: float) -> float:
        return site_moment(self.exported.settings, unix_time)

    @property
    def is_over(self) -> bool:
        return self.exported.day.has_closed(self._moment(self.now))

    @property
    def is_running(self) -> bool:
        return not self.is_over and bool(self._moment(self.now) > self.exported.day.edges[0])

    @property
    def taken(self) -> float:
        """When the export was taken, as a moment. A browser does not pass on a file's age.

        So it is the time of the upload, unless the user names another, or the day's entries and
        picks stop hours before that. An earlier day's export is from just after its last entry.
        """
        day, rows, uploaded = (
            self.exported.day,
            self.exported.origin.rows,
            self._moment(self.uploaded),
        )
        last = np.fmax(rows.entered.max(), rows.picked.max())
        if self.taken_at:
            return min(day.nearest(self.taken_at), uploaded)
        if self.is_over:
            return (
                day.edges[0 if rows.empty else -1]
                if math.isnan(last)
                else max(math.ceil(last / 300) * 300, day.edges[0])
            )
        return last if day.edges[0] < last < uploaded - QUIET else uploaded

    @property
    def unix_taken(self) -> float:
        """Likewise as a Unix time. An earlier day's orders that are published are as of now."""
        return self.uploaded - (0 if self.is_over else self._moment(self.uploaded) - self.taken)

    def timing(self, *, from_now: bool) -> Timing:
        """An earlier day is planned from the moment of its export."""
        opens, closes = self.exported.day.edges[[0, -1]]
        now = min(self.taken, closes - 1) if self.is_over else self._moment(self.now)
        return Timing(now if from_now else min(now, opens), self.taken)

    def fits_the_clock(self, as_read: Workday) -> bool:
        """Whether nothing says that this is not the running day's export as it stands now.

        Open lines of a truck that has missed its last wave do, and so do entries in the future.
        """
        workday, now = self.exported, self._moment(self.now)
        rows = workday.origin.rows
        missed = workday.day.edges[workday.due[rows.truck[rows.picked.isna()]] + 1] <= now
        last = as_read.origin.rows.entered.max() - as_read.day.edges[0] + workday.day.edges[0]
        return not (missed.any() or now + 300 < last < now + DAY)
