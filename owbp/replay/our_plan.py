"""A past day as the floor would have got it: a new export, plan and release list in every wave."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day import Day, Timing, Workday
from owbp.forecast import History, PastDay
from owbp.pipeline import PlanRequest, PreviousPlan, propose
from owbp.planning import Plan
from owbp.replay.crew import Crew
from owbp.runner import Cancelled, Runner
from owbp.service import PossibleDays, Turns, ZoneOrders, in_order_of_urgency, open_orders
from owbp.settings import Settings
from owbp.solver import Floats


class LivedDay(NamedTuple):
    days: PossibleDays  # of the whole day, in the turns that our lists gave its orders
    pickers: Floats  # zone by minute
    foreseen: float  # the share of trucks on time that the day's first plan expected


def lived_through(past: PastDay, history: History, crew: Crew, runner: Runner) -> LivedDay:
    """Each plan knows the earlier days, and this day's orders and picks up to its own wave.

    The picks are those of a floor that works at a steady pace. Raises `Cancelled`.
    """
    exports = _Exports(_numbered(past), history.before(past.date), runner.cancelled)
    site = crew.settings(history.settings)
    settings = crew.as_roster(exports.past.workday(site), lambda: exports.first_plan(site))
    first = plan = exports.first_plan(settings)
    workday = exports.past.workday(plan.workday.settings)  # with the breaks where they were put
    floor, edges = _Floor(workday), workday.day.edges
    released, first_crew = floor.unplanned, first.pay.as_first_crew()
    for wave in range(workday.day.waves):
        if runner.cancelled():
            raise Cancelled
        runner.report((wave + 1) / workday.day.waves, "")
        if wave:
            previous = replace(PreviousPlan.of(plan), first_crew=first_crew)
            picked = floor.picked_by(edges[wave], released)
            plan = exports.plan(workday.settings, edges[wave], picked, previous)
        released = np.minimum(released, floor.released_by(plan, edges[wave + 1]))
    return LivedDay(floor.days.in_turn(floor.turns(released)), floor.pickers, first.service.on_time)


def _numbered(past: PastDay) -> PastDay:
    """What was entered at one moment for one truck and zone stands for an order."""
    keys = past.entries.filter(["truck", "departure", "zone", "entered", "not_before"])
    numbers = keys.groupby(list(keys), observed=True, dropna=False).ngroup()
    return replace(past, entries=past.entries.assign(order=numbers.astype(str)))


@dataclass(frozen=True, eq=False)
class _Exports:
    past: PastDay
    earlier: History
    cancelled: Callable[[], bool]

    def first_plan(self, settings: Settings) -> Plan:
        opening = Day.of(self.past.date, settings).edges[0]
        return self.plan(settings, opening, pd.Series(dtype=float))

    def plan(
        self,
        settings: Settings,
        now: float,
        picked: pd.Series,
        previous: PreviousPlan | None = None,
    ) -> Plan:
        """From an export of that moment. `picked` has the times of picking by order number."""
        entries = self.past.entries
        seen = replace(self.past, entries=entries.assign(picked=entries.order.map(picked)))
        export, history = seen.workday(settings, until=now), self.earlier.under(settings)
        request = PlanRequest(export, Timing(now, now), previous, history=history)
        return propose(request, cancelled=self.cancelled).plan


@dataclass(frozen=True, eq=False)
class _Floor:
    """The whole day's orders and its roster. `released` has a moment per order."""

    workday: Workday

    @cached_property
    def orders(self) -> ZoneOrders:
        return open_orders(self.workday)

    @cached_property
    def pickers(self) -> Floats:
        return Plan(self.workday, self.workday.due[self.workday.sets.truck]).pay.paid_by_minute

    @cached_property
    def days(self) -> PossibleDays:
        date, turns = self.workday.day.date, self.turns(self.unplanned)
        assert date
        return PossibleDays.drawn(self.workday, self.orders, turns, seed=date.toordinal())

    @property
    def unplanned(self) -> Moments:
        """An order that comes after its truck's last wave has begun is released at once."""
        last = self.workday.day.edges[self.workday.due[self.orders.truck]]
        return np.where(self.orders.came > last, self.orders.came, np.inf)

    def turns(self, released: Moments) -> Turns:
        """Each new list puts the most urgent of the released work first."""
        return in_order_of_urgency(self.workday, self.orders, released)

    def released_by(self, plan: Plan, until: float) -> Moments:
        """The times that this plan gives before then, and infinity for other orders."""
        rows = plan.workday.origin.rows
        times = pd.Series(plan.released[rows.order_set]).groupby(rows.order.to_numpy()).min()
        given = times.reindex(self.orders.order).to_numpy()
        return np.where(given < until, given, np.inf)

    def picked_by(self, now: float, released: Moments) -> pd.Series:
        """By order number, when each was done."""
        steady = self.days.in_turn(self.turns(released)).at_a_steady_pace()
        done = self.workday.day.edges[0] + 60 * steady.finish_of_orders(self.pickers)[0]
        last = pd.Series(done).groupby(self.orders.order).max()
        return last[last <= now]
