"""A what-if judged on all its days: what it costs, who is late, and what it asks of customers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import mean
from typing import NamedTuple

import numpy as np

from owbp.advice.customers import Missed, missed_lines
from owbp.advice.days import Days
from owbp.advice.effect import Effect
from owbp.advice.reach import Reach, reach_of
from owbp.advice.short_crew import Lates, with_the_roster, with_the_same_crew
from owbp.advice.trial import Trial
from owbp.advice.what_if import WhatIf
from owbp.planning import Plan
from owbp.runner import Runner
from owbp.solver import capacity_of, cheapest_cover, evened_out


class Means(NamedTuple):
    """Per day."""

    pickers: float
    paid_hours: float
    cost: float
    late_trucks: float  # with the roster if the plan is fitted to one, or else with the crew needed


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each tuple has an entry per day."""

    days: Days
    what_if: WhatIf
    trials: tuple[Trial, ...]
    effect: Effect
    lates: tuple[Lates, ...]  # with the roster, or else with the unchanged day's crew
    reach: Reach | None  # where it has no effect
    levelled: tuple[Plan, Plan]  # the telling day without and with the change, for charts

    @property
    def has_roster(self) -> bool:
        """On every day."""
        return all(self.days.rostered)

    @property
    def picks_ahead(self) -> bool:
        """With the change."""
        return self.days.picks_ahead if self.what_if.pick_ahead is None else self.what_if.pick_ahead

    @property
    def telling_day(self) -> int:
        return _telling_day(self.trials)

    @cached_property
    def means(self) -> tuple[Means, Means]:
        """Without and with the change."""
        each_day = zip(self.days.rostered, self.lates, self.trials, strict=True)
        lates = [
            late if roster else [plan.figures.late for plan in trial[:2]]
            for roster, late, trial in each_day
        ]
        before = [trial.before for trial in self.trials]
        # At the same pay, a plan's busiest wave is a matter of luck.
        after = [trial.after if trial.matters else trial.before for trial in self.trials]
        first, second = (
            Means(
                mean(float(plan.crew) for plan in plans),
                mean(plan.paid_hours for plan in plans),
                mean(plan.pay.cost or 0.0 for plan in plans),
                mean(float(len(late[side])) for late in lates),
            )
            for side, plans in enumerate((before, after))
        )
        return first, second

    @cached_property
    def is_level(self) -> bool:
        """On each day, the work takes as many pickers however it is spread over the waves."""

        def least(plan: Plan) -> float:
            shifts = plan.workday.crews.numbers
            supply, work = shifts.available.sum(axis=0)[None], plan.work.sum(axis=1, keepdims=True)
            return shifts.cost(np.array([cheapest_cover(supply, w, shifts.price) for w in work]))

        return all(trial.before.value <= least(trial.before) + 1e-6 for trial in self.trials)

    @cached_property
    def missed(self) -> list[Missed]:
        return missed_lines(self.days.workdays, self.what_if)

    @cached_property
    def without_a_wave(self) -> list[str]:
        """The trucks that it leaves no whole wave between their cut-off and their loading."""
        labels: dict[str, None] = {}
        for trial in self.trials:
            old, new = (np.greater(*plan.workday.windows) for plan in (trial.before, trial.after))
            squeezed = np.flatnonzero(new[: len(old)] & ~old)
            labels |= dict.fromkeys(trial.before.workday.truck_labels[t] for t in squeezed)
        return list(labels)


def _telling_day(trials: Sequence[Trial]) -> int:
    """The newest of the days on which the change does most in the way that it goes on balance."""
    hours = np.array([trial.hours for trial in trials])
    return len(hours) - 1 - int((hours if hours.sum() >= 0 else -hours)[::-1].argmax())


def _levelled(plan: Plan) -> Plan:
    """As even as its crew allows. A trial stops at any plan that fits."""
    capacity = capacity_of(plan.workday.crews.numbers, plan.pay.staff)
    return Plan(plan.workday, evened_out(plan.problem, capacity, plan.wave))


def compare(days: Days, what_if: WhatIf, runner: Runner) -> Comparison:
    """Raises `InputError` if the change cannot be planned on one of the days."""
    trials = days.trials(what_if, runner.part(0, 0.7))

    def late(day: int) -> Lates:
        return (with_the_roster if days.rostered[day] else with_the_same_crew)(trials[day])

    lates = runner.part(0.7, 0.85).map(late, range(len(days)), "Looking for late trucks…")
    effect = Effect.of(trials)
    reach = None if effect.days else reach_of(days, what_if, runner.part(0.85, 1))
    shown = trials[_telling_day(trials)][:2]
    before, after = runner.part(1, 1).map(_levelled, shown, "Drawing the charts…")
    return Comparison(days, what_if, tuple(trials), effect, tuple(lates), reach, (before, after))
