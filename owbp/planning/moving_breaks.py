"""Where to put the breaks that may move, and that a whole crew takes together."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from owbp.day import Workday, with_shifts
from owbp.planning.numbers import problem_of
from owbp.settings import Break
from owbp.solver import bounds_of

MOST_MIXES = 64  # that get a bound
SEARCHED = 2  # of those, besides the breaks as they stand


def with_breaks(workday: Workday, breaks: Sequence[Break]) -> Workday:
    """With these in place of `workday.crews.breaks`."""
    day, settings, shifts, rest = workday.day, workday.settings, workday.crews.shifts, iter(breaks)
    changes: dict[str, object] = {"breaks": [next(rest) for _ in settings.breaks]}
    if any(shift.breaks for shift in shifts):
        moved = [
            s.model_copy(update={"breaks": tuple(next(rest) for _ in s.breaks)}) for s in shifts
        ]
        changes["shifts"] = with_shifts(day, settings, moved)
    return workday.with_settings(settings.changed(changes))


def _places(workday: Workday, pause: Break) -> list[Break]:
    """Where the break can still go, its own start first. One that has begun stays."""
    day, now = workday.day, workday.timing.now if workday.timing else -math.inf
    if pause.staggered or day.moment(pause.start) < now:
        return [pause]
    return [place for place in day.places_of(pause) if day.moment(place.start) >= now]


def placements(
    workday: Workday, bound: Callable[[Workday], float]
) -> tuple[list[Workday], float | None]:
    """The day as it is and with its most promising other breaks; and a bound on them all.

    The bound is None if no break can move, and 0 if there are too many mixes to look at.
    """
    choices = [_places(workday, pause) for pause in workday.crews.breaks]
    total = math.prod(map(len, choices))
    if total == 1 or workday.sets.empty:
        return [workday], None
    if total <= MOST_MIXES:
        mixes = list(itertools.product(*choices))[1:]
    else:
        random = np.random.default_rng(0)
        mixes = [tuple(c[random.integers(len(c))] for c in choices) for _ in range(MOST_MIXES)]
    days = [with_breaks(workday, mix) for mix in mixes]
    scores = [
        (bound(each), bounds_of(replace(problem_of(each), goal="peak")).total) for each in days
    ]
    best = sorted(range(len(days)), key=scores.__getitem__)[:SEARCHED]
    least = min(bound(workday), min(scores)[0]) if total <= MOST_MIXES else 0.0
    return [workday, *(days[number] for number in best)], least
