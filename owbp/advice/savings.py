"""The changes that save paid hours, each cut back to the least that saves nearly as much."""

from collections.abc import Sequence
from typing import NamedTuple

from owbp.advice.days import Days
from owbp.advice.effect import Effect
from owbp.advice.promise import by_promise
from owbp.advice.requests import (
    MOST_MINUTES,
    NEARLY_AS_GOOD,
    SUGGESTIONS,
    Request,
    site_requests,
    truck_requests,
)
from owbp.advice.trial import PlannedDay, Trial
from owbp.errors import InputError
from owbp.runner import Runner

TRIALS = 600  # of a truck's request on a day
MOST_TRIED = 100  # trucks' requests


class Saving(NamedTuple):
    """It saves on balance, but not always on every day."""

    request: Request
    effect: Effect


def find_savings(days: Days, runner: Runner, most_minutes: int = MOST_MINUTES) -> list[Saving]:
    """Among the site's settings and the most promising trucks. The best comes first."""
    planned = days.planned(runner.part(0, 0.2))
    trucks = by_promise(truck_requests(days, most_minutes), [day.plan for day in planned])
    ladders = site_requests(days) + trucks[: min(TRIALS // len(days), MOST_TRIED)]
    return savings_among(days, ladders, runner.part(0.2, 1))


def savings_among(days: Days, ladders: Sequence[Sequence[Request]], runner: Runner) -> list[Saving]:
    """Each ladder has the steps of one change, the smallest first."""
    planned = days.planned(runner.part(0, 0))

    def tried(request: Request) -> Saving:
        return Saving(request, Effect.of(trial_of(days, day, request) for day in planned))

    def least(job: tuple[Saving, Sequence[Request]]) -> Saving:
        best, ladder = job
        enough = NEARLY_AS_GOOD * best.effect.value
        for smaller in map(tried, reversed(ladder[:-1])):
            if not smaller.effect.saves or smaller.effect.value > enough:
                break
            best = smaller
        return best

    widest = runner.part(0, 0.7).map(
        tried, [ladder[-1] for ladder in ladders], "Trying each change on each day…"
    )
    winners = [job for job in zip(widest, ladders, strict=True) if job[0].effect.saves]
    winners.sort(key=lambda job: job[0].effect.value)
    found = runner.part(0.7, 1).map(
        least, winners[:SUGGESTIONS], "Asking for no more than is needed…"
    )
    return sorted(found, key=lambda each: (each.effect.value, abs(each.request.amount)))


def trial_of(days: Days, day: PlannedDay, request: Request) -> Trial:
    """A day on which the request cannot be met stays as it is."""
    try:
        return days.trial(day, request.what_if(days.settings))
    except InputError:
        return Trial(day.plan, day.plan, matters=False)
