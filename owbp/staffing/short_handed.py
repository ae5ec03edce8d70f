"""The least help that keeps a crew's trucks on time."""

import math
from typing import NamedTuple

import numpy as np

from owbp.clock import Moments
from owbp.planning import Floor, Lateness
from owbp.solver import Floats


class Help(NamedTuple):
    zone: int
    pickers: int
    first: int  # wave
    last: int


def least_help(lateness: Lateness) -> list[Help]:
    """Per zone that is too slow: the fewest extra hours, in one stretch of waves, that will do.

    A truck whose loading should have begun already cannot be saved.
    """
    day, helps = lateness.schedule.workday.day, []
    minutes = np.where(np.repeat(day.working_minutes, len(day.paused) // day.waves), day.paused, 0)
    helper = Floor(day.edges[0], 1 - minutes[None])
    by_wave = helper.minutes_by(0, np.maximum(day.edges, lateness.now))
    by_wave[-1] = np.inf  # whoever works the last wave stays on
    for zone in np.unique(lateness.work.zone).tolist():
        since, until, lacking = _shortages(lateness, zone)
        if not len(lacking):
            continue
        opens, closes, options = helper.minutes_by(0, since), helper.minutes_by(0, until), []
        for first in np.flatnonzero(day.edges[1:] > lateness.now).tolist():
            for last in range(first, day.waves):
                shared = np.minimum(closes, by_wave[last + 1]) - np.maximum(opens, by_wave[first])
                if (shared > 0).all():
                    pickers = math.ceil((lacking / shared).max() - 1e-9)
                    hours = pickers * (last - first + 1)
                    options.append((hours, pickers, Help(zone, pickers, first, last)))
        helps += [min(options)[-1]] if options else []
    return helps


def _shortages(lateness: Lateness, zone: int) -> tuple[Moments, Moments, Floats]:
    """The start and end of each period whose work the zone cannot do, and the minutes it lacks."""
    own = (lateness.work.zone == zone) & (lateness.work.minutes > 0)
    _, minutes, ready, due = (column[own] for column in lateness.work)
    starts, ends = np.unique(ready), np.unique(due[due > np.maximum(ready, lateness.now)])
    work = np.zeros((len(starts), len(ends) + 1))
    np.add.at(
        work, (starts.searchsorted(ready), ends.searchsorted(np.maximum(due, ready + 1))), minutes
    )
    inside = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)[:, :-1]
    can = lateness.floor.minutes_by(zone, ends) - lateness.floor.minutes_by(zone, starts)[:, None]
    start, end = np.nonzero((inside - can > 1e-2) & (starts[:, None] < ends))
    return starts[start], ends[end], (inside - can)[start, end]
