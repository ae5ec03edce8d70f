"""The changes of settings that may lower a plan's pay, by bounds alone."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from owbp.errors import InputError
from owbp.planning import FREE, Plan, Workday, least_pay

Changes = Mapping[str, Any]
Steps = Sequence[Changes]  # of one kind, the mildest first

MORE_DOCKS = 4  # at most, or a fifth more at a large site
SPLIT_SIZES = (480, 240, 120, 60, 30, 15)  # minutes
PARTS_PER_WAVE = 4  # at least this many fit in a level wave
SHORTEST_WAVE = 15
SLACK = 1e-6


class Prospect(NamedTuple):
    """Ever larger steps of one kind. Each may save, and none can lower the pay below `least`."""

    steps: Steps
    least: float


def prospects(plan: Plan, to_beat: float | None = None) -> list[Prospect]:
    """The single changes that may bring the pay below `to_beat`, or below the plan's own.

    The most promising comes first.
    """
    return _promising(plan, _kinds(plan), plan.pay.value if to_beat is None else to_beat)


def combined_prospects(plan: Plan, to_beat: float) -> list[Prospect]:
    """Like `prospects`, for several changes at once. Those with the fewest come first."""
    kinds = _kinds(plan, together=True)
    return [
        prospect
        for size in range(2, len(kinds) + 1)
        for prospect in _promising(
            plan, [*map(_joined, itertools.combinations(kinds, size))], to_beat
        )
    ]


def with_entry_times(plan: Plan) -> float | None:
    """The least pay of picking ahead, where the export lacks the entry times that it takes.

    It is as if every line were in when the day opens. None if the export has what it takes.
    """
    workday = plan.workday
    if _can_pick_ahead(workday) or not workday.earliest.any() or workday.strategy.fits_roster:
        return None
    early = replace(workday, trucks=workday.trucks.assign(release=np.nan))
    return least_pay(_under(early, {"pick_ahead": True}))


def _promising(plan: Plan, kinds: Sequence[Steps], to_beat: float) -> list[Prospect]:
    found = []
    for steps in kinds:
        with suppress(InputError):  # such as too many parts
            if prospect := _prospect(plan.workday, steps, to_beat):
                found.append(prospect)
    return sorted(found, key=lambda prospect: prospect.least)


def _prospect(workday: Workday, steps: Steps, to_beat: float) -> Prospect | None:
    """More docks or smaller parts never raise a bound, so the last step speaks for all of those."""
    is_ordered = len({step.get("wave_minutes") for step in steps}) == 1
    bounds = [least_pay(_under(workday, step)) for step in (steps[-1:] if is_ordered else steps)]
    if min(bounds) >= to_beat - SLACK:
        return None
    if not is_ordered:
        steps = [step for step, low in zip(steps, bounds, strict=True) if low < to_beat - SLACK]
    return Prospect(steps, min(bounds))


def may_beat(plan: Plan, changes: Changes, to_beat: float) -> bool:
    return least_pay(_under(plan.workday, changes)) < to_beat - SLACK


def _under(workday: Workday, changes: Changes) -> Workday:
    """The day under other settings, nearly enough for a bound."""
    changed = workday.with_settings(workday.settings.changed(changes))
    if workday.outlook and changed.day.waves != workday.day.waves:
        times, lines = (
            round(workday.day.wave_minutes / changed.day.wave_minutes),
            workday.outlook.lines,
        )
        sooner = lines.assign(wave=((lines.wave - 1) * times + 1).clip(lower=0))
        return replace(changed, outlook=replace(workday.outlook, lines=sooner))
    return changed


def _joined(kinds: Sequence[Steps]) -> Steps:
    """All at once. A kind that has no further step stays at its last."""
    return [
        {key: value for steps in kinds for key, value in steps[min(n, len(steps) - 1)].items()}
        for n in range(max(map(len, kinds)))
    ]


def _kinds(plan: Plan, *, together: bool = False) -> list[Steps]:
    """A plan that is fitted to the roster has none: those pickers are paid in any case."""
    if plan.workday.strategy.fits_roster or not plan.work.any():
        return []
    kinds = _picking_ahead(plan), _splitting(plan), _docks(plan, together), _shorter_waves(plan)
    return [steps for steps in map(list, kinds) if steps]


def _can_pick_ahead(workday: Workday) -> bool:
    """Without entry times, only a plan that is made by the clock knows which lines are in."""
    return workday.timing is not None or bool(workday.origin.rows.entered.notna().any())


def _picking_ahead(plan: Plan) -> Iterator[Changes]:
    workday = plan.workday
    if not workday.strategy.picks_ahead and _can_pick_ahead(workday) and workday.earliest.any():
        yield {"pick_ahead": True}


def _splitting(plan: Plan) -> Iterator[Changes]:
    """The largest parts that are small beside a level wave, and then parts of half a wave."""
    workday = plan.workday
    level = plan.work.mean(axis=1)[plan.zone_crews > 1].min(initial=plan.work.max())
    small = max(level / PARTS_PER_WAVE, workday.day.wave_minutes / 2)
    sizes = {
        next((size for size in SPLIT_SIZES if size <= most), SPLIT_SIZES[-1])
        for most in (small, workday.day.wave_minutes / 2)
    }
    largest = min(workday.minutes.max(), workday.settings.split_above or np.inf)
    yield from ({"split_above": size} for size in sorted(sizes, reverse=True) if size < largest)


def _docks(plan: Plan, together: bool) -> Iterator[Changes]:
    """Alone, they help only a plan that fills them. Another change may come to fill them."""
    docks, trucks = plan.workday.settings.docks, len(plan.workday.trucks)
    if docks and (together or plan.figures.docks >= docks):
        most = min(docks + max(MORE_DOCKS, docks // 5), trucks)
        yield from ({"docks": number} for number in range(docks + 1, most + 1))


def _shorter_waves(plan: Plan) -> Iterator[Changes]:
    """Only divisors, so that whatever starts with a wave still does. A begun day keeps its waves.

    They must give some truck more time, or free a dock sooner.
    """
    workday, minutes = plan.workday, plan.workday.settings.wave_minutes
    if ((workday.sets.pinned != FREE) & ~workday.sets.picked_before).any():
        return
    for times in (2, 3, 4):
        if not minutes % times and minutes // times >= SHORTEST_WAVE:
            shorter = _under(workday, changes := {"wave_minutes": minutes // times})
            sooner = shorter.earliest < times * workday.earliest
            later = shorter.due + 1 > times * (workday.due + 1)
            if (sooner | later).any() or workday.strategy.cuts_visits or any(_docks(plan, False)):
                yield changes
