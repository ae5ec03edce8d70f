"""One day on the model of the floor, on which other cut-offs are quick to try."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from owbp.advice.changing import KnownDay
from owbp.advice.what_if import WhatIf
from owbp.clock import Moments
from owbp.day import Workday, entries_after
from owbp.planning import dock_error, problem_of
from owbp.runner import Runner
from owbp.service import (
    PossibleDays,
    Turns,
    VolumeScale,
    ZoneOrders,
    as_replanned,
    once_docked,
    open_orders,
)
from owbp.solver import Floats, repaired
from owbp.staffing import PreparedDay, for_any_crew


@dataclass(frozen=True)
class Draws:
    """How the days of a site are drawn. With the same, two what-ifs meet the same luck."""

    number: int  # of the day
    among: int
    times: int

    def of(self, workday: Workday, orders: ZoneOrders, turns: Turns, volume: float) -> PossibleDays:
        more = VolumeScale(volume) if volume != 1 else None
        return PossibleDays.drawn(
            workday, orders, turns, volume=more, days=self.times, seed=self.number, among=self.among
        )


@dataclass(frozen=True, eq=False)
class FloorDay:
    """A day with all of a what-if but the cut-offs of whole trucks."""

    known: KnownDay
    level: PreparedDay  # it says when each truck has a dock
    possible: PossibleDays
    _late: dict[tuple[int, int], Floats] = field(default_factory=dict)

    @classmethod
    def of(
        cls, known: KnownDay, what_if: WhatIf, draws: Draws, like: "FloorDay | None", runner: Runner
    ) -> "FloorDay":
        """Raises `InputError` if the day cannot be planned so.

        Trucks keep the docks that they have on the day it is `like`, so no search adds its luck.
        More volume is more orders and not larger ones, so it comes in with the draws.
        """
        site = known.workday.settings
        own = {"time_zone": site.time_zone, "absence": site.absence}
        plain = known.workday.with_settings(for_any_crew(site).changed(own))
        workday = known.changed(what_if.but(volume=1), plain)
        if error := dock_error(workday):
            raise error
        level = _docked_like(like.level, workday) if like else PreparedDay.levelled(workday, runner)
        orders = open_orders(workday)
        turns = as_replanned(workday, orders, level.problem, level.wave)
        return cls(known, level, draws.of(workday, orders, turns, what_if.volume))

    @cached_property
    def trucks(self) -> Floats:
        """Per truck: the share of the drawn days on which it counts."""
        return self.possible.counted.mean(axis=0)

    def ready(self, what_if: WhatIf) -> Moments:
        """Per order: from when it can be picked, under the what-if's cut-offs."""
        workday, orders, problem = self.level.workday, self.possible.orders, self.level.problem
        shift = self.known.seconds_moved(what_if)[0]
        if not shift.any():
            return self.possible.turns.ready
        old, truck = self._complete, orders.truck
        new = old + np.append(shift, np.zeros(len(old) - len(shift)))
        came = np.where(np.isinf(orders.came), old[truck], orders.came)
        came = np.fmax(entries_after(came, old[truck], new[truck]), orders.held_until)
        wave = workday.first_wave_from(came, truck)
        if not workday.strategy.picks_ahead:
            wave = np.maximum(wave, workday.first_wave_from(new[truck], truck))
        first = workday.due.copy()
        np.minimum.at(first, truck, wave)
        plan = np.maximum(self.level.wave, (first * (new > old))[problem.truck])
        return np.fmax(once_docked(workday, truck, wave, problem, plan), came)

    @cached_property
    def _complete(self) -> Moments:
        workday = self.level.workday
        return workday.trucks.release.fillna(workday.day.edges[0]).to_numpy()

    def under(self, what_if: WhatIf) -> PossibleDays:
        return self.possible.in_turn(self.possible.turns._replace(ready=self.ready(what_if)))

    def late(self, what_if: WhatIf, pickers: Floats) -> Floats:
        """Per truck, its chance of being late with these pickers by zone and minute."""
        ready, days = self.ready(what_if), self.possible
        if (key := (hash(ready.tobytes()), hash(pickers.tobytes()))) not in self._late:
            finish = np.max([days.finish(*each, ready) for each in enumerate(pickers)], axis=0)
            self._late[key] = (days.minutes_late(finish) > 0).mean(axis=0)
        return self._late[key]


def _docked_like(other: PreparedDay, workday: Workday) -> PreparedDay:
    """Each truck takes its dock as on the other day, if one is free.

    A new one takes it in time to be picked by half of a level crew.
    """
    problem, had = problem_of(workday), other.problem.first_slots(other.wave)
    level = np.bincount(problem.zone, problem.work)[problem.zone] / problem.slots
    in_time = problem.latest - (2 * problem.work / np.maximum(level, 1e-9)).astype(np.int64)
    wanted = np.where(problem.truck < len(had), had[problem.truck.clip(max=len(had) - 1)], in_time)
    is_ahead = workday.strategy.picks_ahead
    problem = replace(problem, earliest=0 * problem.earliest) if is_ahead else problem
    return PreparedDay(workday, problem, repaired(problem, wanted))
