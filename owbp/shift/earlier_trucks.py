"""Trucks that were on an earlier day's lists, and are at a dock when this day opens."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from owbp.clock import DAY, Moments, day_number
from owbp.day import OtherDays, Workday, shows_picks
from owbp.orders import name_key


class EarlierTruck(NamedTuple):
    name: str
    departure: float  # a moment
    listed: float  # that moment as the exports had it, without a delay
    dock: int | str  # as in `Schedule.docks`
    listed_on: dt.date
    lines: float
    lines_left: float  # 0 if nothing at all was reported on that day, since nobody ticks then
    lines_unlisted: float = 0  # that this day's export has more for that day
    today: int | None = None  # its position among this day's trucks, if it has lines today too

    @property
    def doubt(self) -> str:
        """The key of the notice on its lines that may not be picked, if it has any."""
        lines = self.lines_left, self.lines_unlisted
        return f"{self.name}/{self.listed}/{lines[0]}/{lines[1]}" if any(lines) else ""


def on_the_day(
    earlier: Sequence[EarlierTruck], workday: Workday, listed: Moments, other_days: OtherDays
) -> Iterator[EarlierTruck]:
    """These trucks, with what a later day knows of them. `listed` is per truck of that day.

    A truck is the same if its name and departure are. The export may also have moved it by under
    half a day, together with its earlier lines.
    """
    names = workday.trucks.name.map(name_key).to_numpy(object)
    departure = workday.trucks.departure.to_numpy()
    names_open_lines = shows_picks(workday.settings)
    unlisted = {} if names_open_lines else _unlisted(earlier, workday)
    known = {(name_key(t.name), at) for t in earlier for at in (t.listed, t.departure)}
    is_new = np.array([each not in known for each in zip(names, listed, strict=True)], bool)
    is_moved = is_new & (other_days.earlier > 0)
    for truck in earlier:
        is_same = np.isin(listed, [truck.listed, truck.departure])
        is_near = is_moved & (np.abs(listed - truck.listed) < DAY / 2)
        for at in np.flatnonzero((names == name_key(truck.name)) & (is_same | is_near))[:1]:
            leaves = truck.departure if departure[at] == truck.listed else departure[at]
            truck = truck._replace(today=int(at), departure=leaves)
        if names_open_lines:
            yield truck._replace(lines_left=0)
        else:
            yield truck._replace(lines_unlisted=unlisted[truck.name])


def _unlisted(earlier: Sequence[EarlierTruck], workday: Workday) -> dict[str, float]:
    """By name: the lines that this day's export has for the earlier lists, beyond those on them."""
    assert workday.day.date
    rows, today = workday.origin.elsewhere, day_number(workday.day.date)
    rows = rows[(rows.day < today) & (rows.leaves >= today)]
    ordered = rows.lines.groupby(rows.truck.map(name_key)).sum()
    more = {truck.name: ordered.get(name_key(truck.name), 0) for truck in earlier}
    for truck in earlier:
        more[truck.name] -= truck.lines
    return {name: max(round(lines, 6), 0) for name, lines in more.items()}
