"""An offer: later cut-offs that the site's crew can keep all together.

The search runs on the model of the floor. Real plans then confirm it, or take some hours back.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from owbp.advice.granting import CutoffSteps, Grant, Granting, cutoffs_of
from owbp.advice.real_plans import on_real_plans
from owbp.advice.room import with_cutoffs
from owbp.advice.site_crew import LateTrucks, SiteCrew
from owbp.advice.timetable import UsualTruck
from owbp.advice.verdict import Answer, Standard
from owbp.advice.what_if import WhatIf
from owbp.runner import Runner

CONFIRMATIONS = 5
NEAR_ENOUGH = 0.12  # of the grants: so many more than are confirmed are not worth another try
OWN_BLAME = 0.5  # of the rise in a truck's lateness, for its own cut-off


class OfferWishes(NamedTuple):
    """Trucks, by label."""

    favoured: tuple[str, ...] = ()  # they get all that they can, before any other gets something
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Offer:
    crew: SiteCrew
    asked: WhatIf  # what was being tried; its own trucks keep their times
    wishes: OfferWishes
    cutoffs: dict[UsualTruck, int]  # in order of departure
    taken_back: int  # further minutes that fit on the model, but not with real plans
    disappointed: list[UsualTruck]  # the favoured trucks that get nothing

    @property
    def what_if(self) -> WhatIf:
        return with_cutoffs(self.asked, self.cutoffs)

    @property
    def minutes(self) -> int:
        return sum(cutoff - truck.cutoff for truck, cutoff in self.cutoffs.items())


def open_steps(crew: SiteCrew, asked: WhatIf, wishes: OfferWishes) -> list[CutoffSteps]:
    """The later cut-offs of the favoured trucks, and those of the others that may get one."""
    taken = {truck for truck, *_ in crew.days.moved_by(asked)}
    trucks = [
        truck
        for truck in crew.days.trucks.values()
        if not (truck in taken or truck.is_among([*wishes.left_out, *asked.dropped]))
    ]
    return [
        {t: t.later_cutoffs() for t in trucks if t.is_among(wishes.favoured) == is_favoured}
        for is_favoured in (True, False)
    ]


def make_offer(crew: SiteCrew, asked: WhatIf, wishes: OfferWishes, runner: Runner) -> Offer:
    """As many minutes as fit on top of what is `asked`. Raises `InputError` if that has no plan."""
    crew.days.check_times(asked)
    standard, groups = Standard.of(crew, runner.silent), open_steps(crew, asked, wishes)
    search = Granting(crew, standard, asked, runner.part(0, 0.4))
    if standard.answer(asked, crew.outcome(asked, runner.silent)) is Answer.FITS:
        search.grant(groups, "Looking for later cut-offs…")
    cutoffs = cutoffs_of(confirmed(search, crew, asked, groups[0], runner.part(0.4, 1)))
    in_order = {truck: cutoffs[truck] for truck in crew.days.trucks.values() if truck in cutoffs}
    found = cutoffs_of(search.grants).items()
    taken_back = sum(time - cutoffs.get(truck, truck.cutoff) for truck, time in found)
    disappointed = [truck for truck in groups[0] if truck not in cutoffs]
    return Offer(crew, asked, wishes, in_order, taken_back, disappointed)


def confirmed(
    search: Granting, now: SiteCrew, asked: WhatIf, favoured: Collection[UsualTruck], runner: Runner
) -> list[Grant]:
    """The most of the search's grants that real plans bear out, against how the crew does `now`.

    The first try shows which trucks suffer, and so in which order grants are taken back. Further
    tries narrow the range between a number that holds and one that does not.
    """
    crew, grants = search.crew, search.grants
    if not grants:
        return []
    steps = np.linspace(0, 1, CONFIRMATIONS + 2)
    real = Standard.keeping(crew.days, on_real_plans(now, WhatIf(), runner.part(0, steps[1])))
    best: list[Grant] = []
    holds, fails, number = 0, len(grants) + 1, len(grants)
    for attempt in range(1, CONFIRMATIONS + 1):
        offered = with_cutoffs(asked, cutoffs_of(grants[:number]))
        then = on_real_plans(crew, offered, runner.part(*steps[attempt : attempt + 2]))
        at_risk = real.at_risk(offered, then).keys() - set(asked.trucks)
        on_the_model = search.standard.answer(offered, crew.outcome(offered, runner.silent))
        is_enough = then.on_time >= real.least and on_the_model is Answer.FITS
        if is_enough and not at_risk:
            best, holds = grants[:number], number
        elif not is_enough:
            fails = number
        if attempt == 1:
            grants = _safest_first(grants, real, then, favoured)
        grants = _without_last_hours(grants, number, at_risk)
        fails = min(fails, len(grants) + 1)
        if fails - holds <= max(NEAR_ENOUGH * len(grants), 1):
            break
        number = min(number, len(grants)) if is_enough and at_risk else (holds + 2 * fails) // 3
        number = max(number, holds + 1)
    return best


def _without_last_hours(grants: list[Grant], number: int, trucks: Collection[str]) -> list[Grant]:
    """These trucks lose the last hour that they have in the first grants, and all after it."""
    last = {t: time for t, time in cutoffs_of(grants[:number]).items() if t.label in trucks}
    kept = (
        grant._replace(cutoffs={t: c for t, c in grant.cutoffs.items() if c < last.get(t, np.inf)})
        for grant in grants
    )
    return [grant for grant in kept if grant.cutoffs]


def _safest_first(
    grants: Sequence[Grant], real: Standard, then: LateTrucks, favoured: Collection[UsualTruck]
) -> list[Grant]:
    """By what each cost on the model. A truck's last also answers for its own real delays."""
    shares = OWN_BLAME * (then.late - real.now.late).clip(0) / then.trucks.sum()
    rise, last = dict(zip(real.days.trucks.values(), shares, strict=False)), cutoffs_of(grants)
    worst: dict[UsualTruck, tuple[bool, float, float]] = {}
    ranks = []
    for cutoffs, cost in grants:
        own = sum(rise[truck] for truck, time in cutoffs.items() if time == last[truck])
        is_other, lines = not any(t in favoured for t in cutoffs), sum(t.lines for t in cutoffs)
        rank = max(
            [(is_other, max(cost, 0) + own, lines), *(worst[t] for t in cutoffs if t in worst)]
        )
        worst |= dict.fromkeys(cutoffs, rank)  # so that a truck's hours keep their order
        ranks.append(rank)
    return [grants[at] for at in sorted(range(len(grants)), key=ranks.__getitem__)]
