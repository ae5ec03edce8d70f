"""What a plan's crew risks at a pace that varies, and what one more picker would buy.

The floor works as its checklists say: no order set is begun before its wave.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.clock import Moments
from owbp.planning.floor_model import Floor, OpenWork, varying_pace
from owbp.planning.lateness import Lateness
from owbp.planning.schedule import Schedule
from owbp.settings import Variation
from owbp.solver import Floats, Mask

MOST_DAYS, FEWEST_DAYS = 200, 20  # that are drawn
MOST_DRAWS = 80_000  # days times order sets. A large day has more trucks to average over.
ZONES_TRIED = 3


class ExtraPicker(NamedTuple):
    zone: int
    shift: int
    late_trucks: float  # with that picker


@dataclass(frozen=True)
class Risk:
    """Late trucks are means over the drawn days, and include those that are late at any pace."""

    late_trucks: float
    minutes: float  # by which the median late truck is late; infinite if nobody picks it
    extra_picker: ExtraPicker | None  # the one who saves most trucks, if any saves one
    if_working_ahead: float  # late trucks, if idle pickers start on later waves


def risk_of(schedule: Schedule) -> Risk:
    """The same schedule always has the same risk, and every crew meets the same days."""
    days = _Days(Lateness.when_planned(schedule))
    if not (late := days.by_truck(days.as_planned)).any():
        return Risk(0.0, 0.0, None, 0.0)
    trucks = _mean_count(late)
    best = min(days.extra_pickers(), key=lambda each: each.late_trucks, default=None)
    ahead = days.lateness.of_sets(days.finish(days.lateness.floor, days.lateness.work))
    return Risk(
        late_trucks=trucks,
        minutes=float(np.quantile(late[late > 0], 0.5, method="lower")),
        extra_picker=best if best and best.late_trucks < trucks else None,
        if_working_ahead=_mean_count(days.by_truck(ahead)),
    )


def drawn_paces(work: OpenWork, variation: Variation, seed: int = 0) -> Floats:
    """Drawn day by job: the factor on its minutes. The same jobs and seed get the same days."""
    random = np.random.default_rng(seed)
    days = np.clip(MOST_DRAWS // max(len(work.zone), 1), FEWEST_DAYS, MOST_DAYS)
    return np.array([varying_pace(work, variation, random) for _ in range(days)])


def _mean_count(late: Floats) -> float:
    return float((late > 0).sum(axis=1).mean())


@dataclass(frozen=True, eq=False)
class _Days:
    """The rest of the day at many paces. Tables have a row per drawn day."""

    lateness: Lateness

    @cached_property
    def work(self) -> OpenWork:
        work = self.lateness.work
        return work._replace(ready=np.maximum(work.ready, self.lateness.schedule.released))

    @cached_property
    def paces(self) -> Floats:
        return drawn_paces(self.work, self.lateness.schedule.workday.settings.variation)

    def finish(self, floor: Floor, work: OpenWork, sets: Mask | slice = slice(None)) -> Moments:
        part = OpenWork._make(column[sets] for column in work)
        return floor.finishing_times(part, self.paces[:, sets], largest_first=True)

    @cached_property
    def _finish_as_planned(self) -> Moments:
        return self.finish(self.lateness.floor, self.work)

    @cached_property
    def as_planned(self) -> Floats:
        """Per order set, the minutes late."""
        return self.lateness.of_sets(self._finish_as_planned)

    def by_truck(self, per_set: Floats) -> Floats:
        """Per truck, the most of its order sets. A counter is never a late truck."""
        schedule = self.lateness.schedule
        late, (day, which) = (
            np.zeros((len(per_set), len(schedule.workday.trucks))),
            per_set.nonzero(),
        )
        np.maximum.at(late, (day, schedule.problem.truck[which]), per_set[day, which])
        late[:, schedule.workday.trucks.counter.to_numpy()] = 0
        return late

    def extra_pickers(self) -> list[ExtraPicker]:
        """One on each shift, in each of the zones that are most to blame for late trucks."""
        floor, crews = self.lateness.floor, self.lateness.schedule.workday.crews
        teams, found = np.unique(crews.shift_of, return_index=True)[1], []
        for zone in self._most_to_blame():
            own = self.work.zone == zone
            for shift, team in enumerate(teams):
                pickers, finish = floor.pickers.copy(), self._finish_as_planned.copy()
                pickers[zone] += crews.at_work[team]
                finish[:, own] = self.finish(replace(floor, pickers=pickers), self.work, own)
                late = self.by_truck(self.lateness.of_sets(finish))
                found.append(ExtraPicker(zone, shift, _mean_count(late)))
        return found

    def _most_to_blame(self) -> list[int]:
        """The order sets that make a truck late share the blame for it."""
        schedule = self.lateness.schedule
        problem, counter = schedule.problem, schedule.workday.trucks.counter.to_numpy()
        day, which = np.where(counter[problem.truck], 0, self.as_planned).nonzero()
        _, case, sharing = np.unique(
            day * len(problem.deadline) + problem.truck[which],
            return_inverse=True,
            return_counts=True,
        )
        blame = np.bincount(problem.zone[which], 1 / sharing[case])
        ranked = np.argsort(-blame, kind="stable")[:ZONES_TRIED]
        return [int(zone) for zone in ranked if blame[zone]]
