"""One crew over many earlier days: how it does on them, and the crew for a target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.day import Crews, Workday
from owbp.forecast import PastDay
from owbp.planning import Pay, balance, problem_of, with_docks_needed
from owbp.runner import Runner
from owbp.service import CrewSearch, PossibleDays, TargetCrew, Volume, as_replanned, open_orders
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
        workday = with_docks_needed(past.workday(for_any_crew(settings)))
        problem = problem_of(workday)
        if problem.fits_docks(0 * problem.latest):
            return cls(workday, problem, problem.latest)
        plan = balance(workday, effort=EFFORT, place_breaks=False, cancelled=runner.cancelled)
        return cls(workday, plan.problem, plan.wave)


@dataclass(frozen=True, eq=False)
class StandingCrew:
    """The same pickers, on the shifts of `crews`, work each of these days.

    With `volumes`, each day stands for busier and quieter ones like it.
    """

    crews: Crews
    days: Sequence[PreparedDay]
    runner: Runner
    volumes: Sequence[Volume] | None = None

    @cached_property
    def search(self) -> CrewSearch:
        absence = {"absence": self.crews.settings.absence}
        workdays = [d.workday.with_settings(d.workday.settings.changed(absence)) for d in self.days]
        orders = list(map(open_orders, workdays))
        size = max(sum(len(each.zone) for each in orders), 1)
        draws = int(np.clip(MOST_DRAWS // size, FEWEST_DAYS, MOST_DAYS))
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

    def for_target(self, percent: float) -> TargetCrew:
        return self.search.for_target(self._level_crew(), percent / 100)

    def _level_crew(self) -> Ints:
        """Those who could do a mean day's work, if it were spread evenly."""
        crews, minutes = self.crews, self.search.mean_minutes
        working = crews.numbers.available.max(axis=1)
        teams = crews.numbers.cover(np.outer(minutes, working / max(working.sum(), 1e-9)))
        return crews.dealt(crews.by_shift(teams))


def pay_of(crews: Crews, pickers: Ints) -> Pay:
    """What these pickers, by zone and team, are paid."""
    crews = replace(crews, settings=crews.settings.changed({"floaters": {}}))
    no_work = np.zeros((len(crews.zones), crews.day.waves))
    no_floaters = np.zeros((*no_work.shape, len(crews.teams)), np.int64)
    return Pay(crews, no_work, rostered=False, chosen=Staff(pickers, no_floaters))
