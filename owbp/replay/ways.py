"""The ways of working. They differ only in when each lot may be begun; the floor does the rest."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from owbp.clock import Moments
from owbp.planning import Floor, OpenWork, deadlines
from owbp.replay.next_truck import docked_from
from owbp.replay.our_plan import PlannedDay

Way = Callable[[PlannedDay, Floor], OpenWork]
TIE_SECONDS = 0.1  # by which trucks that leave together differ, so that one is finished first


def our_plan(planned: PlannedDay, floor: Floor) -> OpenWork:
    """No lot is begun before its wave. One that has missed its last wave is released at once."""
    lots, edges = planned.lots, planned.workday.day.edges
    return _work(planned, np.where(lots.earliest > lots.latest, -np.inf, edges[planned.wave]))


def as_it_comes(planned: PlannedDay) -> OpenWork:
    """Next truck first, if docks were no limit. A site that never picks ahead awaits cut-offs."""
    workday, closed = planned.workday, np.full(len(planned.workday.trucks), -np.inf)
    if workday.settings.pick_ahead is False:
        closed = np.fmax(closed, workday.trucks.release.to_numpy())
        closed = np.minimum(closed, workday.day.edges[workday.latest])
    truck = planned.lots.truck
    held = np.minimum(workday.not_before(planned.rows), workday.day.edges[workday.latest[truck]])
    return _work(planned, np.maximum(closed[truck], held))


def next_truck_first(planned: PlannedDay, floor: Floor, *, in_turn: bool) -> OpenWork:
    """A lot may be begun as soon as it is in hand and its truck has a dock."""
    workday, lots, edges = planned.workday, planned.lots, planned.workday.day.edges
    in_hand = as_it_comes(planned).ready
    # Unlike our plan, the rule sees an order in the wave in which it comes.
    seen = replace(lots, earliest=workday.day.last_ending_by(in_hand) + 1)
    capacity = np.array([workday.day.per_wave(zone) for zone in floor.pickers])
    docked = edges[docked_from(seen, capacity, in_turn=in_turn)]
    return _work(planned, np.maximum(in_hand, docked[lots.truck]))


# The rule can hand out its docks in two ways, and is judged by the better one.
RULES: tuple[Way, ...] = tuple(partial(next_truck_first, in_turn=each) for each in (True, False))


def _work(planned: PlannedDay, allowed: Moments) -> OpenWork:
    lots, due = planned.lots, deadlines(planned.workday)
    due = due + np.linspace(0, TIE_SECONDS, len(due))
    return OpenWork(lots.zone, lots.work, np.maximum(allowed, planned.entered), due[lots.truck])
