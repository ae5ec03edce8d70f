"""The changes worth asking for, each cut back to the least that gains nearly as much."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TypeVar

from owbp.advice.changes import (
    MOST_MINUTES,
    Change,
    Ladder,
    break_ladders,
    more_docks,
    picking_ahead,
    splitting,
    truck_ladders,
    what_if_for,
)
from owbp.advice.effect import Effect
from owbp.advice.luck import QUICK, SLACK, THOROUGH, TriedChange
from owbp.advice.planned_day import PlannedDay
from owbp.advice.promise import by_promise
from owbp.errors import InputError
from owbp.planning import quick_bound
from owbp.runner import Runner
from owbp.settings import Settings

T = TypeVar("T")
SUGGESTIONS = 10
NEARLY_AS_GOOD = 0.97  # a smaller change with this share of the gain is preferred
TRIALS = 600  # of a truck's change on a day
MOST_TRIED = 100  # trucks' changes


def mildest(steps: Sequence[T], is_enough: Callable[[T], bool]) -> T:
    """The first step that is enough, given that the last is and that more never does worse."""
    return steps[bisect_left(steps[:-1], True, key=is_enough)]


@dataclass(frozen=True, eq=False)
class Suggestion:
    changes: tuple[Change, ...]
    trials: tuple[TriedChange, ...]  # per day

    @cached_property
    def effect(self) -> Effect:
        return Effect.of(self.trials)

    @cached_property
    def gain(self) -> float:
        """Over all days. Hours count only if they are saved on balance, and within the shifts."""
        if self.trials[0].before.goal == "crew":
            return -self.effect.value if self.effect.saves else 0.0
        return round(sum(trial.gain for trial in self.trials), 6)

    @property
    def size(self) -> tuple[int, int]:
        """How much it asks."""
        return len(self.changes), sum(abs(change.amount) for change in self.changes)


@dataclass(frozen=True, eq=False)
class Adviser:
    """Tries changes on planned days, for the goal that those were planned for."""

    days: Sequence[PlannedDay]
    settings: Settings

    @property
    def counts_hours(self) -> bool:
        return self.days[0].plan.goal == "crew"

    def tried(self, some: Sequence[Change], runner: Runner, effort: float = QUICK) -> Suggestion:
        """A day on which the changes cannot be made stays as it is."""
        what_if = what_if_for(some, self.settings)

        def trial(day: PlannedDay) -> TriedChange:
            try:
                return day.tried(what_if, runner, effort)
            except InputError:
                return TriedChange(day.plan, day.plan, matters=False)

        return Suggestion(tuple(some), tuple(map(trial, self.days)))

    def ranked(self, runner: Runner, most_minutes: int = MOST_MINUTES) -> list[Suggestion]:
        """Among the site's settings and the most promising trucks. The best comes first."""
        trucks = self._promising(self.truck_ladders(most_minutes), runner.part(0, 0.2))
        ladders = self.site_ladders + trucks[: min(TRIALS // len(self.days), MOST_TRIED)]

        def least(job: tuple[float, Ladder]) -> Suggestion:
            tried = cache(lambda step: self.tried([step], runner))
            step = mildest(job[1], lambda step: tried(step).gain >= NEARLY_AS_GOOD * job[0])
            return tried(step) if self.counts_hours else self.tried([step], runner, THOROUGH)

        gains = runner.part(0.2, 0.7).map(
            lambda ladder: self.tried(ladder[-1:], runner).gain, ladders, "Trying each change…"
        )
        winners = [job for job in zip(gains, ladders, strict=True) if job[0] > SLACK]
        winners.sort(key=lambda job: -job[0])
        found = runner.part(0.7, 1).map(
            least, winners[:SUGGESTIONS], "Asking for no more than is needed…"
        )
        return sorted((s for s in found if s.gain > SLACK), key=lambda s: (-s.gain, s.size))

    def truck_ladders(self, most_minutes: int) -> list[Ladder]:
        return truck_ladders([day.workday for day in self.days], most_minutes)

    @cached_property
    def site_ladders(self) -> list[Ladder]:
        """More docks. For hours also picking ahead, splitting and moving a break."""
        busiest, found = max(self.days, key=lambda day: day.plan.work.sum()), []
        if any(day.plan.problem.docks_can_bind() for day in self.days):
            found.append(more_docks(self.settings.docks, len(busiest.workday.trucks)))
        if self.counts_hours:
            found += [picking_ahead(busiest.workday), splitting(busiest.plan)]
            found += break_ladders(busiest.workday)
        return [ladder for ladder in found if ladder]

    def _promising(self, ladders: list[Ladder], runner: Runner) -> list[Ladder]:
        """The most promising first. For a more even day a bound tells, and rules some out."""
        if self.counts_hours:
            return by_promise(ladders, [day.plan for day in self.days])
        (day,) = self.days

        def bound(ladder: Ladder) -> float:
            return round(quick_bound(day.changed(what_if_for(ladder[-1:], self.settings))), 3)

        # Bounds hold the GIL, so a second thread would only slow them down.
        ladders = by_promise(ladders, [day.plan])
        bounds = replace(runner, threads=1).map(bound, ladders, "Screening every truck…")
        in_order = sorted(zip(bounds, ladders, strict=True), key=lambda each: each[0])
        return [ladder for least, ladder in in_order if least < day.plan.value - SLACK]
