"""A past day on the floor, under our plan and under "next truck first"."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from owbp.day import Workday
from owbp.planning import Floor
from owbp.replay.crew import Crew
from owbp.replay.next_truck import next_truck_first, without_docks
from owbp.replay.our_plan import LivedDay
from owbp.service import PossibleDays, Service
from owbp.solver import Floats, Ints


class Outcome(NamedTuple):
    """One way of working on one day. Steady is the pace of the settings."""

    late: Floats  # drawn day by truck: minutes, or 0; infinite if nobody picks it
    at_work: Floats  # zone by wave: the pickers who are busy at a steady pace, on average
    extra_visits: int  # further waves in which a zone finishes lines of a truck, at a steady pace

    @property
    def late_trucks(self) -> Ints:
        """Per drawn day."""
        return (self.late > 0).sum(axis=1)


class Replayed(NamedTuple):
    workday: Workday  # as it ended, with the crew that both ways got as its roster
    crew: Crew  # how that was chosen
    present: Floats  # zone by wave: those who are there and not on a break, on average
    foreseen: float  # the share of trucks on time that the day's first plan expected
    ours: Outcome
    rule: Outcome
    late_without_docks: float  # trucks under the rule, on average, if each had a dock all day

    @property
    def date(self) -> dt.date:
        assert self.workday.day.date
        return self.workday.day.date

    @property
    def pickers(self) -> Ints:
        """Zone by shift."""
        return self.workday.crews.roster.astype(np.int64)


def replayed(lived: LivedDay, crew: Crew) -> Replayed:
    """Each order takes the same drawn minutes under both ways.

    The rule can hand out its docks in two ways, and is judged by the better one.
    """
    days, pickers, foreseen = lived
    workday, orders, day = days.workday, days.orders, days.workday.day
    ways = (next_truck_first(workday, orders, pickers, in_turn=each) for each in (True, False))
    rules = [_outcome(days.in_turn(turns), pickers) for turns in ways]
    unhindered = days.in_turn(without_docks(workday, orders))
    return Replayed(
        workday,
        crew,
        present=np.array([day.per_wave(zone) for zone in pickers]) / day.wave_minutes,
        foreseen=foreseen,
        ours=_outcome(days, pickers),
        rule=min(rules, key=lambda each: (each.late_trucks.sum(), each.extra_visits)),
        late_without_docks=Service(unhindered, pickers).late_trucks,
    )


def _outcome(days: PossibleDays, pickers: Floats) -> Outcome:
    orders, day = days.orders, days.workday.day
    finish = days.at_a_steady_pace().finish_of_orders(pickers)[0]
    wave = np.minimum((finish - 1e-3) / day.wave_minutes, day.waves).astype(np.int64)
    cells = list(zip(orders.truck, orders.zone, strict=True))
    floor = Floor(day.edges[0], pickers)
    picked = [np.diff(_picked_by(floor, days, zone)) for zone in range(len(pickers))]
    return Outcome(
        late=Service(days, pickers).late,
        at_work=np.array(picked) / day.wave_minutes,
        extra_visits=len(set(zip(cells, wave, strict=True))) - len(set(cells)),
    )


def _picked_by(floor: Floor, days: PossibleDays, zone: int) -> Floats:
    """The zone's minutes picked by each wave's edge: all that it could, less its idle time."""
    own, edges = np.flatnonzero(days.orders.zone == zone), days.workday.day.edges
    own = own[np.argsort(days.turns.ready[own])]
    could = floor.minutes_by(zone, edges)
    ready = floor.minutes_by(zone, np.minimum(days.turns.ready[own], edges[-1]))
    given_before = np.append(0, days.orders.minutes[own].cumsum())
    idle = np.minimum(np.append(ready, np.inf), could[:, None]) - given_before
    return could - idle.max(axis=1)
