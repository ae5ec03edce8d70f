"""Days whose crews are partly settled: by the waves that have passed, or by a roster."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.crews.fitting import against
from owbp.solver.crews.floaters import capacity_of, cheapest_staff
from owbp.solver.crews.search import fewest_hours
from owbp.solver.crews.shifts import Shifts
from owbp.solver.methods import Method, Options, solve
from owbp.solver.problem import Floats, Ints, Problem

LEEWAY = 0.02  # by which the fractional peak may rise to spare a move


def with_past(rest: Problem, past: Floats, slot: Ints | None) -> tuple[Problem, Ints]:
    """The whole day as one problem, and a valid plan for it that is near `slot`.

    `past` is the work that is done, by zone and slot. It belongs to one more truck, which has left.
    `slot` is a plan for `rest`, in which -1 stands for any slot.
    """
    first, (zone, when) = past.shape[1], np.nonzero(past)
    day = replace(
        rest,
        zone=np.append(rest.zone, zone),
        truck=np.append(rest.truck, np.full(len(zone), len(rest.deadline))),
        work=np.append(rest.work, past[zone, when]),
        earliest=np.append(rest.earliest + first, when),
        latest=np.append(rest.latest + first, when),
        deadline=np.append(rest.deadline + first, first - 1) if first else rest.deadline,
        fixed_load=np.zeros((rest.zones, first + rest.slots)),
        taken=rest.taken + first,
    )
    known = rest.latest if slot is None else np.where(slot < 0, rest.latest, slot)
    return day, repaired(day, np.append(known + first, when))


def restaff(
    rest: Problem,
    shifts: Shifts,
    past: Floats,
    home: Ints,
    method: Method,
    **options: Unpack[Options],
) -> Ints:
    """Slots in `rest` for the fewest paid hours, with as few moves from `home` as those allow.

    `shifts` cover the whole day. `past` and `home` are as for `with_past`.
    """
    first, (day, start) = past.shape[1], with_past(rest, past, home)
    home = np.append(np.where(home < 0, -1, home + first), day.latest[len(home) :])
    options.setdefault("effort", 0.4)
    level = fewest_hours(day, shifts, method=method, start=start, **options).slot

    work = day.work_loads(level)
    peaks = (work / np.maximum(shifts.minutes, 1e-9) * shifts.staffed).max(axis=1, keepdims=True)
    capacity = capacity_of(shifts, cheapest_staff(shifts, work))
    room = np.minimum(capacity, (1 + LEEWAY) * peaks * shifts.minutes)
    fitted = against(day, np.maximum(room, work))
    return with_few_moves(fitted, level, home, 2.0, strict=True)[: len(rest.work)] - first


def refit(
    rest: Problem, capacity: Floats, home: Ints, method: Method, **options: Unpack[Options]
) -> Ints:
    """Slots that keep the work under a capacity, or as little over it as can be, near `home`."""
    fitted = against(rest, capacity)
    start = repaired(fitted, np.where(home < 0, rest.latest, home))
    level = solve(fitted, method=method, start=start, **options).slot
    return with_few_moves(fitted, level, home, 2.0, strict=True)


def evened_out(problem: Problem, capacity: Floats, slot: Ints) -> Ints:
    """This plan with its work spread more evenly under a capacity, by a short search."""
    found = solve(against(problem, capacity, enough=False), start=slot, effort=0.03).slot
    room = np.maximum(capacity, problem.work_loads(slot)) + 1e-6
    return found if (problem.work_loads(found) <= room).all() else slot


def fitting_work(problem: Problem, capacity: Floats) -> Floats:
    """By zone and slot, the work of a plan under the capacity, or as little over as found."""
    fitted, slot = against(problem, capacity), problem.latest
    for effort in (0.02, 0.15):
        solution = solve(fitted, start=slot, effort=effort)
        slot = solution.slot
        if solution.value <= solution.lower_bound + 1e-6:
            break
    return problem.work_loads(slot)
