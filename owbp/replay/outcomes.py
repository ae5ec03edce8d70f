"""A past day in the model of the floor, under our plan and under "next truck first"."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from owbp.clock import Moments
from owbp.day import Workday
from owbp.planning import Floor, OpenWork, drawn_paces, whole
from owbp.replay.crew import Crew, all_day, morning_crew
from owbp.replay.our_plan import PlannedDay
from owbp.replay.ways import RULES, Way, as_it_comes, our_plan
from owbp.solver import Floats, Ints, Mask

COUNTLESS = 100_000  # pickers in a zone


class Outcome(NamedTuple):
    """One way of working on one day. Steady is the pace of the settings."""

    late: Floats  # drawn day by truck: whole minutes, or 0; infinite if nobody picks it
    late_if_steady: Floats  # the same per truck
    at_work: Floats  # zone by wave: the pickers who are busy at a steady pace, on average
    visits: int  # waves in which a zone finishes lines of a truck, at a steady pace

    @property
    def late_trucks(self) -> Ints:
        """Per drawn day."""
        return (self.late > 0).sum(axis=1)


class Hindsight(NamedTuple):
    """Whole pickers per zone, all day."""

    likely: Ints  # as the day's first plan named them
    safe: Ints
    ours: Ints  # the fewest with whom our plan keeps the trucks on time at a steady pace
    rule: Ints  # the same for next truck first


class Replayed(NamedTuple):
    planned: PlannedDay
    crew: Crew
    pickers: Ints  # per zone: the people whom both ways get
    present: Floats  # zone by wave: those of them who are there and not on a break, on average
    ours: Outcome
    rule: Outcome
    rule_without_docks: Outcome  # if every truck had one all day
    hindsight: Hindsight | None  # None on the roster: a plan fitted to shifts names no all-day crew

    @property
    def date(self) -> dt.date:
        return self.planned.date

    @property
    def workday(self) -> Workday:
        return self.planned.workday


def replayed(planned: PlannedDay, crew: Crew) -> Replayed:
    """Each lot takes the same drawn minutes under both ways, and with any crew."""
    pickers, floor = crew.on(planned)
    work, day = our_plan(planned, floor), planned.workday.day
    paces = drawn_paces(work, planned.settings.variation, planned.date.toordinal())
    rules = [_outcome(planned, floor, rule(planned, floor), paces) for rule in RULES]
    return Replayed(
        planned,
        crew,
        pickers,
        present=np.array([day.per_wave(zone) for zone in floor.pickers]) / day.wave_minutes,
        ours=_outcome(planned, floor, work, paces),
        rule=min(rules, key=lambda each: (each.late_trucks.sum(), each.visits)),
        rule_without_docks=_outcome(planned, floor, as_it_comes(planned), paces),
        hindsight=None if crew.basis == "roster" else _hindsight(planned),
    )


def _minutes_late(work: OpenWork, finish: Moments) -> Floats:
    return np.ceil((finish - work.due) / 60 - 0.01).clip(0)


def _outcome(planned: PlannedDay, floor: Floor, work: OpenWork, paces: Floats) -> Outcome:
    lots, day = planned.lots, planned.workday.day
    steady = floor.finishing_times(work)
    finish = np.vstack([steady, floor.finishing_times(work, paces)])
    late = np.zeros((len(lots.deadline), len(finish)))
    np.maximum.at(late, lots.truck, _minutes_late(work, finish).T)
    late[planned.workday.trucks.counter.to_numpy()] = 0
    picked = [np.diff(_picked_by(floor, work, zone, day.edges)) for zone in range(lots.zones)]
    wave = day.last_ending_by(steady - 1e-3)
    return Outcome(
        late=late.T[1:],
        late_if_steady=late.T[0],
        at_work=np.array(picked) / day.wave_minutes,
        visits=len(set(zip(lots.truck, lots.zone, wave, strict=True))),
    )


def _picked_by(floor: Floor, work: OpenWork, zone: int, moments: Moments) -> Floats:
    """The minutes that the zone has picked by these moments: all it could, less its idle time."""
    own = np.flatnonzero(work.zone == zone)
    own = own[np.argsort(work.ready[own])]
    could, ready = floor.minutes_by(zone, moments), floor.minutes_by(zone, work.ready[own])
    given_before = np.append(0, work.minutes[own].cumsum())
    idle = np.minimum(np.append(ready, np.inf), could[:, None]) - given_before
    return could - idle.max(axis=1)


def _hindsight(planned: PlannedDay) -> Hindsight:
    return Hindsight(
        likely=morning_crew(planned.foreseen.likely),
        safe=morning_crew(planned.foreseen.high),
        ours=_fewest_pickers(planned, our_plan),
        rule=min((_fewest_pickers(planned, rule) for rule in RULES), key=np.sum),
    )


def _fewest_pickers(planned: PlannedDay, way: Way) -> Ints:
    """Per zone: the smallest crew found that is on time at a steady pace, trying zone after zone.

    Lots that came after their last wave began, or that no crew has on time, do not have to be.
    """
    lots, day = planned.lots, planned.workday.day

    def late(pickers: Ints) -> Mask:
        floor = all_day(day, pickers)
        work = way(planned, floor)
        return _minutes_late(work, floor.finishing_times(work)) > 0

    counts = (lots.earliest <= lots.latest) & ~late(np.full(lots.zones, COUNTLESS))
    work = np.bincount(lots.zone, lots.work * counts, lots.zones)
    pickers = np.maximum(whole(work / day.working_minutes.sum()), 1)
    while (short := np.unique(lots.zone[late(pickers) & counts])).size:
        if (pickers[short] == COUNTLESS).all():  # it waits for a dock that another zone decides on
            short = np.arange(lots.zones)
        pickers[short] = np.minimum(2 * pickers[short], COUNTLESS)
    for zone, one in enumerate(np.eye(lots.zones, dtype=np.int64)):
        too_few = 0
        while (step := (pickers[zone] - too_few) // 2) > 0:
            if (late(pickers - step * one) & counts).any():
                too_few = pickers[zone] - step
            else:
                pickers[zone] -= step
    return pickers
