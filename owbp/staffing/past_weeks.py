"""How next week's crew would have done in weeks that have passed."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from owbp.forecast import History, weekdays_of
from owbp.runner import Runner
from owbp.staffing.next_week import staff_week

FEWEST_WEEKS = 3  # to learn from, before a week is tried


class TriedDay(NamedTuple):
    """A real day, against the crews that were worked out before its week began."""

    date: dt.date
    lines: float
    expected_lines: float
    likely_hours: float
    safe_hours: float
    likely_was_enough: bool
    safe_was_enough: bool


def weeks_to_try(history: History) -> list[dt.date]:
    """The Mondays of those that have enough weeks before them."""
    mondays = sorted({day.date - dt.timedelta(day.date.weekday()) for day in history.counted})
    return [monday for monday in mondays[FEWEST_WEEKS:] if weekdays_of(history.before(monday))]


def try_weeks(history: History, mondays: Sequence[dt.date], runner: Runner) -> list[TriedDay]:
    """Work out each week's crews from the days before it, and hold its real days against them."""
    real, tried = {day.date: day for day in history.on_timetable(None).counted}, []
    docks = history.settings.docks
    for number, monday in enumerate(mondays):
        part = runner.part(number / len(mondays), (number + 1) / len(mondays))
        tried += [
            TriedDay(
                day.date,
                real[day.date].lines,
                day.typical.lines,
                day.paid_hours(day.likely),
                day.paid_hours(day.safe),
                (likely := day.is_enough(day.likely, real[day.date], docks)),
                likely or day.is_enough(day.safe, real[day.date], docks),
            )
            for day in staff_week(history.before(monday), monday, part).days
            if day.date in real
        ]
    return tried
