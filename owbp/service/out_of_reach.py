"""The trucks that no number of pickers gets away on time, and why."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from owbp.day import Crews
from owbp.service.crew_search import COUNTLESS
from owbp.service.outcome import Service
from owbp.service.possible_days import PossibleDays
from owbp.solver import Floats
from owbp.words import count, duration

RARE = 0.02  # of the days
MOST_NAMED = 4


class Obstacle(NamedTuple):
    truck: str
    chance: float  # that it is late with any crew
    why: str  # a clause on its order that is most short of time
    remedy: str


def obstacles(days: PossibleDays, crews: Crews, besides: Floats | float = 0) -> list[Obstacle]:
    """On the shifts of `crews`, with others `besides` by zone and minute.

    The truck that is most often late comes first.
    """
    workday = days.workday
    at_work, opens = crews.at_work.max(axis=0), workday.day.edges[0]
    chances = Service(days, np.tile(COUNTLESS * at_work, (len(days.since), 1)) + besides).chances
    orders, worked = days.orders, np.append(0, at_work.cumsum())
    ready = days.after_opening(np.maximum(days.turns.ready, days.since[orders.zone]))
    due = days.due[orders.truck]
    begins, ends = (np.interp(times, np.arange(len(worked)), worked) for times in (ready, due))
    pressure, found = orders.minutes / np.maximum(ends - begins, 1e-6), []
    for truck in np.argsort(-chances, kind="stable")[: (chances >= RARE).sum()].tolist():
        own = np.flatnonzero(orders.truck == truck)
        at = own[pressure[own].argmax()]
        since, until = workday.day.clocks(opens + 60 * np.array([ready[at], due[at]]))
        if ready[at] >= due[at]:
            why = f"has lines that cannot be begun before {since}, and is due at {until}"
            remedy = "an earlier cut-off, or a later departure"
        elif ends[at] <= begins[at]:
            why, remedy = f"has nobody at work from {since} to {until}", "other shifts or breaks"
        else:
            order = f"{duration(orders.minutes[at])} in {workday.zones[orders.zone[at]]}"
            why = f"has an order of {order}, for one picker between {since} and {until}"
            remedy = "an earlier cut-off, or splitting large orders"
        found.append(Obstacle(workday.truck_labels[truck], float(chances[truck]), why, remedy))
    return found


def obstacles_text(found: Sequence[Obstacle]) -> str:
    """The first few, and what would help."""
    if not found:
        return "Many trucks have an order that is now and then too long for the time that it has."
    named = "; ".join(f"{each.truck} {each.why}" for each in found[:MOST_NAMED])
    more = len(found) - MOST_NAMED
    others = f"; and {count(more, 'more truck')}" if more > 0 else ""
    remedies = "; or ".join(dict.fromkeys(each.remedy for each in found[:MOST_NAMED]))
    return f"{named}{others}. What would help: {remedies}."
