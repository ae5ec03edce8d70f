"""Cut-offs against pickers: what one more would allow, and what it takes to do with one fewer."""

from collections.abc import Iterator
from typing import NamedTuple

from owbp.advice.granting import HOUR, Granting, cutoffs_of
from owbp.advice.offer import Offer, OfferWishes, confirmed, open_steps
from owbp.advice.room import with_cutoffs
from owbp.advice.site_crew import SiteCrew
from owbp.advice.timetable import UsualTruck
from owbp.advice.verdict import Answer, OtherCrew, Post, Standard, searches
from owbp.advice.what_if import WhatIf
from owbp.runner import Runner

MOST_EARLIER = 2 * HOUR


class Trade(NamedTuple):
    """Another crew, and the cut-offs that go with it."""

    other: OtherCrew
    cutoffs: dict[UsualTruck, int]


class Trades(NamedTuple):
    more: Trade | None
    fewer: Trade | None


def trades_of(offer: Offer, runner: Runner) -> Trades:
    more = with_one_more(offer, runner.part(0, 0.7))
    return Trades(more, with_one_fewer(offer.crew, offer.asked, offer.wishes, runner.part(0.7, 1)))


def _places_alike(crew: SiteCrew, zone: str, shift: str) -> Iterator[Post]:
    """That zone on that shift, in each rota that has both."""
    for number, rota in enumerate(crew.rotas):
        shifts = [each.name for each in rota.crews.shifts]
        if zone in rota.crews.zones and shift in shifts:
            yield Post(number, rota.crews.zones.index(zone), shifts.index(shift))


def _with_one(crew: SiteCrew, zone: int, shift: int, sign: int) -> SiteCrew:
    """A picker joins or leaves the usual rota there, and every other that has such a place."""
    crews = crew.rotas[0].crews
    for number, own_zone, own_shift in list(
        _places_alike(crew, crews.zones[zone], crews.shifts[shift].name)
    ):
        rota = crew.rotas[number].with_one(own_zone, own_shift, sign)
        if rota.heads.min() >= 0 and rota.heads[own_zone].any():
            crew = crew.with_rota(number, rota)
    return crew


def with_one_more(offer: Offer, runner: Runner) -> Trade | None:
    """The further cut-offs that the most useful picker would allow. None if nobody adds any."""
    crew, what_if = offer.crew, offer.what_if
    groups = [
        {
            t: [time for time in times if time > offer.cutoffs.get(t, t.cutoff)]
            for t, times in g.items()
        }
        for g in open_steps(crew, offer.asked, offer.wishes)
    ]
    wanted = {truck: times[0] for group in groups for truck, times in group.items() if times}
    search = searches(crew, with_cutoffs(what_if, wanted), runner)[0]
    if not wanted or not (step := search.one_more(search.crews.dealt(crew.rotas[0].heads))):
        return None
    larger = _with_one(crew, step.zone, step.shift, 1)
    granting = Granting(larger, Standard.of(crew, runner.silent), what_if, runner.part(0, 0.4))
    granting.grant(groups, "Trying one more picker…")
    cutoffs = cutoffs_of(confirmed(granting, crew, what_if, groups[0], runner.part(0.4, 1)))
    return Trade(OtherCrew.of(crew, larger, granting.on_time), cutoffs) if cutoffs else None


def with_one_fewer(
    crew: SiteCrew, asked: WhatIf, wishes: OfferWishes, runner: Runner
) -> Trade | None:
    """The earlier cut-offs with which a picker is not needed. None if no such ones were found.

    All written cut-offs first go `MOST_EARLIER`, and then get back as much as fits.
    """
    trucks = [truck for truck in open_steps(crew, asked, wishes)[1] if truck.is_written]
    steps = {
        truck: sorted(
            {*truck.round_times(max(truck.cutoff - MOST_EARLIER, 0), truck.cutoff), truck.cutoff}
        )
        for truck in trucks
    }
    earliest = with_cutoffs(asked, {truck: times[0] for truck, times in steps.items()})
    standard, search = Standard.of(crew, runner), searches(crew, earliest, runner)[0]
    if not (step := search.one_fewer(search.crews.dealt(crew.rotas[0].heads))):
        return None
    smaller = _with_one(crew, step.zone, step.shift, -1)
    for start in (asked, earliest):
        if standard.answer(start, smaller.outcome(start, runner)) is Answer.FITS:
            granting = Granting(smaller, standard, start, runner)
            if start is earliest:
                granting.grant(
                    [{t: times[1:] for t, times in steps.items()}], "Trying one picker fewer…"
                )
            now = {truck: truck.under(granting.what_if)[0] for truck in steps}
            cutoffs = {truck: time for truck, time in now.items() if time < truck.cutoff}
            return Trade(OtherCrew.of(crew, smaller, granting.on_time), cutoffs)
    return None
