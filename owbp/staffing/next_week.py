"""Next week's crew: the likely and the safe number of pickers, per day, zone and shift."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import cycle
from typing import NamedTuple

import numpy as np

from owbp.clock import day_number
from owbp.day import Calendar, Crews, Workday
from owbp.errors import InputError
from owbp.forecast import (
    History,
    PastDay,
    TypicalDay,
    WeekVolume,
    days_of,
    typical_day,
    week_volume,
    weekdays_of,
)
from owbp.orders import name_key
from owbp.planning import Plan, balance, docks_needed
from owbp.runner import Runner
from owbp.settings import Settings, Shift
from owbp.solver import (
    Floats,
    Ints,
    Mask,
    Shifts,
    cheapest_cover,
    fitting_work,
    interval_sums,
)
from owbp.staffing.gaps import gaps
from owbp.staffing.needs import Staffing
from owbp.staffing.trial_days import TrialDays

SAFE = 0.9  # of days
TRIAL_DAYS = 19  # a crew that is enough on 18 of them is so on 9 new ones in 10
PATTERNS = 12  # the latest days of a weekday, whose trucks and orders the trial days have
OUTSIDE = "Outside the shifts"
LAST_RESORT = 100  # times its price, so that nobody is called in for work that a shift can do


class Crew(NamedTuple):
    pickers: Ints  # zone by team
    floaters: Ints  # per team
    floating: Floats  # zone by wave: the minutes that the floaters pick

    @property
    def heads(self) -> Ints:
        """Per team."""
        return self.pickers.sum(axis=0) + self.floaters


@dataclass(frozen=True, eq=False)
class DayCrew:
    """One date. The safe crew is the likely one and some more."""

    date: dt.date
    typical: TypicalDay  # at that week's volume, with the settings that `plan` is made for
    plan: Plan  # of the typical day, for the fewest paid hours. It waits for the cut-offs.
    picks_ahead: bool  # the crews do
    called_in: tuple[int, ...]  # waves without a shift, in which some work has to be picked
    likely: Crew
    safe: Crew
    safe_lines: float
    impossible: tuple[int, ...]  # waves that are all break, in which some work has to be picked

    @cached_property
    def crews(self) -> Crews:
        return _with_extra_shifts(self.plan.workday.crews, self.called_in)

    def paid_hours(self, crew: Crew) -> float:
        return float(crew.heads @ self.crews.hours)

    def cost(self, crew: Crew) -> float | None:
        rates = self.crews.rates
        return None if rates is None else float(crew.heads @ (self.crews.hours * rates))

    def gaps(self, crew: Crew) -> tuple[str, ...]:
        """The opening hours in which none of this crew is on shift."""
        return gaps(self.crews, self.crews.by_shift(crew.heads) > 0)

    def is_enough(self, crew: Crew, day: PastDay, docks: int | None) -> bool:
        """Whether a plan is found in which this crew picks all of a real day in time."""
        workday = day.workday(_for_real_days(self.plan, docks, picks_ahead=self.picks_ahead))
        if not set(map(name_key, workday.zones)) <= set(map(name_key, self.crews.zones)):
            return False
        (problem,) = TrialDays.of([workday], self.crews.zones).problems
        capacity = self.crews.numbers.capacity(crew.pickers) + crew.floating
        return bool((fitting_work(problem, capacity) <= capacity + 1e-6).all())


@dataclass(frozen=True, eq=False)
class NextWeek:
    history: History
    monday: dt.date
    volume: WeekVolume
    usual: tuple[DayCrew, ...]  # those whose weekday has a typical day, closed or not

    @property
    def days(self) -> tuple[DayCrew, ...]:
        """Those on which the site is open."""
        return tuple(day for day in self.usual if day.date not in self.closed)

    @property
    def closed(self) -> list[dt.date]:
        is_open = Calendar.of(self.history.settings).is_open
        return [day.date for day in self.usual if not is_open(day_number(day.date))]

    @property
    def picks_ahead(self) -> bool:
        return self.usual[0].picks_ahead

    def with_settings(self, changes: dict[str, object]) -> "NextWeek":
        """With other values for settings that the crews do not depend on, such as the currency."""
        days = []
        for day in self.usual:
            workday = day.plan.workday
            plan = replace(
                day.plan, workday=workday.with_settings(workday.settings.changed(changes))
            )
            typical = replace(day.typical, settings=day.typical.settings.changed(changes))
            days.append(replace(day, plan=plan, typical=typical))
        history = self.history.under(self.history.settings.changed(changes))
        return replace(self, history=history, usual=tuple(days))


def staff_week(history: History, monday: dt.date, runner: Runner) -> NextWeek:
    """The crews of the week from this Monday, on the site's shifts or else on one for the day."""
    dates = [monday + dt.timedelta(weekday) for weekday in range(7)]
    pasts = {date: history.on_timetable(date) for date in dates}
    if not (dates := [date for date in dates if date.weekday() in weekdays_of(pasts[date])]):
        raise InputError("No working day occurs twice in the history. Add more weeks of orders.")
    volume = week_volume(pasts[dates[0]], monday)
    quiet = replace(runner, report=lambda *_: None, threads=1)
    days = runner.map(
        lambda date: _day_crew(pasts[date], date, volume, quiet),
        dates,
        "Working out next week's crew…",
    )
    return NextWeek(history, monday, volume, tuple(days))


def _for_real_days(typical: Plan, docks: int | None, *, picks_ahead: bool) -> Settings:
    return typical.workday.settings.changed({"docks": docks, "pick_ahead": picks_ahead})


def _typical_workday(history: History, date: dt.date, factor: float) -> tuple[TypicalDay, Workday]:
    """A typical day has every truck that ever ran, so it gets more docks where it must."""
    settings = history.settings.changed(
        {
            "goal": "crew",
            "method": "ils",
            "fit_to_roster": False,
            "balance_to_roster": False,
            "pick_ahead": None,  # it has no times of entry
            "time_zone": None,  # so that all days have the same waves
        }
    )
    typical = typical_day(history.under(settings), date.weekday()).times(factor)
    workday = typical.on(date).workday(settings)
    if settings.docks:
        settings = settings.changed({"docks": max(settings.docks, docks_needed(workday))})
    return replace(typical, settings=settings), workday.with_settings(settings)


def _day_crew(history: History, date: dt.date, volume: WeekVolume, runner: Runner) -> DayCrew:
    typical, workday = _typical_workday(history, date, volume.likely)
    plan = balance(workday, cancelled=runner.cancelled)
    own, past = plan.workday.crews, days_of(history, date.weekday())[::-1][:PATTERNS]
    ahead = bool(history.settings.pick_ahead and history.timed)
    as_planned = _for_real_days(plan, history.settings.docks, picks_ahead=ahead)
    real = TrialDays.of((day.workday(as_planned) for day in past), own.zones)

    outside = np.asarray(plan.pay.outside.any(axis=0)) & (not ahead)
    called_in = _called_in(real, own, outside)
    crews = _with_extra_shifts(own, called_in)
    extra = crews.shift_of >= len(own.shifts)
    teams = replace(crews.numbers, price=crews.numbers.price * np.where(extra, LAST_RESORT, 1))
    impossible = tuple(np.flatnonzero(real.beyond(teams.staffed)).tolist())
    problems, mean_lines = real.within(teams.staffed).problems, typical.lines / volume.likely

    def at_volume(factors: Sequence[float]) -> TrialDays:
        """The real days in turn, each brought to one of these multiples of the mean lines."""
        return TrialDays(
            tuple(
                replace(problem, work=problem.work * (factor * mean_lines / day.lines))
                for factor, problem, day in zip(factors, cycle(problems), cycle(past))
            )
        )

    likely = _crew_of(plan, crews, called_in)
    if ahead:  # a typical day has no times of entry, so only real days can tell
        nobody = Crew(0 * likely.pickers, 0 * likely.floaters, 0 * likely.floating)
        days = at_volume([volume.likely] * len(past))
        likely = _topped_up(nobody, teams, days, (len(days) + 1) // 2, runner)
    days = at_volume([volume.at(n / (TRIAL_DAYS + 1)) for n in range(TRIAL_DAYS, 0, -1)])
    safe = _topped_up(likely, teams, days, days.days_for(SAFE), runner)
    safe_lines = mean_lines * volume.at(SAFE)
    return DayCrew(date, typical, plan, ahead, called_in, likely, safe, safe_lines, impossible)


def _called_in(days: TrialDays, crews: Crews, known: Mask) -> tuple[int, ...]:
    """The `known` waves, and the others without a shift that these days' work cannot avoid."""
    waves = known.copy()
    while (more := days.beyond(crews.numbers.staffed | waves) & ~crews.attended).any():
        waves |= more
    return tuple(np.flatnonzero(waves).tolist())


def _with_extra_shifts(crews: Crews, waves: Sequence[int]) -> Crews:
    """With a shift for each of these waves. As in a plan, it is paid at the highest rate."""
    clocks, rate = crews.day.edge_clocks, None if crews.rates is None else crews.rates.max()
    extra = (
        Shift(name=OUTSIDE, start=clocks[wave], end=clocks[wave + 1], hourly_cost=rate)
        for wave in waves
    )
    return replace(crews, shifts=(*crews.shifts, *extra))


def _crew_of(plan: Plan, crews: Crews, called_in: Sequence[int]) -> Crew:
    """The plan's pickers, on the teams of `crews`, which has the plan's own first."""
    own, staff = plan.workday.crews, plan.pay.staff
    more = len(crews.teams) - len(own.teams)
    pickers = np.pad(staff.pickers, ((0, 0), (0, more)))
    for shift, wave in enumerate(called_in, len(own.shifts)):
        pickers[:, np.argmax(crews.shift_of == shift)] = plan.pay.outside[:, wave]
    floating = Staffing(plan).capacity - own.numbers.capacity(staff.pickers)
    return Crew(pickers, np.pad(staff.floating, (0, more)), floating)


def _topped_up(crew: Crew, teams: Shifts, days: TrialDays, wanted: int, runner: Runner) -> Crew:
    """With the cheapest further pickers who make it enough on `wanted` of the days."""
    first, last = np.triu_indices(len(teams.minutes))
    supply, there = interval_sums(teams.available), teams.capacity(crew.pickers) + crew.floating
    lacking = days.demand_of_easiest(wanted)[:, first, last] - interval_sums(there.T).T
    more = np.array(
        [
            cheapest_cover(supply[short], zone[short], teams.price)
            for zone, short in zip(lacking, (lacking > 1e-6) & supply.any(axis=1), strict=True)
        ]
    )
    pickers, _ = days.made_to_fit(teams, crew.pickers + more, wanted, runner, crew.floating)
    return crew._replace(pickers=pickers)
