"""The changes of settings that may lower a plan's pay, judged by bounds and without a search."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from owbp.day import FREE, Workday
from owbp.errors import InputError
from owbp.planning import Plan, least_pay

Changes = Mapping[str, Any]
Steps = Sequence[Changes]  # of the same settings, the mildest first

MORE_DOCKS = 4  # at most, or a fifth more at a large site
SPLIT_SIZES = (480, 240, 120, 60, 30, 15, 10, 5)  # minutes
PARTS_PER_WAVE = 4  # at least this many fit in a level wave
SHORTEST_WAVE = 15
SLACK = 1e-6


def can_save(plan: Plan) -> bool:
    """Not if it is fitted to the roster: those pickers are paid in any case."""
    return bool(plan.work.any()) and not plan.workday.strategy.fits_roster


class Prospect(NamedTuple):
    """Each of the steps may save, and none can bring the pay below `least`."""

    steps: Steps
    least: float


@dataclass(frozen=True, eq=False)
class Prospects:
    """What may bring the pay of the plan's day below `to_beat`. The most promising comes first."""

    plan: Plan
    to_beat: float
    _bounds: dict[frozenset, float] = field(default_factory=dict)

    def single(self) -> list[Prospect]:
        return self._of_size(1, self.plan.figures.docks >= self.plan.problem.docks)

    def combined(self, *, docks_fill: bool) -> Iterator[Prospect]:
        """Those with the fewest changes first. `docks_fill` if some plan has used all docks."""
        if len(self._kinds) > 1 and self._all_at_once() < self.to_beat - SLACK:
            for size in range(2, len(self._kinds) + 1):
                yield from self._of_size(size, docks_fill)

    def with_entry_times(self) -> float | None:
        """The least pay of picking ahead, if the export lacks the entry times that this takes.

        It is as if every line were in when the day opens. None unless that may save.
        """
        workday = self.plan.workday
        if not can_save(self.plan) or _knows_entries(workday) or not workday.earliest.any():
            return None
        early = replace(workday, trucks=workday.trucks.assign(release=np.nan))
        least = least_pay(_under(early, {"pick_ahead": True}))
        return least if least < self.to_beat - SLACK else None

    @cached_property
    def _kinds(self) -> list[Steps]:
        kinds = (_picking_ahead, _splitting, _more_docks, _shorter_waves)
        return [steps for kind in kinds if can_save(self.plan) and (steps := [*kind(self.plan)])]

    def _all_at_once(self) -> float:
        """The bound with every change at its largest step. Shorter waves may also raise it."""
        most = self._joined([steps[-1:] for steps in self._kinds])[0]
        same_waves = {key: most[key] for key in most if key != "wave_minutes"}
        return min(self._bound(most), self._bound(same_waves))

    def _of_size(self, size: int, docks_fill: bool) -> list[Prospect]:
        # A bound does not show all that whole order sets and full docks cost.
        unseen = {"split_above", "docks"} if docks_fill else {"split_above"}
        found = []
        for kinds in itertools.combinations(self._kinds, size):
            steps = self._joined(kinds)
            if "wave_minutes" not in steps[0] and not self._may_save(steps[-1], unseen):
                continue  # more docks and smaller parts never raise a bound
            if steps := [step for step in steps if self._may_save(step, unseen)]:
                found.append(Prospect(steps, min(map(self._bound, steps))))
        return sorted(found, key=lambda prospect: prospect.least)

    def _may_save(self, changes: Changes, unseen: set[str]) -> bool:
        """Whether its bound is low enough, and would be higher without any one of the changes."""
        least = self._bound(changes) + SLACK
        return least < self.to_beat and all(
            least < self._bound({key: changes[key] for key in changes if key != without})
            for without in changes.keys() - unseen
        )

    def _bound(self, changes: Changes) -> float:
        if (key := frozenset(changes.items())) not in self._bounds:
            try:
                self._bounds[key] = least_pay(_under(self.plan.workday, changes))
            except InputError:  # such as too many parts
                self._bounds[key] = math.inf
        return self._bounds[key]

    def _joined(self, kinds: Sequence[Steps]) -> Steps:
        """All at once. A kind that has no further step stays at its last."""
        joined = []
        for n in range(max(map(len, kinds))):
            step = {k: v for steps in kinds for k, v in steps[min(n, len(steps) - 1)].items()}
            if {"split_above", "wave_minutes"} <= step.keys():
                shorter = step["wave_minutes"] / self.plan.workday.day.wave_minutes
                step["split_above"] = _round_size(shorter * step["split_above"])
            joined.append(step)
        return joined


def _under(workday: Workday, changes: Changes) -> Workday:
    """The day under other settings, nearly enough for a bound."""
    changed = workday.with_settings(workday.settings.changed(changes))
    if not workday.outlook or "wave_minutes" not in changes:
        return changed
    times, lines = workday.settings.wave_minutes // changes["wave_minutes"], workday.outlook.lines
    soonest = ((lines.wave - 1) * times + 1).clip(lower=0)
    return replace(changed, outlook=replace(workday.outlook, lines=lines.assign(wave=soonest)))


def _knows_entries(workday: Workday) -> bool:
    """Without entry times, only a plan that is made by the clock knows which lines are in."""
    return workday.timing is not None or bool(workday.origin.rows.entered.notna().any())


def _picking_ahead(plan: Plan) -> Iterator[Changes]:
    workday = plan.workday
    if not workday.strategy.picks_ahead and _knows_entries(workday) and workday.earliest.any():
        yield {"pick_ahead": True}


def _round_size(most: float) -> int:
    return next((size for size in SPLIT_SIZES if size <= most), SPLIT_SIZES[-1])


def _splitting(plan: Plan) -> Iterator[Changes]:
    """The largest parts that are small beside a level wave, and then parts of half a wave."""
    workday, half = plan.workday, plan.workday.day.wave_minutes / 2
    level = plan.work.mean(axis=1)[plan.zone_crews > 1].min(initial=plan.work.max())
    sizes = {_round_size(max(level / PARTS_PER_WAVE, half)), _round_size(half)}
    largest = min(workday.minutes.max(), workday.settings.split_above or math.inf)
    yield from ({"split_above": size} for size in sorted(sizes, reverse=True) if size < largest)


def _more_docks(plan: Plan) -> Iterator[Changes]:
    if docks := plan.workday.settings.docks:
        most = min(docks + max(MORE_DOCKS, docks // 5), len(plan.workday.trucks))
        stride = max(math.ceil((most - docks) / 8), 1)  # each step takes a bound
        numbers = {*range(docks + 1, most, stride), most}
        yield from ({"docks": number} for number in sorted(numbers) if number > docks)


def _shorter_waves(plan: Plan) -> Iterator[Changes]:
    """Only divisors, so that whatever starts with a wave still does. A begun day keeps its own."""
    sets, minutes = plan.workday.sets, plan.workday.settings.wave_minutes
    if not ((sets.pinned != FREE) & ~sets.off_list).any():
        lengths = (minutes // times for times in (2, 3, 4) if not minutes % times)
        yield from ({"wave_minutes": length} for length in lengths if length >= SHORTEST_WAVE)
