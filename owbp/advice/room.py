"""How far each cut-off can go by itself, and when a new route could leave."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from statistics import median_low
from typing import NamedTuple

from owbp.advice.days import Days
from owbp.advice.site_crew import SiteCrew
from owbp.advice.timetable import LONGEST_STEP, UsualTruck
from owbp.advice.verdict import Answer, Standard
from owbp.advice.what_if import Route, WhatIf
from owbp.errors import InputError
from owbp.runner import Runner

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

    Later is taken to be never easier. So trucks that all fit at their latest need no more tries.
    """
    standard, alone = Standard.of(crew, runner), replace(runner.silent, threads=1)
    steps = {
        truck: truck.later_cutoffs(truck.under(what_if)[1])
        for truck in sorted(crew.days.trucks.values(), key=lambda truck: truck.lines)
        if not truck.is_among(what_if.dropped)
    }

    def answer(cutoffs: dict[UsualTruck, int]) -> Answer:
        tried = with_cutoffs(what_if, cutoffs)
        return standard.answer(tried, crew.outcome(tried, alone))

    def room(truck: UsualTruck, best: Answer) -> Room:
        times, answer_at = steps[truck], cache(lambda time: answer({truck: time}))
        if best is not Answer.NO and answer_at(times[-1]) is best:
            return dict.fromkeys(times, best)
        ends = [
            bisect_right(times, most, key=answer_at) if most >= best else 0
            for most in (Answer.FITS, Answer.AT_RISK)
        ]
        return {time: Answer(sum(at >= end for end in ends)) for at, time in enumerate(times)}

    def of_some(trucks: Sequence[UsualTruck]) -> dict[str, Room]:
        if len(trucks) == 1:
            is_tried = trucks[0].under(what_if)[0] > trucks[0].cutoff
            return {trucks[0].label: room(trucks[0], Answer.FITS if is_tried else as_it_is)}
        if (worst := answer({truck: steps[truck][-1] for truck in trucks})) is as_it_is:
            return {truck.label: dict.fromkeys(steps[truck], worst) for truck in trucks}
        half = len(trucks) // 2 if len(trucks) > 4 else 1
        parts = (trucks[at : at + half] for at in range(0, len(trucks), half))
        return {label: each for part in parts for label, each in of_some(part).items()}

    as_it_is = answer({})
    tried = [t for t in steps if steps[t] and t.under(what_if)[0] > t.cutoff]
    others = [truck for truck in steps if steps[truck] and truck not in tried]
    size = len(others) // BATCHES + 1
    batches = [[truck] for truck in tried] + [
        others[n : n + size] for n in range(0, len(others), size)
    ]
    found = runner.map(of_some, batches, "Finding each truck's room…")
    return {label: each for some in found for label, each in some.items()}


def leaving_at(days: Days, route: Route, departure: str) -> Route:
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
