"""Of plans that are equally even, finding one that takes fewer pickers."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from owbp.solver.adjusting import within_limits
from owbp.solver.bounds import interval_sums, interval_work
from owbp.solver.crews.shifts import Shifts
from owbp.solver.problem import Floats, Ints, Problem
from owbp.solver.warming_up import warm_up_few_moves

MOST_TRIES = 8  # per zone


def with_fewer_pickers(
    problem: Problem, shifts: Shifts, slot: Ints, cancelled: Callable[[], bool] = bool
) -> Ints:
    """A plan in which no zone has a higher range or peak, and some may need a picker less.

    A peak can cost a picker in a wave with a break and none in a full one, and the same range can
    lie lower. The search for the range sees neither.
    """
    for zone in range(problem.zones):
        tries = 0
        while tries < MOST_TRIES and not cancelled():
            others = problem.zone != zone
            alone = replace(
                problem,
                earliest=np.where(others, slot, problem.earliest),
                latest=np.where(others, slot, problem.latest),
            )
            for lower, upper in _limits(problem, shifts, slot, zone):
                warm_up_few_moves()
                found, tries = within_limits(alone, slot, lower, upper), tries + 1
                if found is not None or tries == MOST_TRIES or cancelled():
                    slot = slot if found is None else found
                    break
            else:
                break
    return slot


def _limits(
    problem: Problem, shifts: Shifts, slot: Ints, zone: int
) -> Iterator[tuple[Floats, Floats]]:
    """Each pair of limits on the loads under which the zone is as even, with a picker less.

    Pairs that no plan can meet, even with divisible order sets, are left out.
    """
    loads, fixed = problem.loads(slot), problem.fixed_load[zone]
    work = loads[zone] - fixed
    crew = shifts.cover(work[None])[0]
    first, last = np.triu_indices(problem.slots)
    must, can = (table[first, last] for table in interval_work(problem, problem.zone == zone))

    for team in np.flatnonzero(crew):
        fewer = crew - (np.arange(len(crew)) == team)
        full = fixed + np.where(shifts.staffed, shifts.capacity(fewer), work)
        tops = np.unique(np.minimum(full, loads[zone].max()))[::-1]
        for top in tops if problem.goal == "range" else tops[:1]:
            lower, upper = loads.copy(), loads.copy()
            lower[zone] = top - np.ptp(loads[zone]) if problem.goal == "range" else 0
            upper[zone] = np.minimum(full, top)
            least, most = np.maximum(lower[zone] - fixed, 0), upper[zone] - fixed
            fits = (must <= interval_sums(most) + 1e-6) & (interval_sums(least) <= can + 1e-6)
            if fits.all() and (least <= most + 1e-6).all():
                yield lower, upper
