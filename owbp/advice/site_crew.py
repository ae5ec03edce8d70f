"""The site's crew on the days that what-ifs are judged on, and the trucks that it gets away."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.advice.days import JudgedDays
from owbp.advice.floor_day import Draws, FloorDay
from owbp.advice.what_if import WhatIf
from owbp.day import Crews, Day, Workday
from owbp.orders import name_key, natural
from owbp.runner import Runner
from owbp.service import CrewSearch, open_orders, target_of
from owbp.solver import Floats, Ints, Mask
from owbp.staffing import crew_for_target, draws_for

FLOORS_KEPT = 4


class Rota(NamedTuple):
    """The same pickers on the same shifts, for some of the days."""

    days: tuple[int, ...]
    crews: Crews
    heads: Ints  # zone by shift
    is_rostered: Mask  # per zone; the others have those that the target takes

    def crews_under(self, what_if: WhatIf) -> Crews:
        if what_if.breaks is None:
            return self.crews
        settings = self.crews.settings.changed({"breaks": what_if.breaks})
        day = Day.of(self.crews.day.date, settings, self.crews.day.weekday)
        return replace(self.crews, settings=settings, day=day)

    def with_one(self, zone: int, shift: int, sign: int) -> "Rota":
        heads = self.heads.copy()
        heads[zone, shift] += sign
        return self._replace(heads=heads)


class LateTrucks(NamedTuple):
    """Over all the days. Each has an entry per usual truck, and last one for all others."""

    late: Floats
    trucks: Floats

    @property
    def on_time(self) -> float:
        return 1 - float(self.late.sum()) / max(float(self.trucks.sum()), 1e-9)

    @property
    def chances(self) -> Floats:
        """Of being late."""
        return self.late / np.maximum(self.trucks, 1e-9)


@dataclass(frozen=True, eq=False)
class Floors:
    """The days on the model of the floor. Those of the last few what-ifs are kept."""

    days: JudgedDays
    _made: dict[str, list[FloorDay]] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @cached_property
    def draws(self) -> list[Draws]:
        times = draws_for(sum(len(open_orders(day).zone) for day in self.days.workdays))
        return [Draws(number, len(self.days), times) for number in range(len(self.days))]

    def under(self, what_if: WhatIf, runner: Runner) -> list[FloorDay]:
        """Raises `InputError` if one of the days cannot be planned so."""
        rest = _without_cutoffs(what_if)
        key, days = rest.model_dump_json(), self.days
        plain = WhatIf(pick_ahead=rest.pick_ahead)
        like = self.under(plain, runner.silent) if rest != plain else [None] * len(days)

        def made(number: int) -> FloorDay:
            return FloorDay.of(days.known[number], rest, self.draws[number], like[number], runner)

        with self._lock:
            floors = self._made.pop(key, None) or days.on_each(
                made, runner, "Going through the days…"
            )
            self._made[key] = floors
            for old in list(self._made)[:-FLOORS_KEPT]:
                del self._made[old]
        return floors


def _without_cutoffs(what_if: WhatIf) -> WhatIf:
    """Without those of whole trucks, which a `FloorDay` tries by itself."""
    times = (t if t.lines else t.model_copy(update={"cutoff": None}) for t in what_if.times)
    moves = tuple(m.model_copy(update={"cutoff": 0}) for m in what_if.moves if m.departure)
    return what_if.but(name=WhatIf().name, moves=moves).with_times(*times)


@dataclass(frozen=True, eq=False)
class SiteCrew:
    """The roster, or where there is none the standing crew that meets the target on these days.

    As in a plan that is fitted to the roster, there are no floaters.
    """

    floors: Floors
    rotas: tuple[Rota, ...]  # that with the most days comes first
    confirmed: dict[str, LateTrucks] = field(default_factory=dict)  # by what-if, with real plans

    @classmethod
    def of(cls, days: JudgedDays, runner: Runner) -> "SiteCrew":
        floors = Floors(days)
        unchanged = floors.under(WhatIf(), runner.part(0, 0.7))

        def rota(numbers: tuple[int, ...]) -> Rota:
            crews = _crews([days.workdays[number] for number in numbers])
            heads = crews.roster.astype(np.int64)
            is_rostered = crews.has_roster if days.settings.fit_to_roster else heads.sum(axis=1) > 0
            if not is_rostered.all():
                possible = [unchanged[number].possible for number in numbers]
                search = CrewSearch(possible, crews, cancelled=runner.cancelled)
                needed = crew_for_target(search, target_of(days.settings)).pickers
                heads = np.where(is_rostered[:, None], heads, crews.by_shift(needed))
            return Rota(numbers, crews, heads, is_rostered)

        rotas = runner.part(0.7, 1).map(rota, _alike(days), "Working out the crew…")
        return cls(floors, tuple(rotas))

    @property
    def days(self) -> JudgedDays:
        return self.floors.days

    def with_rota(self, number: int, rota: Rota) -> "SiteCrew":
        return SiteCrew(self.floors, (*self.rotas[:number], rota, *self.rotas[number + 1 :]))

    def rota_on(self, day: int) -> Rota:
        return next(rota for rota in self.rotas if day in rota.days)

    def pickers(self, what_if: WhatIf) -> list[Floats]:
        """Per day: who is picking, by that day's zones and by minute."""
        tables = {}
        for rota in self.rotas:
            crews = rota.crews_under(what_if)
            picking = crews.dealt(rota.heads) @ crews.at_work
            by_name = dict(zip(map(name_key, crews.zones), picking, strict=True))
            for day in rota.days:
                tables[day] = np.array(
                    [by_name[name_key(z)] for z in self.days.workdays[day].zones]
                )
        return [tables[day] for day in range(len(self.days))]

    def outcome(self, what_if: WhatIf, runner: Runner) -> LateTrucks:
        """Raises `InputError` if one of the days cannot be planned so."""
        floors = self.floors.under(what_if, runner)
        days = list(zip(floors, self.pickers(what_if), strict=True))
        late = runner.silent.map(lambda day: day[0].late(what_if, day[1]), days, "")
        return self.summed(late, [floor.trucks for floor in floors])

    def summed(self, late: Sequence[Floats], trucks: Sequence[Floats]) -> LateTrucks:
        """From tables per day and truck. A new route comes after the day's own trucks."""
        others = len(self.days.trucks)
        places = np.concatenate(
            [
                np.append(own, others)[: len(table)]
                for own, table in zip(self._places, trucks, strict=True)
            ]
        )
        sums = (np.bincount(places, np.concatenate(each), others + 1) for each in (late, trucks))
        return LateTrucks(*(each.astype(float) for each in sums))

    @cached_property
    def _places(self) -> list[Ints]:
        """Per day and truck: its entry in a `LateTrucks`."""
        place = {label: number for number, label in enumerate(self.days.trucks)}
        return [
            np.array([place[usual.label] if usual else len(place) for usual in day.usual], np.int64)
            for day in self.days.known
        ]


def _alike(days: JudgedDays) -> list[tuple[int, ...]]:
    """The numbers of the days that have the same crew. The most days come first.

    Small weekdays get a crew of their own.
    """
    groups: dict[object, list[int]] = {}
    for number, day in enumerate(days.workdays):
        shifts = tuple(shift.model_dump_json(exclude={"weekdays"}) for shift in day.crews.shifts)
        is_small = day.day.weekday in days.small_weekdays
        groups.setdefault((shifts, is_small, day.day.waves), []).append(number)
    return sorted(map(tuple, groups.values()), key=len, reverse=True)


def _crews(workdays: Sequence[Workday]) -> Crews:
    """Those of the last day, for the zones of all."""
    zones = {name_key(zone): zone for day in workdays for zone in day.zones}
    crews = workdays[-1].crews
    settings = crews.settings.changed({"floaters": {}})
    return replace(crews, settings=settings, zones=tuple(sorted(zones.values(), key=natural)))
