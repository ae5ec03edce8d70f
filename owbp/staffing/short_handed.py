"""The crew that turned up is too small: which trucks will be late, and the least help.

Both are worked out as if pickers took the most urgent work first and never waited for a wave to
start, within the docks as planned. No order of picking makes the latest truck less late.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from owbp.solver import Floats, Problem, interval_work
from owbp.staffing.needs import Staffing


class Late(NamedTuple):
    truck: int
    zone: int  # the one that finishes last
    minutes: float  # after loading should have begun; infinite if nobody picks it


class Help(NamedTuple):
    zone: int
    pickers: int
    first: int  # wave
    last: int


def _rest(staffing: Staffing, zone: int) -> Problem:
    """The zone's work in the open waves, each order set from when its truck has a dock."""
    plan, first = staffing.plan, staffing.plan.workday.first_open
    problem, docked = plan.problem, plan.problem.first_slots(plan.wave)[plan.problem.truck]
    earliest = (
        np.maximum(problem.earliest, docked) if problem.docks_can_bind() else problem.earliest
    )
    open_to = replace(problem, earliest=earliest, latest=problem.deadline[problem.truck])
    return open_to.only((problem.zone == zone) & (plan.wave >= first))


def _finishes(rest: Problem, capacity: Floats) -> Floats:
    """Per order set, in waves since the opening. After closing, the last crew stays on."""
    left, finish = rest.work.copy(), np.full(len(rest.work), math.inf)
    queue = np.lexsort((rest.work, rest.latest))
    overtime = np.append(0, capacity[capacity > 0])[-1]
    for wave, minutes in enumerate([*capacity, overtime]):
        waiting = queue[(left[queue] > 0) & (rest.earliest[queue] <= wave)]
        if minutes > 0:
            used = left[waiting].cumsum()
            over = (used - minutes).clip(0) if wave < len(capacity) else np.zeros(len(used))
            left[waiting] = np.where(over > 1e-6, np.minimum(left[waiting], over), 0)
            finish[waiting] = np.where(left[waiting] > 0, math.inf, wave + used / minutes)
    return finish


def _late_in(staffing: Staffing, zone: int) -> list[Late]:
    workday, day, rest = staffing.plan.workday, staffing.plan.workday.day, _rest(staffing, zone)
    ready = workday.trucks.departure.to_numpy() - 60 * workday.settings.loading_minutes
    due = (np.maximum(ready, day.edges[1]) - day.edges[0]) / 60
    minutes = _finishes(rest, staffing.present[zone]) * day.wave_minutes - due[rest.truck]
    pairs = zip(rest.truck.tolist(), minutes.tolist(), strict=True)
    return [Late(truck, zone, late) for truck, late in pairs if late > 0.01]


def _short_zones(staffing: Staffing) -> list[int]:
    ahead = staffing.shortfall[:, staffing.plan.workday.first_open :]
    return np.flatnonzero(ahead.any(axis=1)).tolist()


def late_trucks(staffing: Staffing) -> list[Late]:
    """The latest first."""
    found = [late for zone in _short_zones(staffing) for late in _late_in(staffing, zone)]
    worst: dict[int, Late] = {}
    for late in sorted(found, key=lambda late: -late.minutes):
        worst.setdefault(late.truck, late)
    return list(worst.values())


def least_help(staffing: Staffing) -> list[Help]:
    """Per zone with a late truck: the fewest extra hours, in one stretch, that leave none late."""
    workday, helps = staffing.plan.workday, []
    first, last = np.triu_indices(workday.day.waves)
    working = np.append(0, workday.day.picking_minutes.cumsum())
    for zone in _short_zones(staffing):
        rest, present = _rest(staffing, zone), np.append(0, staffing.present[zone].cumsum())
        work = interval_work(rest, rest.zone == zone)[0][first, last]
        lacking = work - (present[last + 1] - present[first])
        short = (lacking > 1e-6) & (first >= workday.first_open)
        if not (short.any() and _late_in(staffing, zone)):
            continue
        options = []
        for start, end in zip(first.tolist(), last.tolist(), strict=True):
            shared = (
                working[np.minimum(last[short], end) + 1] - working[np.maximum(first[short], start)]
            )
            if start >= workday.first_open and (shared > 0).all():
                pickers = math.ceil((lacking[short] / shared).max() - 1e-9)
                options.append(
                    (pickers * (end - start + 1), pickers, Help(zone, pickers, start, end))
                )
        helps.append(min(options)[-1])
    return helps
