"""Who a plan's work takes, and what they are paid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.clock import HOUR
from owbp.day import Crews, FirstCrew
from owbp.orders import name_key
from owbp.solver import Floats, Ints, Staff, capacity_of, cheapest_staff


def whole(pickers: Floats) -> Ints:
    return np.ceil(pickers - 1e-9).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Pay:
    crews: Crews
    work: Floats  # zone by wave
    rostered: bool  # the roster is who works, in the zones that have one
    chosen: Staff | None = None  # who works, if that was settled in another way

    @cached_property
    def staff(self) -> Staff:
        """By team: unless chosen, the cheapest whole pickers who cover every wave with a shift."""
        if self.chosen:
            return self.chosen
        if not self.rostered:
            return cheapest_staff(self.crews.numbers, self.work)
        needed = cheapest_staff(replace(self.crews.numbers, floating=None), self.work)
        there = self.crews.rostered_teams(self.work)
        return needed._replace(
            pickers=np.where(self.crews.has_roster[:, None], there, needed.pickers)
        )

    def with_pickers(self, pickers: Ints) -> "Pay":
        """With these, by zone and team, beside the same floaters."""
        return replace(self, chosen=self.staff._replace(pickers=pickers))

    @cached_property
    def outside(self) -> Ints:
        """Zone by wave: the pickers for work outside every shift, each paid for that wave."""
        called_in = ~(self.crews.has_roster & self.rostered)[:, None] & ~self.crews.attended
        return np.where(called_in, whole(self.work / self.crews.day.picking_minutes), 0)

    @property
    def has_one_shift(self) -> bool:
        return len(self.crews.shifts) == 1

    @cached_property
    def zone_crews(self) -> Ints:
        """Per zone, the pickers that it needs on its one shift, or in a wave outside that."""
        outside = whole(self.work / self.crews.picking_minutes) * ~self.crews.numbers.staffed
        return np.maximum(self.crews.numbers.cover(self.work).sum(axis=1), outside.max(axis=1))

    @property
    def most_at_once(self) -> int:
        """Of all who are on shift or called in."""
        called_in = self.outside.sum(axis=0).repeat(round(self.crews.day.wave_minutes))
        return int(whole(self.staff.heads @ self.crews.on_shift + called_in).max())

    @property
    def peaks(self) -> Ints:
        """Per zone: the most pickers who are on shift or called in at one time, but no floaters."""
        on_shift = (self.staff.pickers @ self.crews.on_shift).max(axis=1)
        return np.maximum(whole(on_shift), self.outside.max(axis=1))

    @cached_property
    def paid_by_minute(self) -> Floats:
        """Zone by minute of the day: who is picking."""
        return self.staff.pickers @ self.crews.at_work + self.others_by_minute

    @cached_property
    def others_by_minute(self) -> Floats:
        """The same for the floaters, and for those who are called in outside the shifts."""
        crews, day, staff = self.crews, self.crews.day, self.staff
        floaters = capacity_of(crews.numbers, staff) - crews.numbers.capacity(staff.pickers)
        on_shift = crews.at_work.max(axis=0)
        per_minute = floaters / np.maximum(day.per_wave(on_shift), 1e-9)
        length = round(day.wave_minutes)
        all_break = np.repeat(day.working_minutes <= 0, length)
        called_in = self.outside.repeat(length, axis=1) * np.where(all_break, 1, 1 - day.paused)
        return per_minute.repeat(length, axis=1) * on_shift + called_in

    def as_first_crew(self) -> FirstCrew:
        crews, zones = self.crews, list(map(name_key, self.crews.zones))
        table = np.vstack([crews.day.paused, self.paid_by_minute])
        minutes = np.flatnonzero(np.diff(table, prepend=-1).any(axis=0))
        paused, *picking = table[:, minutes].tolist()
        names, heads = [s.name for s in crews.shifts], crews.by_shift(self.staff.pickers).tolist()
        on_shift = [dict(zip(names, each, strict=True)) for each in heads]
        by_zone = (dict(zip(zones, values, strict=True)) for values in (picking, on_shift))
        return FirstCrew(minutes.tolist(), paused, *by_zone)  # type: ignore[arg-type]

    @property
    def outside_hours(self) -> float:
        return float(self.outside.sum() * self.crews.day.wave_minutes / 60)

    @property
    def hours(self) -> float:
        return float(self.staff.heads @ self.crews.hours) + self.outside_hours

    @property
    def cost(self) -> float | None:
        """Work outside the shifts is paid at the highest rate."""
        if (rates := self.crews.rates) is None:
            return None
        return float(
            self.staff.heads @ (self.crews.hours * rates) + self.outside_hours * rates.max()
        )

    def after(self, moment: float) -> tuple[float, float | None]:
        """The paid hours that are still to come then, and their cost."""
        crews, day = self.crews, self.crews.day
        if moment <= day.edges[0]:
            return self.hours, self.cost
        starts = np.array([day.nearest(shift.start) for shift in crews.shifts])[crews.shift_of]
        hours = self.staff.heads * (crews.hours - np.clip((moment - starts) / HOUR, 0, crews.hours))
        past = int((moment - day.edges[0]) // 60)
        outside = self.outside.sum(axis=0).repeat(round(day.wave_minutes))[past:].sum() / 60
        cost = None if crews.rates is None else hours @ crews.rates + outside * crews.rates.max()
        return float(hours.sum() + outside), None if cost is None else float(cost)

    @property
    def value(self) -> float:
        """What the goal `crew` minimises."""
        return (self.cost or 0.0) if self.crews.in_money else self.hours
