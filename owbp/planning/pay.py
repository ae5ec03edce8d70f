"""Who a plan's work takes, and what they are paid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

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

    @cached_property
    def staff(self) -> Staff:
        """By team: the cheapest whole pickers who cover every wave that has a shift."""
        if not self.rostered:
            return cheapest_staff(self.crews.numbers, self.work)
        needed = cheapest_staff(replace(self.crews.numbers, floating=None), self.work)
        there = self.crews.rostered_teams(self.work)
        return needed._replace(
            pickers=np.where(self.crews.has_roster[:, None], there, needed.pickers)
        )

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
        outside = whole(self.work / self.crews.day.picking_minutes) * ~self.crews.numbers.staffed
        return np.maximum(self.crews.numbers.cover(self.work).sum(axis=1), outside.max(axis=1))

    @cached_property
    def paid_by_minute(self) -> Floats:
        """Zone by minute of the day: who is picking."""
        crews, day, staff = self.crews, self.crews.day, self.staff
        floaters = capacity_of(crews.numbers, staff) - crews.numbers.capacity(staff.pickers)
        on_shift = crews.at_work.max(axis=0)
        per_minute = floaters / np.maximum(day.per_wave(on_shift), 1e-9)
        length = round(day.wave_minutes)
        all_break = np.repeat(day.working_minutes <= 0, length)
        return (
            staff.pickers @ crews.at_work
            + per_minute.repeat(length, axis=1) * on_shift
            + self.outside.repeat(length, axis=1) * np.where(all_break, 1, 1 - day.paused)
        )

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

    @property
    def value(self) -> float:
        """What the goal `crew` minimises."""
        return (self.cost or 0.0) if self.crews.in_money else self.hours
