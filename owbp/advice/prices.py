"""The price list of cut-offs, and what a new route costs at each departure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from owbp.advice.customers import missed_lines
from owbp.advice.days import Days
from owbp.advice.effect import Effect
from owbp.advice.requests import site_requests
from owbp.advice.savings import Saving, savings_among
from owbp.advice.timetable import UsualTruck
from owbp.advice.trial import PlannedDay
from owbp.advice.what_if import Route, WhatIf
from owbp.clock import clock_of, seconds_of
from owbp.errors import InputError
from owbp.runner import Cancelled, Runner

HOUR = 60


class Price(NamedTuple):
    """Minutes are by how much the cut-off is later."""

    truck: UsualTruck
    free: int  # it costs nothing on any day
    further: int  # an hour more than that, or as much as leaves the truck a wave
    further_effect: Effect | None  # None if it cannot be later than `free`
    earlier_effect: Effect | None  # of an hour earlier; None if its orders are in by the opening
    missed: float | None  # the share of its lines that comes in that hour, if entry times tell


@dataclass(frozen=True, eq=False)
class PriceList:
    days: Days
    prices: tuple[Price, ...]
    site_savings: tuple[Saving, ...]


def price_list(days: Days, runner: Runner) -> PriceList:
    """Floaters are left out, since plans with them are too slow to make for every truck."""
    days = days.without_floaters()
    planned = days.planned(runner.part(0, 0.15))
    prices = runner.part(0.15, 0.85).map(
        lambda truck: _price(truck, planned, days.settings.wave_minutes, runner),
        list(days.timetable.values()),
        "Pricing each truck's cut-off…",
    )
    savings = savings_among(days, site_requests(days), runner.part(0.85, 1))
    return PriceList(days, tuple(prices), tuple(savings))


def later_steps(truck: UsualTruck, wave_minutes: int) -> list[int]:
    """The minutes by which a cut-off can be later and meet the start of a wave, least first."""
    first = -truck.cutoff % wave_minutes or wave_minutes
    steps = range(max(first, -truck.cutoff), truck.room + wave_minutes, wave_minutes)
    return sorted({min(step, truck.room, 1440) for step in steps} - {0})


def _price(
    truck: UsualTruck, days: Sequence[PlannedDay], wave_minutes: int, runner: Runner
) -> Price:
    def later(minutes: int) -> WhatIf:
        if runner.cancelled():
            raise Cancelled
        return WhatIf.moving(truck.label, cutoff=minutes)

    steps = later_steps(truck, wave_minutes)
    for day in days:  # what is free on a day is also free with less
        while steps and not _is_free(day, later(steps[-1])):
            steps.pop()
    free = steps[-1] if steps else 0
    further = min(free + HOUR, truck.room, 1440)
    earlier = later(-HOUR) if truck.cutoff > 0 else None
    missed = missed_lines([day.workday for day in days], earlier) if earlier else []
    return Price(
        truck,
        free,
        further,
        _effect(days, later(further)) if further > free else None,
        _effect(days, earlier) if earlier else None,
        missed[0].share if missed else None,
    )


def _is_free(day: PlannedDay, what_if: WhatIf) -> bool:
    effect = _effect([day], what_if)
    return effect is not None and not effect.days


def _effect(days: Sequence[PlannedDay], what_if: WhatIf) -> Effect | None:
    try:
        return Effect.of(day.tried(what_if) for day in days)
    except InputError:
        return None


class Departure(NamedTuple):
    route: Route
    outcome: Effect | InputError


def departure_prices(days: Days, what_if: WhatIf, runner: Runner) -> list[Departure]:
    """The what-if with its new route leaving each hour, and its cut-off as long before that."""
    assert what_if.route
    route, planned, day = what_if.route, days.planned(runner.part(0, 0)), days.workdays[-1].day
    asked, opens = seconds_of(route.departure), seconds_of(day.edge_clocks[0])
    ready = opens + 60 * days.settings.wave_minutes + days.today.usual_loading
    step = 60 * max(days.settings.wave_minutes, HOUR)
    first = round(ready + (asked - ready) % step)
    times = range(first, round(ready + day.edges[-1] - day.edges[1]) + 1, step)

    def priced(leaves: int) -> Departure:
        clocks = {"departure": clock_of(leaves), "cutoff": clock_of(leaves - route.notice)}
        moved = route.model_copy(update=clocks)
        try:
            trials = (days.trial(each, what_if.but(route=moved)) for each in planned)
            return Departure(moved, Effect.of(trials))
        except InputError as error:
            return Departure(moved, error)

    return runner.map(priced, times, "Pricing each departure…")
