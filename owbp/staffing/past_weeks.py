"""How next week's crew would have done in weeks that have passed."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from owbp.forecast import History, weekdays_of
from owbp.runner import Runner
from owbp.staffing.next_week import Wishes, staff_week, usual_week
from owbp.staffing.standing_crew import PreparedDay, StandingCrew

FEWEST_WEEKS = 3  # to learn from, before a week is tried


class TriedDay(NamedTuple):
    """A real day, against the crew that was worked out before its week began."""

    date: dt.date
    lines: float
    expected_lines: float
    paid_hours: float
    trucks: float
    late_trucks: float  # at a pace that varies


def weeks_to_try(history: History) -> list[dt.date]:
    """The Mondays of those that have enough weeks before them."""
    mondays = sorted({day.date - dt.timedelta(day.date.weekday()) for day in history.counted})
    return [monday for monday in mondays[FEWEST_WEEKS:] if weekdays_of(history.before(monday))]


def try_weeks(
    history: History, mondays: Sequence[dt.date], wishes: Wishes, runner: Runner
) -> list[TriedDay]:
    """Work out each week's crews from the days before it, and let them work its real days."""
    real, tried = {day.date: day for day in history.on_timetable(None).counted}, []
    for number, monday in enumerate(mondays):
        part = runner.part(number / len(mondays), (number + 1) / len(mondays))
        usual = usual_week(history.before(monday), monday, part.part(0, 0.5))
        week = staff_week(usual, history.settings, wishes, part.part(0.5, 1))
        settings = history.settings.changed({"pick_ahead": usual.picks_ahead})
        for day in (day for day in week.days if day.date in real):
            prepared = PreparedDay.of(real[day.date], settings, runner)
            standing = StandingCrew(day.crews, [prepared], runner)
            trucks, late = standing.trucks, standing.late_trucks(day.found.pickers)
            lines = real[day.date].lines, day.typical.lines
            tried.append(TriedDay(day.date, *lines, day.pay.hours, trucks, late))
    return tried
