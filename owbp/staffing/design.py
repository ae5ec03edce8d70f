"""Shifts and crews that are enough on a chosen share of the history's days."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.clock import WEEKDAYS
from owbp.day import Crews, Day, Workday, coming_date
from owbp.errors import InputError
from owbp.forecast import History
from owbp.orders import name_key, natural
from owbp.runner import Cancelled, Runner
from owbp.settings import Settings, Shift
from owbp.solver import Floats, Ints, Mask, cheapest_shifts
from owbp.staffing.candidates import candidates
from owbp.staffing.gaps import attendance, gaps
from owbp.staffing.trial_days import TrialDays
from owbp.staffing.weekly_shifts import with_weekdays
from owbp.words import count

MOST_DAYS = 52
SECONDS = 15.0  # for choosing the shifts, unless there is a time limit


@dataclass(frozen=True, eq=False)
class ProposedShifts:
    shifts: tuple[Shift, ...]  # each with its pickers
    paid_hours: float
    lower_bound: float  # for the days that it was made for, had their order sets been divisible
    enough_on: int  # of the days: those whose order sets were really fitted to these crews
    days: int
    weekday: int | None
    gaps: tuple[str, ...] = ()  # the opening hours without anyone on shift, like `15:00–16:00`

    def adopted(self, settings: Settings) -> Settings:
        """For one weekday, the other days keep their shifts."""
        shifts: Sequence[Shift] = self.shifts
        if self.weekday is not None:
            shifts = with_weekdays(settings.shifts, {self.weekday: shifts})
        return settings.changed({"shifts": shifts, "goal": "crew"})


@dataclass(frozen=True, eq=False)
class ShiftDesign:
    """For one weekday, or with None for all days alike."""

    history: History
    weekday: int | None

    @cached_property
    def workdays(self) -> list[Workday]:
        history = self.history.on_timetable(coming_date(self.history.settings))
        days = [d for d in history.counted if self.weekday in (None, d.date.weekday())]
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
    def days(self) -> TrialDays:
        return TrialDays.of(self.workdays, self.zones)

    @cached_property
    def crews(self) -> Crews:
        """With every shift that the rules allow."""
        settings = self.workdays[0].settings.changed({"floaters": {}})
        day = Day.of(None, settings)
        return Crews(day, settings, self.zones, candidates(day, settings))

    @cached_property
    def attends(self) -> Mask:
        """A row per wave in which someone must be on shift, with the shifts that are there."""
        table = attendance(self.crews)
        return table[:0] if self.crews.settings.shift_rules.allow_gaps else table

    def propose(self, share: float, runner: Runner) -> ProposedShifts:
        wanted, rules = self.days.days_for(share), self.crews.settings.shift_rules
        demand = self.days.demand_of_easiest(wanted)
        runner.report(0.1, "Choosing the shifts…")
        cover = cheapest_shifts(
            self.crews.numbers,
            self.crews.shift_of,
            demand,
            self.attends,
            rules.most_shifts,
            runner.time_limit or SECONDS,
            runner.cancelled,
        )
        if runner.cancelled():
            raise Cancelled
        if cover is None:
            raise InputError(self._why_not(demand))
        pickers, enough = self._made_to_fit(cover.pickers, wanted, runner.part(0.5, 1))
        hours = float((pickers @ self.crews.hours).sum())
        bound = min(cover.lower_bound, hours)
        empty = gaps(self.crews, self._manned(pickers))
        return ProposedShifts(
            self._shifts(pickers), hours, bound, enough, len(self.days), self.weekday, empty
        )

    def _manned(self, pickers: Ints) -> Mask:
        """Per shift: it has anyone."""
        return np.asarray(self.crews.by_shift(pickers).any(axis=0))

    def _made_to_fit(self, pickers: Ints, wanted: int, runner: Runner) -> tuple[Ints, int]:
        """Pickers are added only to the shifts that have some."""
        numbers, crew = self.crews.numbers, pickers.copy()
        used = self._manned(pickers)[self.crews.shift_of]
        teams = replace(numbers, available=numbers.available[:, used], price=numbers.price[used])
        crew[:, used], enough = self.days.made_to_fit(
            teams, pickers[:, used], wanted, runner, shift_of=self.crews.shift_of[used]
        )
        return crew, enough

    def _shifts(self, pickers: Ints) -> tuple[Shift, ...]:
        weekdays = () if self.weekday is None else (WEEKDAYS[self.weekday],)
        return tuple(
            shift.model_copy(update={"weekdays": weekdays})
            for shift in self.crews.with_roster(self.crews.by_shift(pickers))
            if any(shift.pickers.values())
        )

    def _why_not(self, demand: Floats) -> str:
        day, rules = self.crews.day, self.crews.settings.shift_rules
        forced = demand.max(axis=0).diagonal() > 0
        if (stuck := np.flatnonzero(forced & ~self.crews.numbers.staffed)).size:
            return (
                f"Some work can only be picked during {day.span(int(stuck[0]))}, when the breaks"
                " let"
                " nobody pick. Shorten that break, or let it be staggered."
            )
        shifts = (
            f"{count(rules.most_shifts, 'different shift')} of at most"
            f" {rules.longest_hours:g} hours"
        )
        remedy = "Allow more different shifts, or a longer longest shift"
        if rules.allow_gaps:
            return f"The work cannot be covered by {shifts}. {remedy}."
        return (
            f"The opening hours ({day.span(0, day.waves - 1)}) and their work cannot be covered by"
            f" {shifts}. {remedy}, or allow gaps in which nobody is on shift."
        )
