"""The crew that turned up, as a roster."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress

import numpy as np

from owbp.day import Workday, paid_minutes, with_shifts
from owbp.errors import InputError
from owbp.orders import name_key
from owbp.settings import Settings
from owbp.words import listing


def turned_up(workday: Workday, present: Mapping[str, int], now: float | None) -> Settings:
    """The settings with these pickers in place of the roster of the shift that runs at `now`.

    Where shifts overlap, they are all who are there: the shift that ends last takes up the
    difference. Other shifts keep their roster; one without any gets the same numbers.
    """
    day, crews = workday.day, workday.crews
    known = set(map(name_key, workday.zones))
    if unknown := [zone for zone in present if name_key(zone) not in known]:
        raise InputError(
            f"There is no zone {listing(unknown)}. Choose from {listing(workday.zones)}."
        )
    now = max(now or 0.0, day.edges[0])
    starts = np.array([day.nearest(shift.start) for shift in crews.shifts])
    ends = starts + [60 * paid_minutes(day, shift) for shift in crews.shifts]
    running = (starts <= now) & (now < ends)
    roster = crews.roster.astype(int)
    for zone, pickers in present.items():
        row = roster[list(map(name_key, workday.zones)).index(name_key(zone))]
        if not row.any():
            row[~running & (starts >= ends[running].max(initial=now))] = pickers
        for shift in sorted(np.flatnonzero(running), key=ends.__getitem__):
            row[shift] = min(row[shift], pickers) if ends[shift] < ends[running].max() else pickers
            pickers -= row[shift]
    named = crews.has_roster | [name_key(zone) in map(name_key, present) for zone in workday.zones]
    unstaffed = tuple(shift.model_copy(update={"pickers": {}}) for shift in crews.shifts)
    crews = replace(crews, zones=tuple(compress(workday.zones, named)), shifts=unstaffed)
    site = with_shifts(day, workday.settings, crews.with_roster(roster[named]))
    return workday.settings.changed({"shifts": site, "fit_to_roster": True, "absence": 0})
