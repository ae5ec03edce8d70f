"""Planning a day whose lines may be picked as they arrive, or are partly still to come."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.day import CELL, FREE, Workday
from owbp.planning.lots import Lots
from owbp.planning.numbers import roster_minutes
from owbp.planning.plan import Plan
from owbp.solver import (
    Arrivals,
    Floats,
    Ints,
    Options,
    Problem,
    StaffedPart,
    cut_into_visits,
    least_capacity,
)

# The shares of a roster's minutes below which work is not worth an extra visit to level.
AT_EASE = 0.5
AT_EASE_IF_REPLANNED = 0.85  # early release then fills the rest


def plan_visits(
    workday: Workday, home: Ints | None, docked: Ints, **options: Unpack[Options]
) -> Plan:
    """Cut the open lines into visits, and give each a wave. The plan has no lower bound yet.

    `home` is the wave that was announced for each order set, or -1. `docked` are the trucks that
    hold a dock already.
    """
    lots, first = Lots(workday), workday.first_open
    whole, wave = lots.problem, lots.problem.latest.copy()
    if not (ahead := whole.latest >= first).any():
        return Plan(*lots.as_order_sets(wave))

    rest = whole.from_slot(first, docked).overbooked()
    part = StaffedPart(rest, workday.crews.attended[first:])
    holders = np.zeros(len(rest.work) - ahead.sum())
    minutes, present = _minutes_per_picker(workday, whole)
    past = whole.only(~ahead).work_loads(wave[~ahead])
    taken = np.divide(past, minutes, out=np.zeros_like(past), where=minutes > 0).max(axis=1)
    to_come = lots.items.lines[lots.items.expected].sum() / max(lots.items.lines.sum(), 1e-9)

    def per_lot(held: float, free: np.ndarray) -> np.ndarray:
        values = np.append(np.full(len(lots.held), held), free)
        return np.append(values[ahead], holders + held)

    announced = np.append(np.full(len(workday.sets), -1) if home is None else home, -1)
    told = per_lot(-1, np.maximum(announced[lots.table.order_set] - first, -1)).astype(np.int64)
    slot, on_shift = part.fallback, ~part.stranded
    if on_shift.any():
        day = Arrivals(
            part.problem,
            held=per_lot(1, np.zeros(len(lots.table)))[on_shift] > 0,
            expected=per_lot(0, lots.table.expected)[on_shift] > 0,
            orders=per_lot(1, lots.table.orders)[on_shift],
            minutes=minutes[:, first + part.slots],
            paid=np.where(present > 0, present, taken),
            doubt=workday.outlook.doubt * to_come if workday.outlook else 0.0,
            picker_price=workday.day.working_minutes.sum(),
            visit_price=workday.settings.extra_visit_minutes,
            home=part.homes_from(told),
        )
        slot = part.whole_plan(cut_into_visits(day, **options))
    wave[ahead] = slot[: ahead.sum()] + first
    return Plan(*lots.as_order_sets(wave))


def visits_in_order(plan: Plan) -> tuple[Problem, Ints, Ints]:
    """The plan's visits as a problem, their waves, and the visit of each of its order sets.

    Each visit stays before the next of its truck and zone. Under a forecast, what is planned for
    the first open wave stays there, unless floaters need the zones to take turns.
    """
    workday, problem = plan.workday, plan.problem
    sets = workday.sets[CELL].assign(
        held=workday.sets.pinned != FREE, wave=plan.wave, work=problem.work, first=problem.earliest
    )
    same = sets.groupby([*CELL, "held", "wave"])
    visits = same.agg(work=("work", "sum"), earliest=("first", "max")).reset_index()
    wave, neighbours = visits.wave.to_numpy(), visits.groupby([*CELL, "held"]).wave
    hedges = workday.outlook is not None and not workday.crews.numbers.floating
    stays = visits.held | ((wave <= workday.first_open) & hedges)
    latest = np.where(stays, wave, problem.deadline[visits.truck])
    in_order = replace(
        problem,
        zone=visits.zone.to_numpy(),
        truck=visits.truck.to_numpy(),
        work=visits.work.to_numpy(),
        earliest=np.fmax(visits.earliest, (wave + neighbours.shift(1)) // 2 + 1).to_numpy(np.int64),
        latest=np.fmin(latest, (wave + neighbours.shift(-1)) // 2).to_numpy(np.int64),
    )
    return in_order, wave, same.ngroup().to_numpy()


def _minutes_per_picker(workday: Workday, lots: Problem) -> tuple[Floats, Floats]:
    """Zone by wave, and per zone the pickers whose work costs nothing.

    Where crews differ over the day, the minutes are per picker of the largest.
    """
    minutes, nobody = np.tile(workday.day.working_minutes, (lots.zones, 1)), np.zeros(lots.zones)
    if workday.strategy.follows_roster:
        capacity = roster_minutes(workday)
    elif workday.strategy.goal == "crew" and workday.settings.shifts:
        capacity = least_capacity(replace(lots, docks=len(workday.trucks)), workday.crews.numbers)
        capacity = np.maximum(capacity, 0.5 * workday.crews.numbers.available.max(axis=1))
    else:
        return minutes, nobody
    most = (capacity / workday.day.picking_minutes).max(axis=1, keepdims=True)
    shape = np.where(most > 0, capacity / np.maximum(most, 1e-9), minutes)
    share = AT_EASE_IF_REPLANNED if workday.outlook else AT_EASE
    at_ease = share * workday.strategy.present * most[:, 0]
    return shape, at_ease if workday.strategy.fits_roster else nobody
