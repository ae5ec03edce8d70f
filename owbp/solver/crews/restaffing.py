"""Days whose crews are partly settled: by the waves that have passed, or by a roster."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.crews.fitting import against
from owbp.solver.crews.floaters import capacity_of, cheapest_staff
from owbp.solver.crews.search import fewest_hours
from owbp.solver.crews.shifts import Shifts
from owbp.solver.methods import Options, solve
from owbp.solver.problem import Floats, Ints, Problem

LEEWAY = 0.02  # by which the fractional peak may rise to spare a move


def restaff(
    rest: Problem, shifts: Shifts, past: Floats, home: Ints, **options: Unpack[Options]
) -> Ints:
    """`shifts` cover the whole day, of which `past` is the work done, by zone and slot.

    `home` is each order set's earlier slot in `rest`, or -1.
    """
    first, (zone, slot) = past.shape[1], np.nonzero(past)
    day = replace(  # the past belongs to one more truck, which has left
        rest,
        zone=np.append(rest.zone, zone),
        truck=np.append(rest.truck, np.full(len(zone), len(rest.deadline))),
        work=np.append(rest.work, past[zone, slot]),
        earliest=np.append(rest.earliest + first, slot),
        latest=np.append(rest.latest + first, slot),
        deadline=np.append(rest.deadline + first, max(first - 1, 0)),
        fixed_load=np.zeros((rest.zones, len(shifts.minutes))),
    )
    home = np.append(np.where(home < 0, -1, home + first), slot)
    options.setdefault("effort", 0.4)
    start = repaired(day, np.where(home < 0, day.latest, home))
    level = fewest_hours(day, shifts, start=start, **options).slot

    work = day.work_loads(level)
    peaks = (work / np.maximum(shifts.minutes, 1e-9) * shifts.staffed).max(axis=1, keepdims=True)
    capacity = capacity_of(shifts, cheapest_staff(shifts, work))
    room = np.minimum(capacity, (1 + LEEWAY) * peaks * shifts.minutes)
    fitted = against(day, np.maximum(room, work))
    return with_few_moves(fitted, level, home, 2.0, strict=True)[: len(rest.work)] - first


def refit(rest: Problem, capacity: Floats, home: Ints, **options: Unpack[Options]) -> Ints:
    """Under a given capacity, or as little over it as can be, with few moves from `home`."""
    fitted = against(rest, capacity)
    start = repaired(fitted, np.where(home < 0, rest.latest, home))
    level = solve(fitted, start=start, **options).slot
    return with_few_moves(fitted, level, home, 2.0, strict=True)


def fitting_work(problem: Problem, capacity: Floats) -> Floats:
    """By zone and slot, the work of a plan under the capacity, or as little over as found."""
    fitted, slot = against(problem, capacity), problem.latest
    for effort in (0.02, 0.15):
        solution = solve(fitted, start=slot, effort=effort)
        slot = solution.slot
        if solution.value <= solution.lower_bound + 1e-6:
            break
    return problem.work_loads(slot)
