"""Which trucks a schedule leaves late, by the model of the floor."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import DAY, Moments
from owbp.day import LineState, Workday
from owbp.planning.floor_model import Floor, OpenWork
from owbp.planning.schedule import Schedule
from owbp.solver import Floats, Ints, Mask

UNDER_WAY = 0.25  # of a wave: work that may be done without being reported yet


class LateTruck(NamedTuple):
    truck: int
    zone: int  # the one that finishes last
    minutes: float  # after loading should have begun; infinite if nobody picks it


def deadlines(workday: Workday) -> Moments:
    """Per truck: when loading must start."""
    return np.maximum(workday.loading, workday.day.edges[workday.due + 1])


def trucks_in_doubt(workday: Workday) -> Ints:
    """The trucks with open lines, and no whole wave between their last order and their loading.

    They are planned in the nearest wave. The model of the floor cannot tell that they are on time.
    """
    earliest, latest = workday.windows
    is_open = (workday.progress.open > 0) & ~workday.sets.ticked
    squeezed = (earliest > latest) & ~workday.trucks.counter.to_numpy()
    return np.intersect1d(np.flatnonzero(squeezed), workday.sets.truck[is_open])


def exports_report_picks(workday: Workday) -> bool:
    """Whether the floor's progress comes with the exports, and so is as old as the last one."""
    settings, rows = workday.settings, workday.origin.rows
    told = settings.columns.picked or settings.file.open_lines_only
    # A row that was ticked and has then left the export is marked as picked too.
    return bool(told or (rows.picked.notna() & (rows.row > 0) & ~rows.cancelled).any())


@dataclass(frozen=True, eq=False)
class Lateness:
    """The rest of a day, with its `pickers_by_minute`.

    Where today's pace is measured, picking is seen to go order by order, and the model follows it.
    """

    schedule: Schedule
    lines_left: Floats  # per order set
    now: float
    known: Moments  # per zone: when that much was left. Its pickers have worked on since.
    measured: Floats | float = np.nan  # per zone: today's minutes over those of the settings

    @classmethod
    def when_planned(cls, schedule: Schedule) -> "Lateness":
        workday, ticked = schedule.workday, schedule.workday.sets.ticked.to_numpy()
        now, exported = workday.timing or workday.day.edges[[0, 0]]
        known = np.full(len(workday.zones), min(exported, now))
        known[workday.sets.zone[ticked] if exports_report_picks(workday) else slice(None)] = now
        return cls(schedule, workday.progress.open * ~ticked, now, known)

    @cached_property
    def floor(self) -> Floor:
        return Floor(self.schedule.workday.day.edges[0], self.schedule.pickers_by_minute)

    @property
    def _slowness(self) -> Floats:
        return np.nan_to_num(np.broadcast_to(self.measured, self.known.shape), nan=1)

    @property
    def _is_measured(self) -> Mask:
        return ~np.isnan(np.broadcast_to(self.measured, self.known.shape))

    @cached_property
    def work(self) -> OpenWork:
        """A job per order set. It is ready once it is released, is not held and has a dock."""
        workday, problem, wave = self.schedule.workday, self.schedule.problem, self.schedule.wave
        first = workday.set_earliest
        if problem.docks_can_bind():
            first = np.maximum(first, self.schedule.docked_from[problem.truck])
        ready = np.minimum(workday.day.edges[np.minimum(first, wave)], self.schedule.released)
        ready = np.max([ready, workday.held_until, self.known[problem.zone]], axis=0)
        due = deadlines(workday)[problem.truck]
        minutes = (
            workday.minutes_in_sets(self.lines_left, LineState.OPEN) * self._slowness[problem.zone]
        )
        minutes -= self._under_way(minutes, due)
        return OpenWork(problem.zone, minutes, ready, due - 60 * self._last_order[problem.zone])

    @property
    def _last_order(self) -> Floats:
        """Per zone: the minutes that its last order runs on, since nobody can help with it."""
        if not self._is_measured.any():
            return np.zeros(len(self.known))
        crew = self.floor.pickers.max(axis=1).clip(1)
        return self._is_measured * self.order_minutes * (1 - 1 / crew) / 2

    def _finishing_times(self) -> Moments:
        """Per order set. A measured zone takes equally urgent ones by their time in the release
        list, and those with the same time side by side.
        """
        work, workday = self.work, self.schedule.workday
        if not (by_list := self._is_measured[work.zone]).any():
            return self.floor.finishing_times(work)
        listed = self.schedule.list_times
        place = by_list * (listed - listed.min()) / DAY  # under a second, so it only breaks ties
        finish = self.floor.finishing_times(work._replace(due=work.due + place))
        together = by_list & (work.minutes > 0) & (workday.held_until <= self.now)
        groups = pd.Series(np.where(together, finish, -np.inf)).groupby(
            [work.zone, work.due + place]
        )
        return np.where(together, groups.transform("max"), finish)

    @cached_property
    def order_minutes(self) -> Floats:
        """Per zone: how long the open order takes that a picker is likely to be busy with."""
        workday = self.schedule.workday
        rows = workday.progress.rows_in(LineState.OPEN)
        minutes = pd.Series(workday.minutes_of(rows), rows.index)
        orders = [rows.order_set, rows.order, rows.row.where(rows.order == "", 0)]
        size = minutes.groupby(orders).transform("sum")
        total, weighted = (
            np.bincount(rows.zone, minutes * weight, len(workday.zones)) for weight in (1, size)
        )
        return weighted / np.maximum(total, 1e-9) * self._slowness

    def _under_way(self, minutes: Floats, due: Moments) -> Floats:
        """Per order set: the minutes taken as done, of the most urgent that are released."""
        schedule, zone = self.schedule, self.schedule.problem.zone
        begun, since = minutes * (schedule.released < self.known[zone]), self.known.copy()
        np.minimum.at(since, zone[begun > 0], schedule.released[begun > 0])
        since = np.maximum(since, self.known - 60 * UNDER_WAY * schedule.workday.day.wave_minutes)
        spans = enumerate(zip(since, self.known, strict=True))
        could = [np.ptp(self.floor.minutes_by(z, span)) for z, span in spans]
        allowed = np.minimum(UNDER_WAY * schedule.work.mean(axis=1), could)
        if exports_report_picks(schedule.workday):  # each picker is halfway through one order
            allowed = np.minimum(allowed, self.floor.pickers.max(axis=1) * self.order_minutes / 2)
        order = np.argsort(due, kind="stable")
        queued = pd.Series(begun[order], order).groupby(zone[order]).cumsum().sort_index()
        return np.clip(allowed[zone] - (queued.to_numpy() - begun), 0, begun)

    def of_sets(self, finish: Moments) -> Floats:
        """Per order set: by how many whole minutes it is late if it is finished then, or 0."""
        work, due = self.work, deadlines(self.schedule.workday)[self.schedule.problem.truck]
        after = np.ceil((finish - work.due) / 60 - 0.01)
        missed = (due <= self.known[work.zone]) | self.schedule.late
        return np.where(self.lines_left > 0, np.maximum(after, missed), 0)

    @cached_property
    def by_zone(self) -> Floats:
        """Truck by zone: by how many whole minutes its picking there will end late, or 0.

        A counter is no truck, and has 0.
        """
        problem, late = self.schedule.problem, self.of_sets(self._finishing_times())
        table = np.zeros((len(problem.deadline), max(problem.zones, 1)))
        np.maximum.at(table, (problem.truck, problem.zone), late)
        table[self.schedule.workday.trucks.counter.to_numpy()] = 0
        return table + 0.0  # never minus zero

    @cached_property
    def minutes(self) -> Floats:
        """Per truck: by how many whole minutes its picking will end late, or 0."""
        return self.by_zone.max(axis=1)

    @cached_property
    def zone(self) -> Ints:
        """Per truck: the zone that makes it latest."""
        return self.by_zone.argmax(axis=1)

    @cached_property
    def trucks(self) -> tuple[LateTruck, ...]:
        """The latest first."""
        ranked = np.argsort(-self.minutes, kind="stable")[: (self.minutes > 0).sum()].tolist()
        return tuple(LateTruck(t, int(self.zone[t]), float(self.minutes[t])) for t in ranked)
