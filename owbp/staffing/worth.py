"""Today's roster against the proposed one: each one's cost a year, and its trucks on time."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from owbp.clock import day_number
from owbp.day import Calendar, Crews
from owbp.planning import Pay
from owbp.runner import Runner
from owbp.solver import Ints
from owbp.staffing.next_week import DayCrew, NextWeek
from owbp.staffing.standing_crew import PreparedDay, StandingCrew, pay_of

WEEKS = 52


class Roster(NamedTuple):
    pay: Mapping[int, Pay]  # by weekday, from 0 for Monday
    hours: float  # a year
    cost: float | None
    late_trucks: float  # over the history's days
    trucks: float

    @property
    def on_time(self) -> float:
        return 1 - self.late_trucks / max(self.trucks, 1e-9)


class Worth(NamedTuple):
    week: NextWeek
    today: Roster | None  # None unless the site has a roster for each of the week's days
    proposed: Roster
    dates: list[dt.date]  # of the history's days that both were tried on
    open_days: int  # in the coming year


def worth_of(week: NextWeek, runner: Runner) -> Worth:
    """Both work the days that next week's crew was chosen on, and the odd ones among them."""
    past = {day.date.weekday(): list(day.past) for day in week.usual.days}
    first = min(day.workday.day.date or dt.date.min for days in past.values() for day in days)
    for odd in week.usual.odd:
        if odd.date >= first and (days := past.get(odd.date.weekday())):
            days.append(PreparedDay.of(odd, days[0].workday.settings, runner))
    is_open = Calendar.of(week.settings).is_open
    a_year = {
        day.date.weekday(): sum(is_open(day_number(day.date) + 7 * n) for n in range(WEEKS))
        for day in week.weekdays
    }

    def tried(day: DayCrew) -> list[tuple[Pay, float, float]]:
        """Of today's roster and the proposed one: its pay, its late trucks and all trucks."""
        standing = StandingCrew(day.crews, past[day.date.weekday()], runner)
        both = _on_the_roster(day.crews), day.found.pickers
        return [(pay_of(day.crews, n), standing.late_trucks(n), standing.trucks) for n in both]

    def roster(days: tuple[tuple[Pay, float, float], ...]) -> Roster:
        pays, late, trucks = zip(*days, strict=True)
        times, costs = list(a_year.values()), [pay.cost for pay in pays]
        cost = None if None in costs else float(np.dot(times, costs))
        hours = float(np.dot(times, [pay.hours for pay in pays]))
        return Roster(dict(zip(a_year, pays, strict=True)), hours, cost, sum(late), sum(trucks))

    found = runner.map(tried, week.weekdays, "Trying both on the history…")
    today, proposed = map(roster, zip(*found, strict=True))
    has_roster = all(day.crews.roster.any() for day in week.weekdays)
    dates = sorted(date for days in past.values() for d in days if (date := d.workday.day.date))
    return Worth(week, today if has_roster else None, proposed, dates, sum(a_year.values()))


def _on_the_roster(crews: Crews) -> Ints:
    return crews.dealt(crews.roster.astype(np.int64))
