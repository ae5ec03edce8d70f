"""How far each cut-off can go by itself, and when a new route could leave."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from statistics import median_low
from typing import NamedTuple

from owbp.advice.days import JudgedDays
from owbp.advice.site_crew import SiteCrew
from owbp.advice.timetable import LONGEST_STEP, UsualTruck
from owbp.advice.verdict import Answer, Standard
from owbp.advice.what_if import Route, WhatIf
from owbp.errors import InputError
from owbp.runner import Runner

DRAWS_FOR_EACH = 100_000_000  # cut-offs times drawn orders, up to which each is tried
BATCHES = 24  # of trucks that are first tried together

Room = dict[int, Answer]  # by later cut-off, in minutes after the opening


def with_cutoffs(what_if: WhatIf, cutoffs: Mapping[UsualTruck, int]) -> WhatIf:
    """The what-if with these. One is for some of a truck's lines, if its cut-off there is."""
    times = (
        truck.times(cutoff, truck.under(what_if)[1], lines if cutoff > truck.cutoff else None)
        for truck, cutoff in cutoffs.items()
        for lines in [what_if.times_of(truck.label).lines]
    )
    return what_if.with_times(*times)


def rooms(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> dict[str, Room]:
    """By truck: the answer for each of its later cut-offs, given the rest of the what-if.

    At a small site each is tried. With many orders, later is as good as never easier, so trucks
    that change nothing when all have their latest cut-off need no more tries.
    """
    search = _RoomSearch(
        crew, what_if, Standard.of(crew, runner), replace(runner.silent, threads=1)
    )
    trucks = sorted((t for t, times in search.steps.items() if times), key=lambda t: t.lines)
    draws = sum(floor.possible.minutes.size for floor in crew.floors.under(what_if, runner))
    if draws * sum(map(len, search.steps.values())) <= DRAWS_FOR_EACH:
        batches, find = [[truck] for truck in trucks], search.one_by_one
    else:
        tried = [truck for truck in trucks if truck.under(what_if)[0] > truck.cutoff]
        others, find = [truck for truck in trucks if truck not in tried], search.together
        size = len(others) // BATCHES + 1
        batches = [[truck] for truck in tried]
        batches += (others[first : first + size] for first in range(0, len(others), size))
    found = runner.map(find, batches, "Finding each truck's room…")
    return {label: room for some in found for label, room in some.items()}


@dataclass(frozen=True, eq=False)
class _RoomSearch:
    crew: SiteCrew
    what_if: WhatIf
    standard: Standard
    runner: Runner

    @cached_property
    def steps(self) -> dict[UsualTruck, list[int]]:
        trucks = (t for t in self.crew.days.trucks.values() if not t.is_among(self.what_if.dropped))
        return {truck: truck.later_cutoffs(truck.under(self.what_if)[1]) for truck in trucks}

    @cached_property
    def as_it_is(self) -> Answer:
        return self.answer({})

    def answer(self, cutoffs: Mapping[UsualTruck, int]) -> Answer:
        tried = with_cutoffs(self.what_if, cutoffs)
        return self.standard.answer(tried, self.crew.outcome(tried, self.runner))

    def one_by_one(self, trucks: Sequence[UsualTruck]) -> dict[str, Room]:
        return {t.label: {time: self.answer({t: time}) for time in self.steps[t]} for t in trucks}

    def together(self, trucks: Sequence[UsualTruck]) -> dict[str, Room]:
        if len(trucks) == 1:
            return {trucks[0].label: self._by_halving(trucks[0])}
        if self.answer({truck: self.steps[truck][-1] for truck in trucks}) is self.as_it_is:
            return {
                truck.label: dict.fromkeys(self.steps[truck], self.as_it_is) for truck in trucks
            }
        size = len(trucks) // 2 if len(trucks) > 4 else 1
        parts = (trucks[first : first + size] for first in range(0, len(trucks), size))
        return {label: room for part in parts for label, room in self.together(part).items()}

    def _by_halving(self, truck: UsualTruck) -> Room:
        times, answer_at = self.steps[truck], cache(lambda time: self.answer({truck: time}))
        if answer_at(times[-1]) is Answer.FITS:
            return dict.fromkeys(times, Answer.FITS)
        ends = [bisect_right(times, most, key=answer_at) for most in (Answer.FITS, Answer.AT_RISK)]
        return {time: Answer(sum(at >= end for end in ends)) for at, time in enumerate(times)}


def leaving_at(days: JudgedDays, route: Route, departure: str) -> Route:
    """The route with that departure. Without a cut-off it gets as much time as is usual here."""
    like = days.trucks.get(route.like)
    trucks = [like] if like else list(days.trucks.values())
    usual = trucks[0]._replace(loading=days.workdays[-1].usual_loading // 60)
    leaves = usual.departure_at(departure)
    notice = median_low(truck.departure - truck.cutoff for truck in trucks)
    cutoff = usual.round_times(leaves - notice, max(leaves - notice, usual.last_wave(leaves)))[:1]
    latest = min([*cutoff, usual.last_wave(leaves)])
    return Route.checked(
        dict(route) | {"departure": departure, "cutoff": route.cutoff or usual.clock(latest)}
    )


class Departure(NamedTuple):
    minutes: int  # after the opening
    route: Route
    answer: Answer | None  # None if it cannot be planned
    why: str = ""  # not


def departures(crew: SiteCrew, what_if: WhatIf, runner: Runner) -> list[Departure]:
    """The answer for the what-if's new route at each hour of the day."""
    assert what_if.route
    route, days, standard = what_if.route, crew.days, Standard.of(crew, runner)
    usual, loading = next(iter(days.trucks.values())), days.workdays[-1].usual_loading // 60
    step = usual.wave * max(LONGEST_STEP // usual.wave, 1)
    times, found = range(step + loading, usual.closes + loading + 1, step), []
    for number, minutes in enumerate(times):
        runner.report(number / len(times), "Trying each departure…")
        tried = what_if.but(route=(own := leaving_at(days, route, usual.clock(minutes))))
        try:
            then = crew.outcome(tried, runner.silent)
            found.append(Departure(minutes, own, standard.answer(tried, then)))
        except InputError as error:
            found.append(Departure(minutes, own, None, str(error.faults[0])))
    return found
