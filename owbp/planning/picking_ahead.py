"""Planning a day whose lines may be picked as they arrive, or are partly still to come."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.planning.lots import Lots
from owbp.planning.plan import Plan
from owbp.planning.workday import Workday
from owbp.solver import Arrivals, Floats, Ints, Options, Problem, cut_into_visits, least_capacity


def plan_visits(
    workday: Workday,
    home: Ints | None = None,
    docked: Ints | None = None,
    **options: Unpack[Options],
) -> Plan:
    """The plan's workday has an order set per visit. It has no lower bound yet.

    `home` is the wave that was announced for each order set, or -1. `docked` are the trucks that
    hold a dock already.
    """
    lots, first = Lots(workday), workday.first_open
    whole, wave = lots.problem, lots.problem.latest.copy()
    if not (ahead := whole.latest >= first).any():
        return Plan(*lots.as_order_sets(wave))

    docked = np.zeros(0, np.int64) if docked is None else docked
    rest, holders = whole.from_slot(first, docked), np.zeros(len(docked))
    minutes, present = _minutes_per_picker(workday, whole)
    if workday.day.edges[first] < workday.as_of:  # a first plan, made while this wave runs
        left = (workday.day.edges[first + 1] - workday.as_of) / 60 / workday.day.wave_minutes
        minutes[:, first] *= max(left, 0.25)
    past = whole.only(~ahead).work_loads(wave[~ahead])
    taken = np.divide(past, minutes, out=np.zeros_like(past), where=minutes > 0).max(axis=1)
    to_come = lots.items.lines[lots.items.expected].sum() / max(lots.items.lines.sum(), 1e-9)

    def per_lot(held: float, free: np.ndarray) -> np.ndarray:
        values = np.append(np.full(len(lots.held), held), free)
        return np.append(values[ahead], holders + held)

    announced = np.append(np.full(len(workday.sets), -1) if home is None else home, -1)
    day = Arrivals(
        rest,
        held=per_lot(1, np.zeros(len(lots.table))) > 0,
        expected=per_lot(0, lots.table.expected) > 0,
        orders=per_lot(1, lots.table.orders),
        minutes=minutes[:, first:],
        paid=np.where(present > 0, present, taken),
        doubt=workday.outlook.doubt * to_come if workday.outlook else 0.0,
        picker_price=workday.day.working_minutes.sum(),
        visit_price=workday.settings.extra_visit_minutes,
        home=per_lot(-1, np.maximum(announced[lots.table.order_set] - first, -1)).astype(np.int64),
    )
    slot = cut_into_visits(day, **options)
    wave[ahead] = slot[: ahead.sum()] + first
    return Plan(*lots.as_order_sets(wave))


def _minutes_per_picker(workday: Workday, lots: Problem) -> tuple[Floats, Floats]:
    """Zone by wave, and per zone the pickers who are there anyway.

    Where crews differ over the day, the minutes are per picker of the largest.
    """
    minutes, nobody = np.tile(workday.day.working_minutes, (lots.zones, 1)), np.zeros(lots.zones)
    if workday.fits_roster or workday.settings.balance_to_roster:
        capacity = workday.capacity
    elif workday.goal == "crew" and workday.settings.shifts:
        capacity = least_capacity(replace(lots, docks=len(workday.trucks)), workday.shifts)
        capacity = np.maximum(capacity, 0.5 * workday.shifts.available.max(axis=1))
    else:
        return minutes, nobody
    most = (capacity / workday.day.picking_minutes).max(axis=1, keepdims=True)
    shape = np.where(most > 0, capacity / np.maximum(most, 1e-9), minutes)
    return shape, most[:, 0] if workday.fits_roster else nobody
