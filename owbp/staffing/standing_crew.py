"""One crew over many earlier days: how it does on them, and the crew for a target."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.day import Crews, Workday
from owbp.forecast import PastDay
from owbp.planning import Pay, balance, problem_of, with_docks_needed
from owbp.runner import Runner
from owbp.service import (
    CrewSearch,
    PossibleDays,
    TargetCrew,
    VolumeScale,
    as_replanned,
    open_orders,
)
from owbp.settings import Settings
from owbp.solver import Ints, Problem, Staff

EFFORT = 0.03  # of a search that only has to share out the docks
MOST_DRAWS = 1_500_000  # for all the days of one crew: drawn days times orders
FEWEST_DAYS, MOST_DAYS = 12, 100  # that are drawn of each


def for_any_crew(settings: Settings) -> Settings:
    """Without all that is about who works. Without a time zone, all days have the same waves."""
    usual = ("shifts", "floaters", "on_time", "absence", "hourly_cost", "method", "time_zone")
    changes = {name: getattr(Settings(), name) for name in usual}
    return settings.changed(
        changes | {"goal": "peak", "fit_to_roster": False, "balance_to_roster": False}
    )


class PreparedDay(NamedTuple):
    """An earlier day, with a level plan that says when each truck has a dock."""

    workday: Workday
    problem: Problem
    wave: Ints

    @classmethod
    def of(cls, past: PastDay, settings: Settings, runner: Runner) -> "PreparedDay":
        """A day that had more trucks due than docks gets the docks it had."""
        return cls.levelled(with_docks_needed(past.workday(for_any_crew(settings))), runner)

    @classmethod
    def levelled(cls, workday: Workday, runner: Runner) -> "PreparedDay":
        """Of a day whose settings are `for_any_crew`."""
        problem = problem_of(workday)
        if problem.fits_docks(0 * problem.latest):
            return cls(workday, problem, problem.latest)
        plan = balance(workday, effort=EFFORT, place_breaks=False, cancelled=runner.cancelled)
        return cls(workday, plan.problem, plan.wave)


def draws_for(orders: int) -> int:
    """How often each day is drawn, if all the days of one crew have so many orders."""
    return int(np.clip(MOST_DRAWS // max(orders, 1), FEWEST_DAYS, MOST_DAYS))


def crew_for_target(search: CrewSearch, percent: float) -> TargetCrew:
    """The search starts from those who could do a mean day's work, if it were spread evenly."""
    crews, working = search.crews, search.crews.numbers.available.max(axis=1)
    level = crews.numbers.cover(np.outer(search.mean_minutes, working / max(working.sum(), 1e-9)))
    return search.for_target(crews.dealt(crews.by_shift(level)), percent / 100)


@dataclass(frozen=True, eq=False)
class StandingCrew:
    """The same pickers, on the shifts of `crews`, work each of these days.

    With `volumes`, each day stands for busier and quieter ones like it.
    """

    crews: Crews
    days: Sequence[PreparedDay]
    runner: Runner
    volumes: Sequence[VolumeScale] | None = None

    @cached_property
    def search(self) -> CrewSearch:
        absence = {"absence": self.crews.settings.absence}
        workdays = [d.workday.with_settings(d.workday.settings.changed(absence)) for d in self.days]
        orders = list(map(open_orders, workdays))
        draws = draws_for(sum(len(each.zone) for each in orders))
        days = [
            PossibleDays.drawn(
                workday,
                own,
                as_replanned(workday, own, day.problem, day.wave),
                volume=self.volumes[number] if self.volumes else None,
                days=draws,
                seed=number,
                among=len(orders),
            )
            for number, (day, workday, own) in enumerate(
                zip(self.days, workdays, orders, strict=True)
            )
        ]
        return CrewSearch(days, self.crews, cancelled=self.runner.cancelled)

    @property
    def trucks(self) -> float:
        """Of all the days."""
        return self.search.trucks / len(self.search.days[0].minutes)

    def late_trucks(self, pickers: Ints) -> float:
        """Of all the days, with these pickers by zone and team."""
        return (1 - self.search.on_time(pickers)) * self.trucks


def pay_of(crews: Crews, pickers: Ints) -> Pay:
    """What these pickers, by zone and team, are paid. The `crews` have no floaters."""
    no_work = np.zeros((len(crews.zones), crews.day.waves))
    no_floaters = np.zeros((*no_work.shape, len(crews.teams)), np.int64)
    return Pay(crews, no_work, rostered=False, chosen=Staff(pickers, no_floaters))
