"""The usual timetable of some days: a row per truck, whichever of them it ran on."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.advice.scenario import Scenario, among
from owbp.clock import DAY, clock_of, seconds_of
from owbp.day import Workday
from owbp.orders import name_key, natural

ROUND_TIME = 5  # minutes


class UsualTruck(NamedTuple):
    """Times are minutes after the opening, as on the last day on which it ran."""

    label: str
    departure: int
    cutoff: int  # where none is written down, when its orders are complete on most days
    is_written: bool
    room: int  # by how much its cut-off can be later and leave it a whole wave on every day
    lines: float  # on a day on which it runs
    days: int
    opens: int  # seconds after midnight
    loading: int  # how long that takes

    def clock(self, minutes: int) -> str:
        return clock_of(self.opens + 60 * minutes)

    def is_among(self, labels: Iterable[str]) -> bool:
        leaves = self.clock(self.departure)
        return bool(among(labels, [self.label.removesuffix(f" ({leaves})")], lambda: [leaves])[0])

    def moved_by(self, scenario: Scenario) -> tuple[int, int]:
        """The minutes by which its cut-off and its departure are later."""
        moves = [move for move in scenario.moves if not move.trucks or self.is_among(move.trucks)]
        return sum(move.cutoff for move in moves), sum(move.departure for move in moves)


def timetable_of(workdays: Sequence[Workday]) -> dict[str, UsualTruck]:
    """By label, in order of departure. The days come oldest first.

    A counter has no cut-off or departure to move, and so is not among them.
    """
    runs = pd.concat(map(_runs, workdays), keys=range(len(workdays)), names=["day"])
    runs = runs.reset_index(level=0).reset_index(drop=True)
    twice = runs.duplicated(["day", "key"]).groupby(runs.key).transform("any")
    runs["label"] = runs.name.where(~twice, runs.name + " (" + runs.clock + ")")
    usual = runs.groupby([runs.key, runs.clock.where(twice, "")]).agg(
        label=("label", "last"),
        departure=("departure", "last"),
        written=("cutoff", "last"),
        complete=("release", "median"),
        room=("room", "min"),
        loading=("loading", "last"),
        lines=("lines", "mean"),
        days=("day", "size"),
    )
    opens = seconds_of(workdays[-1].day.edge_clocks[0]) % DAY
    trucks = []
    for row in usual.itertuples():
        is_written = not math.isnan(row.written)
        cutoff = math.ceil(row.written if is_written else row.complete)
        room = 0 if math.isnan(row.room) else int(row.room)
        if not is_written and room > ROUND_TIME:
            room -= (cutoff + room) % ROUND_TIME
        times = round(row.departure), cutoff, is_written, room
        trucks.append(UsualTruck(row.label, *times, row.lines, row.days, opens, round(row.loading)))
    trucks.sort(key=lambda truck: (truck.departure, natural(truck.label)))
    return {truck.label: truck for truck in trucks}


def _runs(workday: Workday) -> pd.DataFrame:
    day, trucks = workday.day, workday.trucks
    release = trucks.release.fillna(day.edges[0]).to_numpy()
    times = {"departure": trucks.departure, "cutoff": trucks.cutoff, "release": release}
    room = (day.edges[workday.due] - release) / 60
    runs = pd.DataFrame(
        {
            "name": trucks.name.astype(str),
            "key": trucks.name.map(name_key),
            "clock": day.clocks(trucks.departure),
            **{name: (day.wall(at) - day.wall(day.edges[0])) / 60 for name, at in times.items()},
            "loading": (trucks.departure - workday.loading) / 60,
            "room": np.where(room < 0, np.nan, room),
            "lines": np.bincount(workday.sets.truck, workday.sets.lines, len(trucks)),
        }
    )
    return runs[(runs.lines > 0) & (~trucks.counter | trucks.counter.all())]
