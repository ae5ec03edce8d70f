"""The changes of settings that may lower a plan's pay, judged by bounds and without a search."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from owbp.advice import (
    Ladder,
    knows_entries,
    more_docks,
    picking_ahead,
    round_size,
    settings_for,
    shorter_waves,
    splitting,
)
from owbp.day import Workday
from owbp.errors import InputError
from owbp.planning import Plan, least_pay

Changes = Mapping[str, Any]
Steps = Sequence[Changes]  # of the same settings, the mildest first

SLACK = 1e-6


def can_save(plan: Plan) -> bool:
    """Whether another plan could cost less. The pickers of a roster are paid in any case."""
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
        if not can_save(self.plan) or knows_entries(workday) or not workday.earliest.any():
            return None
        early = replace(workday, trucks=workday.trucks.assign(release=np.nan))
        least = least_pay(_under(early, {"pick_ahead": True}))
        return least if least < self.to_beat - SLACK else None

    @cached_property
    def _kinds(self) -> list[Ladder]:
        workday = self.plan.workday
        if not can_save(self.plan):
            return []
        docks = more_docks(workday.settings.docks, len(workday.trucks))
        ladders = picking_ahead(workday), splitting(self.plan), docks, shorter_waves(workday)
        return [ladder for ladder in ladders if ladder]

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

    def _joined(self, kinds: Sequence[Ladder]) -> Steps:
        """All at once. A kind that has no further step stays at its last."""
        joined = []
        for n in range(max(map(len, kinds))):
            each = (steps[min(n, len(steps) - 1)] for steps in kinds)
            step = settings_for(each, self.plan.workday.settings)
            if {"split_above", "wave_minutes"} <= step.keys():
                shorter = step["wave_minutes"] / self.plan.workday.day.wave_minutes
                step["split_above"] = round_size(shorter * step["split_above"])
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
