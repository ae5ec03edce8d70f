"""The floor at a steady pace: open work and pickers go in, and finishing times come out.

A zone's pickers share its work. They always take the most urgent work that is ready, and never wait
for a wave to start. No order of picking makes the latest truck less late than that.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.solver import Floats, Ints


class OpenWork(NamedTuple):
    """An entry per job: an order set, or a part of one."""

    zone: Ints
    minutes: Floats  # at the pace of the settings
    ready: Moments
    due: Moments


@dataclass(frozen=True, eq=False)
class Floor:
    """After the day's last minute, the last crew of each zone stays on."""

    opens: float
    pickers: Floats  # zone by minute of the day: those who are there and not on a break

    @cached_property
    def _edges(self) -> Moments:
        return self.opens + 60 * np.arange(self.pickers.shape[1] + 1)

    @cached_property
    def _running_total(self) -> Floats:
        return np.pad(self.pickers.cumsum(axis=1), ((0, 0), (1, 0)))

    def _last_crew(self, zone: int) -> float:
        return float(np.append(0, self.pickers[zone][self.pickers[zone] > 0])[-1])

    def minutes_by(self, zone: int, moments: ArrayLike) -> Floats:
        """The minutes that the zone can pick from the opening until these moments."""
        at = np.asarray(moments, float)
        overtime = np.maximum(at - self._edges[-1], 0) / 60 * self._last_crew(zone)
        return np.interp(at, self._edges, self._running_total[zone]) + overtime

    def _moments_of(self, zone: int, minutes: Floats) -> Moments:
        """The first moments by which the zone can have picked so many minutes."""
        total, crew = (
            self._running_total[zone],
            np.append(self.pickers[zone], self._last_crew(zone)),
        )
        minute = np.maximum(np.searchsorted(total, minutes - 1e-6) - 1, 0)
        rest, rate = minutes - total[minute], crew[minute]
        takes = np.divide(rest, rate, out=np.full(rest.shape, np.inf), where=rate > 0)
        return self._edges[minute] + 60 * takes

    def finishing_times(self, work: OpenWork) -> Moments:
        """Per job. It is infinite in a zone without pickers.

        Of jobs that are equally urgent the smallest goes first.
        """
        finish = work.ready.astype(float)
        for zone in np.unique(work.zone[work.minutes > 0]).tolist():
            jobs = np.flatnonzero((work.zone == zone) & (work.minutes > 0))
            jobs = jobs[np.lexsort((work.minutes[jobs], work.due[jobs]))]
            ends = self._ends(zone, work.minutes[jobs].astype(float), work.ready[jobs])
            finish[jobs] = np.maximum(self._moments_of(zone, ends), work.ready[jobs])
        return finish

    def _ends(self, zone: int, left: Floats, ready: Moments) -> Floats:
        """Per job: how many of the zone's minutes have passed when it is done."""
        arrivals, ends = np.unique(ready), np.zeros_like(left)
        totals = np.append(self.minutes_by(zone, arrivals), np.inf)
        for arrival, begun, until in zip(arrivals, totals, totals[1:], strict=False):
            queue = np.flatnonzero((left > 0) & (ready <= arrival))
            ends[queue] = end = begun + left[queue].cumsum()
            left[queue] = np.where(end > until + 1e-6, np.minimum(left[queue], end - until), 0)
        return ends
