"""Opening hours in which nobody at all is on shift. Someone who is on a break is on shift."""

import numpy as np

from owbp.day import Crews, paid_minutes
from owbp.solver import Mask


def attendance(crews: Crews) -> Mask:
    """Wave by shift: it is there for some of the wave."""
    day = crews.day
    present = (day.minutes_during(each.start, paid_minutes(day, each)) for each in crews.shifts)
    return np.array([day.per_wave(minutes) > 0 for minutes in present]).T


def gaps(crews: Crews, manned: Mask) -> tuple[str, ...]:
    """The stretches that the `manned` shifts leave empty, like `15:00–17:00`."""
    empty = ~attendance(crews)[:, manned].any(axis=1)
    edges = np.flatnonzero(np.diff(empty, prepend=False, append=False)).reshape(-1, 2)
    return tuple(crews.day.span(first, after - 1) for first, after in edges.tolist())
