"""Where to put the breaks that may move, and that a whole crew takes together."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from owbp.planning.rostering import shifts_of, with_shifts
from owbp.planning.workday import Workday
from owbp.settings import Break
from owbp.solver import bounds_of

MOST_MIXES = 64  # that get a bound
SEARCHED = 2  # of those, besides the breaks as they stand


def placements(
    workday: Workday, bound: Callable[[Workday], float]
) -> tuple[list[Workday], float | None]:
    """The day as it is and with its most promising other breaks; and a bound on them all.

    The bound is None if no break can move, and 0 if there are too many mixes to look at.
    """
    day, settings = workday.day, workday.settings
    shifts = shifts_of(day, settings)
    pauses = [*settings.breaks, *(pause for shift in shifts for pause in shift.breaks)]
    choices = [[pause] if pause.staggered else day.places_of(pause) for pause in pauses]
    total = math.prod(map(len, choices))
    if total == 1:
        return [workday], None

    def placed(mix: tuple[Break, ...]) -> Workday:
        rest = iter(mix)
        changes: dict[str, object] = {"breaks": [next(rest) for _ in settings.breaks]}
        if any(shift.breaks for shift in shifts):
            moved = [
                s.model_copy(update={"breaks": tuple(next(rest) for _ in s.breaks)}) for s in shifts
            ]
            changes["shifts"] = with_shifts(day, settings, moved)
        return workday.with_settings(settings.changed(changes))

    if total <= MOST_MIXES:
        mixes = list(itertools.product(*choices))[1:]
    else:
        random = np.random.default_rng(0)
        mixes = [tuple(c[random.integers(len(c))] for c in choices) for _ in range(MOST_MIXES)]
    days = [placed(mix) for mix in mixes]
    scores = [(bound(each), bounds_of(replace(each.problem, goal="peak")).total) for each in days]
    best = sorted(range(len(days)), key=scores.__getitem__)[:SEARCHED]
    least = min(bound(workday), min(scores)[0]) if total <= MOST_MIXES else 0.0
    return [workday, *(days[number] for number in best)], least
