"""The timetable: the settings' departures, and those of a second sheet or file."""

import math
from typing import NamedTuple

from owbp.clock import seconds_of
from owbp.orders import Orders, name_key
from owbp.settings import Settings


class Leaving(NamedTuple):
    """Moments or clock times, NaN where the timetable leaves one to the orders."""

    departure: float
    cutoff: float


def runs_by_truck(orders: Orders, settings: Settings) -> dict[str, list[Leaving]]:
    """For the trucks in the orders, under their names there. The settings come first."""
    from_file: dict[str, list[Leaving]] = {}
    for truck, departure, cutoff in orders.timetable.itertuples(index=False):
        from_file.setdefault(name_key(truck), []).append(Leaving(departure, cutoff))

    chosen: dict[str, list[Leaving]] = {}
    for run in dict.fromkeys(settings.timetable):
        key = name_key(run.truck)
        departure, cutoff = (seconds_of(t) if t else math.nan for t in (run.departure, run.cutoff))
        if not run.departure and key in from_file:
            chosen[key] = [Leaving(d, cutoff if run.cutoff else c) for d, c in from_file[key]]
        elif run.departure or run.cutoff:
            chosen.setdefault(key, []).append(Leaving(departure, cutoff))
    runs = from_file | chosen
    names = orders.lines.truck.cat.categories
    return {name: runs[name_key(name)] for name in names if name_key(name) in runs}
