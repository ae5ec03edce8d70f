"""The cheapest crew that gets a share of trucks away on time, found one picker at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.day import Crews
from owbp.orders import name_key
from owbp.runner import Cancelled
from owbp.service.possible_days import PossibleDays
from owbp.settings import Settings
from owbp.solver import Floats, Ints, Mask

USUAL_TARGET = 98.0  # percent, where a crew is asked for and the settings have no target
COUNTLESS = 1_000_000  # pickers
COARSE = 40  # a zone with more on a shift changes by that part of them at a time
OWN_WEIGHT = 0.2  # of a zone that is on time for a truck which another still makes late
DOUBLING = 0.05  # of the trucks: what twice the pay must buy where the target is out of reach
LEAST_MINUTES = 0.9  # of a zone's work, so that no crew is cheap by leaving work undone
CURVE = 0.85, 0.998  # the shares between which a curve is of interest
CURVE_STEPS = 12  # at most, each way


def target_of(settings: Settings) -> float:
    """The percent of trucks on time that a crew is chosen for, where one has to be chosen."""
    return settings.on_time or USUAL_TARGET


class CrewStep(NamedTuple):
    """A crew, and the zone and shift in which it differs from the one before."""

    pickers: Ints  # zone by team
    on_time: float
    zone: int = -1
    shift: int = -1


class TargetCrew(NamedTuple):
    pickers: Ints  # zone by team, with the stand-ins
    stand_ins: int  # for those who are absent
    on_time: float
    ceiling: float  # the share that any number of pickers would reach


class _Late(NamedTuple):
    """What one zone makes late, over all drawn days."""

    trucks: Mask
    minutes: float


@dataclass(frozen=True, eq=False)
class CrewSearch:
    """One crew on the shifts of `crews` works all of the days. Crews are zone by team."""

    days: Sequence[PossibleDays]
    crews: Crews
    besides: Floats | float = 0.0  # zone by minute: who is there anyway, such as floaters
    cancelled: Callable[[], bool] = bool
    _tried: dict[tuple[int, bytes], _Late] = field(default_factory=dict)

    @property
    def nobody(self) -> Ints:
        return np.zeros((len(self.crews.zones), len(self.crews.teams)), np.int64)

    def cost(self, pickers: Ints) -> float:
        """In paid hours, or in money where shifts differ in their hourly cost."""
        return self.crews.numbers.cost(pickers)

    @cached_property
    def mean_minutes(self) -> Floats:
        """Per zone: the work of a mean day."""
        total = np.zeros(len(self.crews.zones))
        for day, places in zip(self.days, self._places, strict=True):
            own = np.bincount(day.orders.zone[day.order], day.minutes.mean(axis=0), len(places))
            total += np.append(own, 0)[[places.get(name_key(z), -1) for z in self.crews.zones]]
        return total / len(self.days)

    @cached_property
    def trucks(self) -> int:
        """Those of all drawn days together."""
        return sum(int(day.counted.sum()) for day in self.days)

    def on_time(self, pickers: Ints) -> float:
        return self._share(self._blame(pickers))

    def late_shares(self, pickers: Ints) -> list[Floats]:
        """Per day and truck: the share of the drawn days on which it is late."""
        ends = np.cumsum([day.counted.size for day in self.days])[:-1]
        each = zip(self.days, np.split(self._blame(pickers) > 0, ends), strict=True)
        return [late.reshape(day.counted.shape).mean(axis=0) for day, late in each]

    def on_days(self, days: Sequence[PossibleDays]) -> "CrewSearch":
        return replace(self, days=days, _tried={})

    def for_target(self, start: Ints, target: float) -> TargetCrew:
        """The cheapest crew found from `start`, with stand-ins for those who do not come.

        If no crew reaches the target, it is met for the other trucks, as far as that is worth it.
        """
        all_come, start = self, np.maximum(start, self._fewest(start))
        if self.crews.settings.absence:
            all_come = self.on_days([day.if_all_come() for day in self.days])
        ceiling = all_come.on_time(self.nobody + COUNTLESS)
        share = target if ceiling >= target else all_come._worth_reaching(start, target * ceiling)
        needed = all_come._cheapest(start, share)
        pickers = self._raised(self._with_stand_ins(needed), share)
        return TargetCrew(
            pickers, int(pickers.sum() - needed.sum()), self.on_time(pickers), ceiling
        )

    def curve(self, pickers: Ints) -> list[CrewStep]:
        """The best crews that are some pickers smaller and larger, the cheapest first."""
        steps = [CrewStep(pickers, self.on_time(pickers))]
        while len(steps) <= CURVE_STEPS and steps[0].on_time > CURVE[0]:
            if not (fewer := self.one_fewer(steps[0].pickers)):
                break
            steps[:1] = CrewStep(*fewer[:2]), CrewStep(*steps[0][:2], fewer.zone, fewer.shift)
        for _ in range(CURVE_STEPS):
            more = self.one_more(steps[-1].pickers) if steps[-1].on_time < CURVE[1] else None
            if not more or self._is_in_vain(more, steps[-1]):
                break
            steps.append(more)
        return steps

    def one_more(self, pickers: Ints) -> CrewStep | None:
        """With the picker who helps most for the pay. None if nobody would help."""
        gains = ((gain, step) for gain, step in self._neighbours(pickers, 1) if max(gain) > 1e-9)
        return max(gains, key=lambda each: each[0], default=(0, None))[1]

    def one_fewer(self, pickers: Ints, share: float = 0.0) -> CrewStep | None:
        """Without the picker who is missed least for the pay, if that keeps this share on time."""
        kept = (each for each in self._neighbours(pickers, -1) if each[1].on_time >= share)
        return max(kept, key=lambda each: each[0], default=(0, None))[1]

    def _is_in_vain(self, more: CrewStep, before: CrewStep) -> bool:
        """Whether it saves hardly a truck. A crew that is far too small may need several to."""
        return more.on_time - before.on_time < 1e-4 and before.on_time > CURVE[0]

    def _cheapest(self, start: Ints, share: float) -> Ints:
        """Add until it is enough, take away while it stays so, and then try to trade a picker."""

        def settled(pickers: Ints) -> Ints:
            pickers = self._raised(pickers, share)
            while fewer := self.one_fewer(pickers, min(share, self.on_time(pickers))):
                pickers = fewer.pickers
            return pickers

        def rank(pickers: Ints) -> tuple[bool, float, float]:
            on_time = self.on_time(pickers)
            return on_time < share, round(self.cost(pickers), 6), -on_time

        best = settled(start)
        while True:
            steps = filter(None, [self.one_more(best), self.one_fewer(best)])
            other = min((settled(step.pickers) for step in steps), key=rank, default=best)
            if rank(other) >= rank(best):
                return best
            best = other

    def _worth_reaching(self, start: Ints, most: float) -> float:
        """The share beyond which more pickers buy too little, as for a truck about to leave."""
        steps = [CrewStep(start, self.on_time(start))]
        while steps[-1].on_time < most and (more := self.one_more(steps[-1].pickers)):
            steps.append(more)
        worth = [s.on_time - DOUBLING * math.log2(self.cost(s.pickers) + 1e-9) for s in steps]
        return min(steps[int(np.argmax(worth))].on_time, most)

    def _raised(self, pickers: Ints, share: float) -> Ints:
        while self.on_time(pickers) < share and (more := self.one_more(pickers)):
            pickers = more.pickers
        return pickers

    def _with_stand_ins(self, needed: Ints) -> Ints:
        """On each shift so many more that as many come. They go where most are likely to lack."""
        pickers, by_shift = needed, self.crews.by_shift
        present = self.crews.present
        for shift, heads in enumerate(by_shift(needed).T):
            for _ in range(math.ceil(heads.sum() / present - 1e-9) - heads.sum()):
                lacking = heads - present * by_shift(pickers)[:, shift]
                pickers = self.crews.with_one(pickers, int(lacking.argmax()), shift, 1)
        return pickers

    def _fewest(self, pickers: Ints) -> Ints:
        """One picker in each zone that has work and nobody to do it."""
        fewest, longest = self.nobody, self.crews.at_work.sum(axis=1).argmax()
        fewest[:, longest] = self._lacks_minutes(pickers) & ~pickers.any(axis=1)
        return fewest

    @cached_property
    def _places(self) -> list[dict[str, int]]:
        """Per day: the position of each of its zones."""
        return [{name_key(z): at for at, z in enumerate(day.workday.zones)} for day in self.days]

    @cached_property
    def _besides(self) -> Floats:
        return np.broadcast_to(self.besides, (len(self.crews.zones), self.crews.at_work.shape[1]))

    def _lacks_minutes(self, pickers: Ints) -> Mask:
        """Per zone: it could not do a mean day's work, even if it never had to wait."""
        minutes = pickers @ self.crews.at_work.sum(axis=1) + self._besides.sum(axis=1)
        return minutes < LEAST_MINUTES * self.mean_minutes

    def _neighbours(
        self, pickers: Ints, sign: int
    ) -> Iterator[tuple[tuple[float, float], CrewStep]]:
        """Each crew with one more or fewer, with the trucks and minutes that it saves per cost."""
        blame, heads = self._blame(pickers), self.crews.by_shift(pickers)
        late = np.count_nonzero(blame)
        for zone, shift in np.ndindex(heads.shape):
            now = self._late(zone, pickers[zone])
            if not (now.trucks.any() if sign > 0 else heads[zone, shift]):
                continue
            other = pickers
            for _ in range(max(heads[zone, shift] // COARSE, 1)):
                other = self.crews.with_one(other, zone, shift, sign)
            if sign < 0 and self._lacks_minutes(other)[zone]:
                continue
            then = self._late(zone, other[zone])
            others = blame - now.trucks + then.trucks
            own = np.count_nonzero(now.trucks) - np.count_nonzero(then.trucks)
            saved = late - np.count_nonzero(others) + OWN_WEIGHT * own
            pay = max(abs(self.cost(other) - self.cost(pickers)), 1e-6)
            gain = saved / pay, (now.minutes - then.minutes) / pay
            yield gain, CrewStep(other, self._share(others), zone, shift)

    def _share(self, blame: np.ndarray) -> float:
        return 1 - int(np.count_nonzero(blame)) / max(self.trucks, 1)

    def _blame(self, pickers: Ints) -> np.ndarray:
        """Per drawn day and truck: how many zones make it late."""
        blame = self._unstaffed.astype(np.int16)
        for zone, teams in enumerate(pickers):
            blame += self._late(zone, teams).trucks
        return blame

    @cached_property
    def _unstaffed(self) -> Mask:
        """Per drawn day and truck: it has lines in a zone that the crews do not have."""
        known, tables = set(map(name_key, self.crews.zones)), []
        for day, places in zip(self.days, self._places, strict=True):
            others = (day.finish(at, np.zeros(1)) for key, at in places.items() if key not in known)
            tables.append(day.minutes_late(sum(others, np.zeros(day.counted.shape))).ravel() > 0)
        return np.concatenate(tables)

    def _late(self, zone: int, teams: Ints) -> _Late:
        if (key := (zone, teams.tobytes())) not in self._tried:
            if self.cancelled():
                raise Cancelled
            pickers = teams @ self.crews.at_work + self._besides[zone]
            name = name_key(self.crews.zones[zone])
            late = np.concatenate(
                [
                    day.minutes_late(day.finish(places[name], pickers)).ravel()
                    if name in places
                    else np.zeros(day.counted.size)
                    for day, places in zip(self.days, self._places, strict=True)
                ]
            )
            self._tried[key] = _Late(late > 0, float(np.minimum(late, 1e6).sum()))
        return self._tried[key]
