"""One day's orders at many paces and volumes. Every crew and every list meets the same ones."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.clock import Moments
from owbp.day import Workday
from owbp.service.orders import ZoneOrders
from owbp.service.turns import Turns
from owbp.solver import Floats, Ints, Mask, Queue, finishing_times

# Days that are drawn, and days times orders. With few days, the rare slow one is never met.
MOST_DAYS, ENOUGH_DAYS, FEWEST_DAYS = 400, 80, 16
USUAL_DRAWS, MOST_DRAWS = 700_000, 10_000_000
ORDER_SIZE = 0.7  # the standard deviation of an expected order's size, as a share
SMALLEST_CREW = 5  # a site with fewer has others who step in
MOST_ABSENT = 0.75
GRACE = 0.01  # minutes; it only absorbs rounding


class VolumeScale(NamedTuple):
    """For a day that stands for others like it: they have so many times its orders."""

    factor: float = 1.0
    doubt: float = 0.0  # the standard deviation of that, as a share


@dataclass(frozen=True, eq=False)
class PossibleDays:
    """Tables are by drawn day. Times are minutes after the opening."""

    workday: Workday
    orders: ZoneOrders
    turns: Turns
    since: Moments  # per zone: its pickers begin no earlier
    order: Ints  # per column of `minutes`: which of the orders it is, or is a copy of
    minutes: NDArray[np.float32]  # 0 on a day without that order
    present: Floats  # the share of the pickers who come

    @classmethod
    def drawn(
        cls,
        workday: Workday,
        orders: ZoneOrders,
        turns: Turns,
        *,
        since: Moments | None = None,
        volume: VolumeScale | None = None,
        days: int | None = None,
        seed: int = 0,
        among: int = 1,
    ) -> "PossibleDays":
        """Expected orders may or may not come. With a `volume`, so may all, or come twice.

        It may be one `among` several days with seeds in a row, which then share out the slow days.
        """
        random, variation = np.random.default_rng(seed), workday.settings.variation
        days = days or _days_for(max(len(orders.zone), 1))

        def luck(stream: int) -> Floats:
            """Per day, in standard deviations. Bad days come exactly as often as they should."""
            lots = np.random.default_rng([seed // among, stream])
            return lots.permutation(_quantiles(days * among))[seed % among :: among]

        def evenly(spread: float, stream: int) -> Floats:
            return np.exp(spread * luck(stream) - spread**2 / 2)

        is_expected = orders.order_set < 0
        factor, doubt = volume or VolumeScale(1, workday.outlook.doubt if workday.outlook else 0)
        busy = factor * evenly(doubt, 0)
        varies = is_expected | (volume is not None)
        copies = np.where(varies, np.ceil(orders.chance * busy.max()), 1).astype(np.int64)
        order = np.repeat(np.arange(len(copies)), copies)

        paces = [evenly(variation.day, 1 + zone) for zone in range(len(workday.zones))]
        spread = np.hypot(variation.order, ORDER_SIZE * is_expected[order]).astype(np.float32)
        minutes = random.standard_normal((days, len(order)), np.float32)
        minutes *= spread
        minutes -= spread**2 / 2
        np.exp(minutes, out=minutes)
        minutes *= np.array(paces, np.float32).reshape(-1, days).T[:, orders.zone[order]]
        minutes *= orders.minutes[order]
        if len(which := np.flatnonzero(varies[order])):
            copy = which - np.searchsorted(order, order[which])
            lots = random.random((days, len(which)), np.float32)
            minutes[:, which] *= copy + lots < np.outer(busy, orders.chance[order[which]])
        now = workday.timing.now if workday.timing else workday.day.edges[0]
        since = np.full(len(workday.zones), now) if since is None else since
        present = _turnout(workday, orders, luck(1 + len(workday.zones)))
        return cls(workday, orders, turns, since, order, minutes, present)

    def at_a_steady_pace(self) -> "PossibleDays":
        """One day, on which each order takes its minutes."""
        minutes = (self.orders.minutes * self.orders.chance).astype(np.float32)
        return replace(
            self, order=np.arange(len(minutes)), minutes=minutes[None], present=np.ones(1)
        )

    def if_all_come(self) -> "PossibleDays":
        return replace(self, present=np.ones(len(self.present)))

    def in_turn(self, turns: Turns) -> "PossibleDays":
        """The same days under another plan."""
        return replace(self, turns=turns)

    def after_opening(self, moments: Moments) -> Floats:
        return (moments - self.workday.day.edges[0]) / 60

    @cached_property
    def due(self) -> Floats:
        """Per truck: when loading must start, or when the day closes if that is sooner."""
        return self.after_opening(np.minimum(self.workday.loading, self.workday.day.edges[-1]))

    @cached_property
    def counted(self) -> Mask:
        """Day by truck: it is no counter, and has lines to pick or has yet to leave with some."""
        workday, days = self.workday, len(self.minutes)
        has_lines = np.zeros((len(self.due), days), bool)
        has_lines[workday.progress.wanted_rows.truck.to_numpy()] = True
        has_lines &= (self.due > self.after_opening(self.since).max(initial=0))[:, None]
        by_truck = np.argsort(truck := self.orders.truck[self.order], kind="stable")
        trucks, starts = np.unique(truck[by_truck], return_index=True)
        if len(trucks):
            has_lines[trucks] |= np.logical_or.reduceat(self.minutes[:, by_truck] > 0, starts, 1).T
        return has_lines.T & ~workday.trucks.counter.to_numpy()

    @cached_property
    def _queues(self) -> list[tuple[Queue, Ints]]:
        """Per zone, with the order that each of its jobs is."""
        orders, place, queues = self.orders, np.argsort(self.turns.sequence), []
        columns = np.lexsort((place[self.order], orders.zone[self.order]))
        ends = np.bincount(orders.zone[self.order], minlength=len(self.since)).cumsum()
        for own in np.split(columns, ends[:-1]):
            order = self.order[own]
            minutes = np.ascontiguousarray(self.minutes[:, own])
            arriving = self._arriving(order, self.turns.ready)
            queues.append((Queue(minutes, *arriving, orders.truck[order], self.present), order))
        return queues

    def _arriving(self, order: Ints, ready: Moments) -> tuple[Floats, Ints]:
        """When each of these orders is ready, and their positions in that sequence."""
        own = self.after_opening(np.maximum(ready[order], self.since[self.orders.zone[order]]))
        return own, np.argsort(own, kind="stable")

    def finish(self, zone: int, pickers: Floats, ready: Moments | None = None) -> Floats:
        """Day by truck: when the zone is done with it, or 0. `pickers` are by minute of the day.

        To try other times for which the orders are `ready` is far quicker than other `turns`.
        """
        queue, order = self._queues[zone]
        if ready is not None:
            queue = Queue(queue.minutes, *self._arriving(order, ready), queue.group, queue.present)
        return finishing_times(queue, pickers, len(self.due))

    def finish_of_orders(self, pickers: Floats) -> Floats:
        """Day by order, with these pickers by zone and minute."""
        size = len(self.orders.zone)
        finish = np.zeros((len(self.minutes), size))
        for (queue, order), crew in zip(self._queues, pickers, strict=False):
            finish += finishing_times(queue._replace(group=order), crew, size)
        return finish

    def minutes_late(self, finish: Floats) -> Floats:
        """Day by truck, or 0. It is infinite if nobody picks it."""
        late = finish - self.due
        return np.where((finish > 0) & (late > GRACE) & self.counted, late, 0)


def _turnout(workday: Workday, orders: ZoneOrders, luck: Floats) -> Floats:
    """Per day. Zones share the absence, which varies as it would for a crew that fits the work."""
    absent, minutes = workday.settings.absence / 100, workday.day.working_minutes.sum()
    crew = max(orders.minutes @ orders.chance / minutes, SMALLEST_CREW)
    spread = np.sqrt(absent * (1 - absent) / crew)
    missing = (absent + spread * luck).clip(0, MOST_ABSENT)
    return 1 - missing * (absent / max(missing.mean(), 1e-9))


def _days_for(orders: int) -> int:
    days = np.clip(USUAL_DRAWS // orders, ENOUGH_DAYS, MOST_DAYS)
    return int(max(min(days, MOST_DRAWS // orders), FEWEST_DAYS))


@cache
def _quantiles(days: int) -> Floats:
    """Of the normal distribution: the mean of each of so many equally likely slices."""
    normal = NormalDist()
    heights = [0, *(normal.pdf(normal.inv_cdf(n / days)) for n in range(1, days)), 0]
    return -days * np.diff(heights)
