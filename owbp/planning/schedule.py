"""A wave for every order set, and the work, pickers and docks that this comes to in each wave."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day import NO_DOCK, Workday, dock_key, door_number
from owbp.planning.crew_range import CrewRange, crew_range
from owbp.planning.numbers import at_a_dock, break_load, problem_of
from owbp.planning.pay import Pay, whole
from owbp.service import (
    CrewSearch,
    PossibleDays,
    Service,
    TargetCrew,
    Turns,
    ZoneOrders,
    as_replanned,
    by_the_list,
    open_orders,
)
from owbp.solver import Floats, Ints, Mask, Problem


def _as_given(door: str) -> int | str:
    number = door_number(door)
    return number if number and str(number) == door else door


@dataclass(frozen=True, eq=False)
class Schedule:
    """Tables are zone by wave. Work, range and peak are in minutes."""

    workday: Workday
    wave: Ints
    dock_numbers: Ints | None = field(default=None, kw_only=True)  # per truck, once published

    @cached_property
    def problem(self) -> Problem:
        return problem_of(self.workday)

    @cached_property
    def work(self) -> Floats:
        """Ordered and expected."""
        return self.problem.work_loads(self.wave)

    @cached_property
    def ordered_work(self) -> Floats:
        ordered = self.workday.ordered
        return self.problem.only(ordered).work_loads(self.wave[ordered])

    @property
    def expected_work(self) -> Floats:
        return self.work - self.ordered_work

    @cached_property
    def loads(self) -> Floats:
        """Work, plus the load that stands for breaks."""
        return self.work + break_load(self.workday)

    @property
    def zone_ranges(self) -> Floats:
        return np.ptp(self.loads, axis=1)

    @property
    def zone_peaks(self) -> Floats:
        return self.loads.max(axis=1)

    @property
    def pickers(self) -> Floats:
        """Fractional: the work, over the wave's minutes outside breaks."""
        return self.work / self.workday.crews.picking_minutes

    @property
    def wave_crews(self) -> Ints:
        """Whole pickers: those that the work takes, but no more than a settled crew has there."""
        needed = whole(self.pickers)
        if not self.workday.strategy.has_a_settled_crew:
            return needed
        there = self.service.pickers.reshape(*needed.shape, -1).max(axis=2)
        return np.minimum(needed, whole(there))

    @cached_property
    def cover(self) -> Pay:
        """The roster that it is fitted to, or else the fewest who can do it at a steady pace."""
        return Pay(self.workday.crews, self.work, self.workday.strategy.fits_roster)

    @cached_property
    def pay(self) -> Pay:
        """Its crew: the `cover`, or that for the target. A replan keeps its first plan's."""
        workday, crews = self.workday, self.workday.crews
        if not workday.strategy.target:
            return self.cover
        if not workday.first_crew:
            return self.cover.with_pickers(self.target_crew.pickers)
        if not (first := workday.first_crew.by_shift(crews)).any():  # the shifts are others now
            return self.cover
        return self.cover.with_pickers(crews.rostered_teams(self.work, first))

    @cached_property
    def crew_search(self) -> CrewSearch:
        """For other crews on the same waves, beside its floaters."""
        return CrewSearch((self.possible_days,), self.workday.crews, self.cover.others_by_minute)

    @cached_property
    def target_crew(self) -> TargetCrew:
        """For the target of the settings, which must have one."""
        percent = self.workday.settings.on_time
        assert percent
        return self.crew_search.for_target(self.cover.staff.pickers, percent / 100)

    @cached_property
    def orders(self) -> ZoneOrders:
        return open_orders(self.workday)

    def turns(self, orders: ZoneOrders | None = None, *, is_replanned: bool = False) -> Turns:
        """As its release list has them. A plan under a forecast is made again with each export."""
        workday, orders = self.workday, orders or self.orders
        if not (is_replanned or workday.outlook):
            return by_the_list(workday, orders, self.released, self.list_times)
        return as_replanned(workday, orders, self.problem, self._release_waves)

    @cached_property
    def possible_days(self) -> PossibleDays:
        return PossibleDays.drawn(self.workday, self.orders, self.turns())

    @cached_property
    def service(self) -> Service:
        """How it goes for the pickers that it counts on, at a pace that varies."""
        workday = self.workday
        pickers = self.pickers_by_minute if workday.first_crew else self.pay.paid_by_minute
        return Service(self.possible_days, pickers)

    @property
    def zone_crews(self) -> Ints:
        """Per zone, the most of its crew at one time, or else what its busiest wave needs."""
        if self.workday.strategy.has_a_settled_crew:
            return self.pay.peaks
        return self.pay.zone_crews if self.pay.has_one_shift else whole(self.pickers.max(axis=1))

    @cached_property
    def pickers_by_minute(self) -> Floats:
        """Zone by minute of the day: the pickers that lateness counts on.

        A published or replanned day has those who were entered, and elsewhere its first plan's. A
        draft has those that it pays, and always someone in a zone without a roster.
        """
        workday, crews = self.workday, self.workday.crews
        if workday.first_crew:
            entered = crews.rostered_teams(self.work) @ crews.at_work
            first = workday.first_crew.by_minute(crews)
            return np.where(workday.has_crew_entered[:, None], entered, first)
        paid, rostered = self.pay.paid_by_minute, crews.has_roster & self.pay.rostered
        return np.where(rostered[:, None] | (paid > 0), paid, workday.day.paused == 0)

    @cached_property
    def crew_range(self) -> CrewRange:
        return crew_range(self.workday, self.wave, self.pickers)

    @cached_property
    def _release_waves(self) -> Ints:
        given = self.workday.sets.given.fillna(np.inf).to_numpy()
        return np.minimum(self.wave, self.workday.day.last_ending_by(given) + 1)

    @property
    def docked_from(self) -> Ints:
        """Per truck: the wave in which it takes a dock, or 0 if it needs none."""
        return self.problem.first_slots(self._release_waves)

    @cached_property
    def at_a_dock(self) -> Mask:
        """Truck by wave: it holds a dock, while it is picked or loaded."""
        return at_a_dock(self.workday, self.docked_from)

    @property
    def dock_use(self) -> Ints:
        return self.at_a_dock.sum(axis=0)

    @cached_property
    def docks(self) -> list[int | str]:
        """Per truck, what people call its dock: its door, or else its number once it is published.

        A door that is written as a plain number is that number. It is empty text if there is none.
        """
        trucks = self.workday.trucks
        numbers = [NO_DOCK] * len(trucks) if self.dock_numbers is None else self.dock_numbers
        return [
            (_as_given(door) or int(number) or "") if holds_dock else ""
            for door, number, holds_dock in zip(
                trucks.door, numbers, trucks.holds_dock, strict=True
            )
        ]

    @cached_property
    def same_dock(self) -> Mask:
        """Truck by truck: two trucks that need a dock have the same one, at whatever time."""
        place = pd.factorize(np.array(list(map(dock_key, self.docks)), object))[0]
        has_one = self.at_a_dock.any(axis=1) & np.array([dock != "" for dock in self.docks], bool)
        same = (place[:, None] == place) & has_one[:, None] & has_one
        return same & ~np.eye(len(place), dtype=bool)

    @property
    def unattended(self) -> Mask:
        """Per order set: it has work in a wave to come in which nobody is on shift."""
        workday = self.workday
        is_ahead = (self.wave >= workday.first_open) & (workday.minutes > 0)
        return is_ahead & ~workday.crews.attended[self.wave]

    @cached_property
    def starts(self) -> Moments:
        """Per order set: the start of its wave, or the moment at which it joined that wave."""
        opens, closes = (self.workday.day.edges[self.wave + n] for n in (0, 1))
        return np.fmax(opens, np.minimum(self.workday.sets.release.to_numpy(), closes - 60))

    @cached_property
    def released(self) -> Moments:
        """Per order set: from when the floor may pick it."""
        return np.fmin(self.starts, self.workday.sets.given.to_numpy())

    @cached_property
    def list_times(self) -> Moments:
        """Per order set: its time in the release list, which is also its place in the queue."""
        sets = self.workday.sets
        return np.fmin(
            self.workday.day.edges[self.wave], np.fmin(sets.given, sets.queued).to_numpy()
        )

    @cached_property
    def late(self) -> Mask:
        """Per order set: it is picked after its truck's last wave."""
        workday = self.workday
        return (self.wave > workday.due[workday.sets.truck]) & (workday.progress.open > 0)
