"""Where a plan's pickers work, and how busy they are."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from owbp.day import Crews
from owbp.planning import Plan
from owbp.settings import Shift
from owbp.solver import Floats, Ints, capacity_of


class FloaterMove(NamedTuple):
    """Floaters who go to a zone. They come from none at the start of their shift."""

    shift: int
    wave: int
    source: int | None
    target: int
    pickers: int


@dataclass(frozen=True, eq=False)
class Staffing:
    plan: Plan

    @property
    def crews(self) -> Crews:
        return self.plan.workday.crews

    @property
    def shifts(self) -> tuple[Shift, ...]:
        return self.crews.shifts

    @property
    def needed(self) -> Ints:
        """Zone by shift: the plan's pickers who stay in that zone."""
        return self.crews.by_shift(self.plan.pay.staff.pickers)

    @property
    def floaters(self) -> Ints:
        """Per shift."""
        return self.crews.by_shift(self.plan.pay.staff.floating)

    @property
    def with_floaters(self) -> Ints:
        """Zone by shift, with the floaters in the zone where they work most."""
        waves = self.plan.pay.staff.floaters.sum(axis=(1, 2))
        return self.needed + np.outer(np.arange(len(waves)) == waves.argmax(), self.floaters)

    @cached_property
    def capacity(self) -> Floats:
        """Zone by wave: the minutes that the pickers needed can pick."""
        return capacity_of(self.crews.numbers, self.plan.pay.staff)

    @property
    def busy(self) -> Floats:
        """Zone by shift: minutes picked. Those who are in a zone together share its work evenly."""
        capacity, pickers = self.capacity, self.plan.pay.staff.pickers
        share = np.divide(self.plan.work, capacity, out=np.zeros_like(capacity), where=capacity > 0)
        return self.crews.by_shift(pickers * (share @ self.crews.numbers.available))

    @property
    def offered(self) -> Floats:
        """Zone by shift: minutes that the pickers needed could pick."""
        minutes = self.crews.numbers.available.sum(axis=0)
        return self.crews.by_shift(self.plan.pay.staff.pickers * minutes)

    @property
    def utilisation(self) -> float:
        return float(self.plan.work[self.capacity > 0].sum() / max(self.capacity.sum(), 1e-9))

    @property
    def rostered(self) -> Floats:
        """Zone by shift."""
        return self.crews.roster

    @cached_property
    def rostered_teams(self) -> Ints:
        return self.crews.rostered_teams(self.plan.work)

    @property
    def checked(self) -> np.ndarray:
        """Per zone: its roster is held against the plan."""
        return self.plan.workday.has_crew_entered

    @cached_property
    def moves(self) -> list[FloaterMove]:
        """In order of time."""
        moves, floaters = [], self.plan.pay.staff.floaters
        for team, shift in enumerate(self.crews.shift_of.tolist()):
            before = np.zeros(len(floaters), np.int64)
            for wave in np.flatnonzero(floaters[:, :, team].any(axis=0)).tolist():
                change, zones = floaters[:, wave, team] - before, np.arange(len(floaters))
                coming, leaving = (zones.repeat(n.clip(0)).tolist() for n in (change, -change))
                pairs = Counter(zip_longest(leaving, coming))
                moves += [FloaterMove(shift, wave, *pair, size) for pair, size in pairs.items()]
                before = floaters[:, wave, team]
        return sorted(moves, key=lambda move: move.wave)
