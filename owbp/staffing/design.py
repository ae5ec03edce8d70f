"""Shifts and crews that are enough on a chosen share of the history's days."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import name_key, natural
from owbp.planning import Crews, Day, Lots, Workday, docks_needed, problem_of
from owbp.runner import Cancelled, Runner
from owbp.settings import Settings, Shift
from owbp.solver import (
    Floats,
    Ints,
    Problem,
    cheapest_cover,
    cheapest_shifts,
    fitting_work,
    unavoidable_work,
)
from owbp.staffing.candidates import candidates
from owbp.words import count

MOST_DAYS = 52
SECONDS = 15.0  # for choosing the shifts, unless there is a time limit
UNFORESEEN = 1.08  # picking ahead hour by hour takes this much more than with the day known


@dataclass(frozen=True, eq=False)
class ProposedShifts:
    shifts: tuple[Shift, ...]  # each with its pickers
    paid_hours: float
    lower_bound: float  # for the days that it was made for, had their order sets been divisible
    enough_on: int  # of the days: those whose order sets were really fitted to these crews
    days: int
    weekday: int | None

    def adopted(self, settings: Settings) -> Settings:
        """For one weekday, the other days keep their shifts."""
        kept = []
        if self.weekday is not None:
            for shift in settings.shifts:
                others = tuple(day for day in shift.weekdays if day != WEEKDAYS[self.weekday])
                if others or not shift.weekdays:
                    kept.append(shift.model_copy(update={"weekdays": others}))
        return settings.changed({"shifts": [*kept, *self.shifts], "goal": "crew"})


@dataclass(frozen=True, eq=False)
class ShiftDesign:
    """For one weekday, or with None for all days alike."""

    history: History
    weekday: int | None

    @cached_property
    def workdays(self) -> list[Workday]:
        days = [d for d in self.history.counted if self.weekday in (None, d.date.weekday())]
        if not days:
            which = "whole day" if self.weekday is None else WEEKDAYS[self.weekday]
            raise InputError(f"The history has no {which}. Add more weeks of orders.")
        settings = self.history.settings.changed({"time_zone": None})  # so all have the same waves
        return [day.workday(settings) for day in days[-MOST_DAYS:]]

    @cached_property
    def zones(self) -> tuple[str, ...]:
        spelling = {name_key(zone): zone for workday in self.workdays for zone in workday.zones}
        return tuple(sorted(spelling.values(), key=natural))

    @cached_property
    def problems(self) -> list[Problem]:
        """With the same zones. A day that had more trucks due than docks gets the docks it had."""
        position, problems = {name_key(zone): at for at, zone in enumerate(self.zones)}, []
        for workday in self.workdays:
            problem = Lots(workday).problem if workday.strategy.picks_ahead else problem_of(workday)
            problems.append(
                replace(
                    problem,
                    zone=np.array([position[name_key(zone)] for zone in workday.zones])[
                        problem.zone
                    ],
                    work=problem.work * (UNFORESEEN if workday.strategy.picks_ahead else 1),
                    fixed_load=np.zeros((len(self.zones), problem.slots)),
                    docks=max(problem.docks, docks_needed(workday)),
                )
            )
        return problems

    @cached_property
    def crews(self) -> Crews:
        """With every shift that the rules allow."""
        settings = self.workdays[0].settings.changed({"floaters": {}})
        day = Day.of(None, settings)
        return Crews(day, settings, self.zones, candidates(day, settings))

    @cached_property
    def demands(self) -> Floats:
        """By day, zone, first and last wave."""
        return np.array([unavoidable_work(problem) for problem in self.problems])

    def days_for(self, share: float) -> int:
        """A crew that was enough on k of n days is enough on a new one k times in n + 1."""
        return min(max(math.ceil(share * (len(self.problems) + 1) - 1e-9), 1), len(self.problems))

    def steps(self, shares: Sequence[float], runner: Runner) -> dict[float, ProposedShifts]:
        """A proposal per share. None is dearer than one that is safer."""
        sizes = {self.days_for(share): share for share in shares}
        quiet = replace(runner, report=lambda *_: None, threads=1)
        assert self.demands.size  # computed once, before the threads start
        found = runner.map(
            lambda share: self.propose(share, quiet), [*sizes.values()], "Choosing the shifts…"
        )
        return {
            share: min(
                (
                    each
                    for size, each in zip(sizes, found, strict=True)
                    if size >= self.days_for(share)
                ),
                key=lambda each: (each.paid_hours, -each.enough_on),
            )
            for share in shares
        }

    def propose(self, share: float, runner: Runner) -> ProposedShifts:
        wanted, rules = self.days_for(share), self.crews.settings.shift_rules
        chosen = self._easiest(wanted)
        runner.report(0.1, "Choosing the shifts…")
        cover = cheapest_shifts(
            self.crews.numbers,
            self.crews.shift_of,
            self.demands[chosen].max(axis=0),
            rules.most_shifts,
            runner.time_limit or SECONDS,
            runner.cancelled,
        )
        if runner.cancelled():
            raise Cancelled
        if cover is None:
            raise InputError(self._why_not(chosen))
        pickers, enough = self._made_to_fit(cover.pickers, wanted, runner.part(0.5, 1))
        hours = float((pickers @ self.crews.hours).sum())
        bound = min(cover.lower_bound, hours)
        return ProposedShifts(
            self._shifts(pickers), hours, bound, enough, len(self.problems), self.weekday
        )

    def _easiest(self, wanted: int) -> list[int]:
        """One by one, leave out the day without which the others ask least."""
        first, last = np.triu_indices(self.crews.day.waves)
        asks = self.demands[:, :, first, last] / (last - first + 1)
        kept = list(range(len(asks)))
        while len(kept) > wanted:
            second, highest = np.sort(asks[kept], axis=0)[-2:]
            relief = ((asks[kept] == highest) * (highest - second)).sum(axis=(1, 2))
            del kept[np.lexsort((asks[kept].sum(axis=(1, 2)), relief))[-1]]
        return kept

    def _made_to_fit(self, pickers: Ints, wanted: int, runner: Runner) -> tuple[Ints, int]:
        """Whole order sets may need more than their minutes. Add the least that makes one more day
        fit until enough do, and then take back what the later additions have made needless.
        """
        numbers, used = self.crews.numbers, self.crews.by_shift(pickers).sum(axis=0) > 0
        teams = np.flatnonzero(used[self.crews.shift_of])
        supply, price = numbers.available[:, teams], numbers.price[teams]
        served, work = (
            supply.any(axis=1),
            dict.fromkeys(range(len(self.problems)), np.array(np.inf)),
        )

        def shortfalls(crew: Ints) -> list[Floats]:
            """Of each day that does not fit, by zone and wave."""
            capacity = numbers.capacity(crew)
            unsure = [day for day in work if (work[day] > capacity + 1e-6).any()]
            fit = partial(fitting_work, capacity=capacity)
            found = runner.map(
                fit, [self.problems[day] for day in unsure], "Trying them on each day…"
            )
            work.update(zip(unsure, found, strict=True))
            return [each - capacity for each in found if (each > capacity + 1e-6).any()]

        crew, may_fail = pickers.copy(), len(self.problems) - wanted
        while len(failed := shortfalls(crew)) > may_fail:
            extras = [
                np.array([cheapest_cover(supply[served], zone[served], price) for zone in short])
                for short in failed
                if (short[:, ~served] <= 1e-6).all()
            ]
            if not extras:
                break
            crew[:, teams] += min(extras, key=lambda more: (more @ price).sum())
        for zone, team in np.argwhere(crew > pickers):
            fewer = crew.copy()
            fewer[zone, team] -= 1
            if len(still := shortfalls(fewer)) <= max(may_fail, len(failed)):
                crew, failed = fewer, still
        return crew, len(self.problems) - len(failed)

    def _shifts(self, pickers: Ints) -> tuple[Shift, ...]:
        weekdays = () if self.weekday is None else (WEEKDAYS[self.weekday],)
        return tuple(
            shift.model_copy(
                update={
                    "pickers": dict(zip(self.zones, crew.tolist(), strict=True)),
                    "weekdays": weekdays,
                }
            )
            for shift, crew in zip(self.crews.shifts, self.crews.by_shift(pickers).T, strict=True)
            if crew.any()
        )

    def _why_not(self, chosen: Sequence[int]) -> str:
        day, rules = self.crews.day, self.crews.settings.shift_rules
        forced = self.demands[list(chosen)].max(axis=(0, 1)).diagonal() > 0
        if (stuck := np.flatnonzero(forced & ~self.crews.numbers.staffed)).size:
            return (
                f"Some work can only be picked during {day.span(int(stuck[0]))}, when the breaks"
                " let"
                " nobody pick. Shorten that break, or let it be staggered."
            )
        return (
            f"The work cannot be covered by {count(rules.most_shifts, 'different shift')} of at"
            " most"
            f" {rules.longest_hours:g} hours. Allow more different shifts, or a longer longest"
            " shift."
        )
