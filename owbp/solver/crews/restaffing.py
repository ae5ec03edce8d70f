"""The fewest paid hours for the rest of a day, with few order sets away from an earlier plan."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.crews.fitting import against
from owbp.solver.crews.search import fewest_hours
from owbp.solver.crews.shifts import Shifts
from owbp.solver.methods import Options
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
    room = np.minimum(shifts.capacity(shifts.cover(work)), (1 + LEEWAY) * peaks * shifts.minutes)
    fitted = against(day, np.maximum(room, work))
    return with_few_moves(fitted, level, home, 2.0, strict=True)[: len(rest.work)] - first
