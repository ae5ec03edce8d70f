"""The model of the floor: open work, whole pickers and a pace go in, and finishing times come out.

A zone's pickers share its work. They always take the most urgent work that is ready, and never wait
for a wave to start. No order of picking makes the latest truck less late than that.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.settings import Variation
from owbp.solver import Floats, Ints


class OpenWork(NamedTuple):
    """An entry per job: an order set, or a part of one."""

    zone: Ints
    minutes: Floats  # at the pace of the settings
    ready: Moments
    due: Moments


def varying_pace(work: OpenWork, variation: Variation, random: np.random.Generator) -> Floats:
    """Per job, the factor on its minutes on one possible day. It is 1 on average."""

    def factors(spread: float, size: int) -> Floats:
        return random.lognormal(-(spread**2) / 2, spread, size)

    by_zone = factors(variation.day, work.zone.max(initial=0) + 1)
    return by_zone[work.zone] * factors(variation.job, len(work.zone))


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

    def finishing_times(
        self, work: OpenWork, pace: Floats | float = 1.0, *, largest_first: bool = False
    ) -> Moments:
        """Per job. It is infinite in a zone without pickers.

        `pace` multiplies the minutes. With a row per possible day, the result has those rows too.
        Of jobs that are equally urgent the smallest goes first, or, as on a checklist, the largest.
        """
        minutes = work.minutes * pace
        days = np.atleast_2d(minutes)
        size, finish = days.mean(axis=0), np.tile(work.ready.astype(float), (len(days), 1))
        rank = -work.minutes if largest_first else size
        for zone in np.unique(work.zone[size > 0]).tolist():
            jobs = np.flatnonzero((work.zone == zone) & (size > 0))
            jobs = jobs[np.lexsort((rank[jobs], work.due[jobs]))]
            ends = self._ends(zone, days.T[jobs], work.ready[jobs])
            finish[:, jobs] = np.maximum(self._moments_of(zone, ends).T, work.ready[jobs])
        return finish.reshape(minutes.shape)

    def _ends(self, zone: int, left: Floats, ready: Moments) -> Floats:
        """Job by day, as `left` is: how many of the zone's minutes have passed when it is done."""
        arrivals, ends, is_open = np.unique(ready), np.zeros_like(left), np.ones(len(left), bool)
        totals = np.append(self.minutes_by(zone, arrivals), np.inf)
        for arrival, begun, until in zip(arrivals, totals, totals[1:], strict=False):
            queue = np.flatnonzero(is_open & (ready <= arrival))
            before = left[queue]
            end = begun + before.cumsum(axis=0)
            ends[queue] = np.where(before > 0, end, ends[queue])
            left[queue] = after = np.where(end > until + 1e-6, np.minimum(before, end - until), 0)
            is_open[queue] = after.any(axis=1)
        return ends
