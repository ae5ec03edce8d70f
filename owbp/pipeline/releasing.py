"""What the floor is given ahead of its wave, and which released work it is to pick first.

Neither changes a wave, though a truck may take its dock sooner. The constants trade
late trucks against extra visits; `benchmarks/floor.py` measures both.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.clock import Moments
from owbp.day import CELL, LineState
from owbp.planning import Lateness, Plan
from owbp.service import last_safe_waves
from owbp.solver import Floats, Ints, Mask

SAFETY = 3  # standard deviations of the later work that its waves must have room for
EVENS_OUT = 2 / 3  # of an order's spread, that an order set of a few has left
EXPECTED_SPREAD = 0.5  # the standard deviation of an order set that is only expected, as a share
MOST_RESERVE = 25  # minutes per picker
MUCH = 0.1  # of what a zone can pick in a wave
MUST_FIT = 0.7  # the share of other work that the spare time must hold, so that few visits run over


def with_releases(plan: Plan) -> Plan:
    """The plan with its `given` and `queued` times for this moment of a running day."""
    ahead, edges = Lateness.when_planned(plan), plan.workday.day.edges
    if not edges[0] <= ahead.now < edges[-1] or plan.workday.sets.empty:
        return plan
    moment = _Moment(plan, ahead)
    plan = _with(plan, given=moment.given())
    return _with(plan, queued=moment.queued(plan))


def _with(plan: Plan, **columns: Moments) -> Plan:
    return replace(plan, workday=replace(plan.workday, sets=plan.workday.sets.assign(**columns)))


@dataclass(frozen=True, eq=False)
class _Moment:
    """Arrays are per order set."""

    plan: Plan
    ahead: Lateness

    @cached_property
    def running(self) -> int:
        return int(self.plan.workday.day.last_ending_by(np.array(self.ahead.now))) + 1

    @cached_property
    def minutes(self) -> Floats:
        """Still to pick, ordered or expected."""
        return self.plan.workday.minutes_in_sets(self.ahead.lines_left, LineState.OPEN)

    @cached_property
    def due(self) -> Ints:
        return self.plan.workday.due[self.plan.problem.truck]

    @cached_property
    def urgency(self) -> Ints:
        """The last wave in which it can safely be begun."""
        return last_safe_waves(self.plan.workday, self.plan.orders)

    @cached_property
    def capacity(self) -> Floats:
        """Zone by wave: the minutes that can be picked from now until its end."""
        moments, floor = [self.ahead.now, *self.plan.workday.day.edges[1:]], self.ahead.floor
        by = np.array([floor.minutes_by(zone, moments) for zone in range(len(floor.pickers))])
        return (by[:, 1:] - by[:, :1]).clip(0)

    @cached_property
    def is_pressing(self) -> Mask:
        """It is urgent, or the later waves may be too short for it or for work that it delays."""
        plan, cells = self.plan, (self.plan.problem.zone, self.due)
        minutes = self.minutes * (plan.released > self.ahead.now)
        varies = plan.workday.settings.variation
        spread = minutes * np.where(plan.workday.ordered, EVENS_OUT * varies.order, EXPECTED_SPREAD)
        work, variance = np.zeros((2, *plan.work.shape))
        np.add.at(work, cells, minutes)
        np.add.at(variance, cells, spread**2)
        work = work.cumsum(axis=1)
        needed = work + SAFETY * np.sqrt(variance.cumsum(axis=1) + (varies.day * work) ** 2)
        tight = needed > (self.capacity - self.capacity[:, [self.running]]).clip(0)
        tight_later = np.logical_or.accumulate(tight[:, ::-1], axis=1)[:, ::-1]
        return tight_later[cells] | (self.urgency <= self.running + 1)

    def _may_go_early(self) -> Mask:
        plan, workday, now = self.plan, self.plan.workday, self.ahead.now
        closed = ~(workday.trucks.release.to_numpy()[plan.problem.truck] > now)
        waits = (plan.released > now) & (self.minutes > 0) & ~workday.sets.by_hand.to_numpy()
        in_hand = workday.ordered & (closed | workday.strategy.picks_ahead)
        in_hand &= workday.held_until <= now
        on_shift = workday.crews.attended[self.running]
        return waits & in_hand & on_shift & self._is_worth_its_visit()

    def _is_worth_its_visit(self) -> Mask:
        """A visit that expects more lines would be made twice.

        Only pressing work is worth that, if it is much, or if this wave has that visit anyway.
        """
        plan, workday, zones = self.plan, self.plan.workday, self.plan.problem.zone
        lately = (self.minutes > 0) | (plan.released >= workday.day.edges[self.running])
        sets = workday.sets.assign(now=workday.ordered & lately & (plan.released <= self.ahead.now))
        will_grow = sets.groupby([*CELL, plan.wave]).expected.transform("any").to_numpy()
        is_visited = sets.groupby(CELL).now.transform("any").to_numpy()
        whole_wave = np.diff(self.capacity, axis=1, prepend=0).max(axis=1)[zones]
        return ~will_grow | (self.is_pressing & (is_visited | (self.minutes >= MUCH * whole_wave)))

    def given(self) -> Moments:
        """Fill each zone's running wave with later work, most urgent first, within the docks.

        An order counts as open until it is done, so pressing work may exceed it by one per picker.
        """
        plan, now, running, minutes = self.plan, self.ahead.now, self.running, self.minutes
        zones, trucks, workday = plan.problem.zone, plan.problem.truck, plan.workday
        out = minutes * workday.ordered * (plan.released <= now)
        spare = self.capacity[:, running] - np.bincount(zones, out, plan.problem.zones)
        crew = np.split(self.ahead.floor.pickers, workday.day.waves, axis=1)[running].max(axis=1)
        reserve = crew * np.minimum(MOST_RESERVE, self.ahead.order_minutes)
        needs = np.where(self.is_pressing, -reserve[zones], MUST_FIT * minutes)
        needs[self.urgency <= running] = -np.inf

        given, use, docked = workday.sets.given.to_numpy().copy(), plan.dock_use, plan.docked_from
        order = np.lexsort((-minutes, plan.wave, self.urgency))
        for each in order[self._may_go_early()[order]].tolist():
            zone, truck = zones[each], trucks[each]
            sooner = slice(running, docked[truck])
            if spare[zone] > needs[each] and (use[sooner] < plan.problem.docks).all():
                use[sooner] += 1
                docked[truck] = min(docked[truck], running)
                spare[zone] -= minutes[each]
                given[each] = now
        return given

    def queued(self, plan: Plan) -> Moments:
        """Released work takes the first list time of any less urgent work that is open in its zone.

        Pickers work through the list by time, and a backlog must not hold up the next truck.
        """
        workday = plan.workday
        rank = np.maximum(self.urgency, self.running) * workday.day.waves + self.due
        sets = workday.sets.assign(time=plan.list_times, place=rank)
        is_open = workday.ordered & (self.minutes > 0) & (plan.released <= self.ahead.now)
        queue = sets[is_open].sort_values("place", ascending=False)
        first = queue.groupby(["zone", "place"], sort=False).time.min()
        behind = first.groupby("zone").cummin().groupby("zone").shift().rename("front")
        front = queue.join(behind, on=["zone", "place"]).front
        return front.where(front < queue.time).reindex(sets.index).fillna(sets.queued).to_numpy()
