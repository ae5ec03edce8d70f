"""A what-if with the ideal crew: each day has the fewest pickers that it can do with."""

from dataclasses import dataclass, field
from functools import cached_property
from statistics import mean
from typing import NamedTuple

from owbp.advice.days import JudgedDays
from owbp.advice.effect import Effect
from owbp.advice.luck import TriedChange
from owbp.advice.planned_day import PlannedDay
from owbp.advice.roster_lateness import late_with_the_roster
from owbp.advice.what_if import WhatIf
from owbp.runner import Cancelled, Runner


class Means(NamedTuple):
    """Per day."""

    pickers: float
    paid_hours: float
    cost: float
    late_trucks: float  # at a steady pace, with the roster if the plan is fitted to one


@dataclass(frozen=True, eq=False)
class Comparison:
    days: JudgedDays
    what_if: WhatIf
    trials: tuple[TriedChange, ...]  # per day

    @cached_property
    def effect(self) -> Effect:
        return Effect.of(self.trials)

    @cached_property
    def means(self) -> tuple[Means, Means]:
        """Without and with the change."""
        lates = [
            late_with_the_roster(trial)
            if day.strategy.fits_roster
            else [plan.figures.late_trucks for plan in trial[:2]]
            for day, trial in zip(self.days.workdays, self.trials, strict=True)
        ]
        before = [trial.before for trial in self.trials]
        # At the same pay, a plan's busiest wave is a matter of luck.
        after = [trial.after if trial.matters else trial.before for trial in self.trials]
        first, second = (
            Means(
                mean(float(plan.crew) for plan in plans),
                mean(plan.paid_hours for plan in plans),
                mean(plan.pay.cost or 0.0 for plan in plans),
                mean(float(late[side]) for late in lates),
            )
            for side, plans in enumerate((before, after))
        )
        return first, second


@dataclass(frozen=True, eq=False)
class IdealCrew:
    """Each day is planned once, when it is first needed."""

    days: JudgedDays
    _planned: dict[int, PlannedDay] = field(default_factory=dict)

    def planned(self, runner: Runner) -> list[PlannedDay]:
        def plan(number: int) -> PlannedDay:
            if number not in self._planned:
                day = PlannedDay.for_hours(self.days.known[number], runner)
                if runner.cancelled():  # a search that was cut short must not be kept
                    raise Cancelled
                self._planned.setdefault(number, day)
            return self._planned[number]

        return runner.map(plan, range(len(self.days)), "Planning each day as it is…")

    def compare(self, what_if: WhatIf, runner: Runner) -> Comparison:
        """Raises `InputError` if the change cannot be planned on one of the days."""
        self.days.check_times(what_if)
        planned, status = self.planned(runner.part(0, 0.6)), "Trying the change on each day…"
        trials = self.days.on_each(
            lambda day: planned[day].tried(what_if, runner), runner.part(0.6, 1), status
        )
        return Comparison(self.days, what_if, tuple(trials))
