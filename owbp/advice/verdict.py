"""Can the site's crew do it? The one rule for a yes, and the pickers who turn a no into one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.advice.customers import Missed, missed_lines
from owbp.advice.days import JudgedDays
from owbp.advice.site_crew import LateTrucks, SiteCrew
from owbp.advice.timetable import UsualTruck
from owbp.advice.what_if import WhatIf
from owbp.orders import name_key
from owbp.runner import Runner
from owbp.service import COUNTLESS, CrewSearch, Obstacle, obstacles, target_of
from owbp.settings import Settings, Shift
from owbp.solver import Floats

MAY_FALL = 0.0025  # the share of trucks on time
OWN_RISK = 0.05  # by which a truck that is given other times may be late more often
MOST_ADDED = 60  # steps of the search for more pickers
ROUNDING = 1e-9


class Answer(IntEnum):
    FITS = 0
    AT_RISK = 1  # more trucks are late, but the target is still met
    NO = 2


class Standard(NamedTuple):
    """What a change is held against: how the crew does now."""

    days: JudgedDays
    now: LateTrucks
    least: float  # the share of trucks on time that must be kept

    @classmethod
    def of(cls, crew: SiteCrew, runner: Runner) -> "Standard":
        return cls.keeping(crew.days, crew.outcome(WhatIf(), runner))

    @classmethod
    def keeping(cls, days: JudgedDays, now: LateTrucks) -> "Standard":
        """The share may fall a little, but never below the site's target if that is met now."""
        target = (days.settings.on_time or 0) / 100
        least = max(now.on_time - MAY_FALL, target * (now.on_time >= target))
        return cls(days, now, least - ROUNDING)

    def at_risk(self, what_if: WhatIf, then: LateTrucks) -> dict[str, float]:
        """The what-if's own trucks that would be late much more often, and how often."""
        names = [*self.days.trucks, what_if.route.name if what_if.route else ""]
        found = {}
        for place in np.flatnonzero(then.chances - self.now.chances > OWN_RISK).tolist():
            truck = self.days.trucks.get(names[place])
            if truck.under(what_if) != (truck.cutoff, truck.departure) if truck else names[place]:
                found[names[place]] = float(then.chances[place])
        return found

    def answer(self, what_if: WhatIf, then: LateTrucks) -> Answer:
        if self.days.without_time(what_if):
            return Answer.NO
        if then.on_time >= self.least and not self.at_risk(what_if, then):
            return Answer.FITS
        is_enough = then.on_time >= min(self.least, target_of(self.days.settings) / 100)
        return Answer.AT_RISK if is_enough else Answer.NO


class Post(NamedTuple):
    """Where a picker works."""

    rota: int
    zone: int
    shift: int


class OtherCrew(NamedTuple):
    """The site's crew with some pickers more, or fewer."""

    crew: SiteCrew
    places: Counter[Post]  # how many more work there
    on_time: float

    @classmethod
    def of(cls, old: SiteCrew, new: SiteCrew, on_time: float) -> "OtherCrew":
        places = {
            Post(number, *at): int(more)
            for number, (was, now) in enumerate(zip(old.rotas, new.rotas, strict=True))
            for at, more in np.ndenumerate(now.heads - was.heads)
            if more
        }
        return cls(new, Counter(places), on_time)

    @property
    def hours(self) -> float:
        """Those that it adds in a week, or on a day if the days make no week."""
        return sum(hours for hours, _ in self._pay())

    @property
    def cost(self) -> float:
        """Of those hours. It is 0 without an hourly cost."""
        return sum(hours * rate for hours, rate in self._pay())

    def added_to(self, site: Settings) -> tuple[Shift, ...] | None:
        """The site's shifts with these pickers. None if one would join a zone without a roster."""
        shifts = list(site.shifts)
        for place, more in self.places.items():
            rota = self.crew.rotas[place.rota]
            own = [self.crew.days.workdays[day].crews.shifts[place.shift] for day in rota.days]
            if not rota.is_rostered[place.zone] or any(each not in site.shifts for each in own):
                return None
            zone = rota.crews.zones[place.zone]
            for at in {site.shifts.index(shift) for shift in own}:
                had = site.shifts[at].pickers
                name = next((z for z in had if name_key(z) == name_key(zone)), zone)
                pickers = shifts[at].pickers | {name: had.get(name, 0) + more}
                shifts[at] = shifts[at].model_copy(update={"pickers": pickers})
        return tuple(shifts)

    def _pay(self) -> Iterator[tuple[float, float]]:
        for place, pickers in self.places.items():
            rota = self.crew.rotas[place.rota]
            crews, times = rota.crews, self.crew.days.weights[list(rota.days)].sum()
            team = np.searchsorted(crews.shift_of, place.shift)
            yield (
                pickers * times * crews.hours[team],
                0 if crews.rates is None else crews.rates[team],
            )


def searches(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> list[CrewSearch]:
    """Per rota, for other crews on its days."""
    floors = crew.floors.under(what_if, runner)
    return [
        CrewSearch(
            [floors[day].under(what_if) for day in rota.days],
            rota.crews_under(what_if),
            cancelled=runner.cancelled,
        )
        for rota in crew.rotas
    ]


def restored(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> OtherCrew | None:
    """The cheapest further pickers found with whom it fits. None if no number of them will do."""
    standard, each = Standard.of(crew, runner), searches(crew, what_if, runner)
    trucks = [floor.trucks for floor in crew.floors.under(what_if, runner)]

    def outcome(other: SiteCrew) -> LateTrucks:
        late: dict[int, Floats] = {}
        for search, rota in zip(each, other.rotas, strict=True):
            late |= zip(rota.days, search.late_shares(search.crews.dealt(rota.heads)), strict=True)
        return crew.summed([late[day] for day in range(len(trucks))], trucks)

    def fits(other: SiteCrew) -> bool:
        return standard.answer(what_if, outcome(other)) is Answer.FITS

    def with_more(other: SiteCrew) -> Iterator[tuple[float, SiteCrew]]:
        """Per rota, its best step, with the trucks that this saves for the pay."""
        for number, (search, rota) in enumerate(zip(each, other.rotas, strict=True)):
            pickers = search.crews.dealt(rota.heads)
            if step := search.one_more(pickers):
                saved = (step.on_time - search.on_time(pickers)) * search.trucks
                pay = (search.cost(step.pickers) - search.cost(pickers)) * len(rota.days)
                heads = search.crews.by_shift(step.pickers)
                yield saved / max(pay, 1e-6), other.with_rota(number, rota._replace(heads=heads))

    countless = (rota._replace(heads=rota.heads + COUNTLESS) for rota in crew.rotas)
    if not fits(SiteCrew(crew.floors, tuple(countless))):
        return None
    larger = crew
    for _ in range(MOST_ADDED):
        if fits(larger) or not (steps := list(with_more(larger))):
            break
        larger = max(steps, key=lambda step: step[0])[1]
    if not fits(larger):
        return None
    for number, zone, shift in OtherCrew.of(crew, larger, 0).places.elements():
        if fits(fewer := larger.with_rota(number, larger.rotas[number].with_one(zone, shift, -1))):
            larger = fewer
    return OtherCrew.of(crew, larger, outcome(larger).on_time)


@dataclass(frozen=True, eq=False)
class Verdict:
    """A what-if with the site's crew."""

    crew: SiteCrew
    what_if: WhatIf
    standard: Standard
    then: LateTrucks
    more: OtherCrew | None  # with whom it would fit, if it does not and that helps

    @classmethod
    def on(cls, crew: SiteCrew, what_if: WhatIf, runner: Runner) -> "Verdict":
        """Raises `InputError` if the change cannot be planned on one of the days."""
        crew.days.check_times(what_if)
        standard, then = Standard.of(crew, runner.silent), crew.outcome(what_if, runner)
        verdict = cls(crew, what_if, standard, then, None)
        if verdict.answer is Answer.FITS or verdict.without_time:
            return verdict
        return cls(crew, what_if, standard, then, restored(crew, what_if, runner.silent))

    @property
    def days(self) -> JudgedDays:
        return self.crew.days

    @property
    def answer(self) -> Answer:
        return self.standard.answer(self.what_if, self.then)

    @property
    def without_time(self) -> list[tuple[UsualTruck, int, int]]:
        return self.days.without_time(self.what_if)

    @property
    def at_risk(self) -> dict[str, float]:
        return self.standard.at_risk(self.what_if, self.then)

    @cached_property
    def obstacle(self) -> Obstacle | None:
        """What keeps the truck late that suffers most, however many pick."""
        chances, runner = self.then.chances - self.standard.now.chances, Runner()
        route = self.what_if.route
        label = [*self.days.trucks, route.name if route else ""][int(chances.argmax())]
        found = []
        for day, floor in enumerate(self.crew.floors.under(self.what_if, runner)):
            possible, own = floor.under(self.what_if), floor.known.position.get(label, -1)
            crews, name = (
                self.crew.rota_on(day).crews_under(self.what_if),
                possible.workday.truck_labels[own],
            )
            if label in floor.known.position or name == label:
                found += [each for each in obstacles(possible, crews) if each.truck == name]
        return max(found, key=lambda each: each.chance, default=None)

    @property
    def picks_ahead(self) -> bool:
        """With the change."""
        return self.days.picks_ahead if self.what_if.pick_ahead is None else self.what_if.pick_ahead

    @cached_property
    def missed(self) -> list[Missed]:
        return missed_lines(self.days, self.what_if)
