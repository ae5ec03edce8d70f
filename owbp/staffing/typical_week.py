"""The typical days of a week, each planned for that day's crew."""

from dataclasses import replace
from typing import NamedTuple

from owbp.day import Workday, with_shifts
from owbp.forecast import TypicalDay
from owbp.planning import Plan, balance, docks_needed
from owbp.runner import Runner
from owbp.staffing.next_week import DayCrew, NextWeek


class TypicalPlan(NamedTuple):
    typical: TypicalDay  # with the settings that the plan is made under
    plan: Plan


def typical_plans(week: NextWeek, runner: Runner) -> list[TypicalPlan]:
    def planned(day: DayCrew) -> TypicalPlan:
        workday = _workday(week, day)
        typical = replace(day.typical, settings=workday.settings)
        return TypicalPlan(typical, balance(workday, cancelled=runner.cancelled))

    return runner.map(planned, week.weekdays, "Planning the typical days…")


def _workday(week: NextWeek, day: DayCrew) -> Workday:
    """A typical day has every truck that ever ran, so it gets more docks where it must."""
    settings = week.settings.changed(
        {
            "shifts": with_shifts(day.crews.day, week.settings, day.crews.with_roster(day.heads)),
            "fit_to_roster": True,
            "method": "ils",
            "pick_ahead": week.usual.picks_ahead or None,
            "time_zone": None,  # so that all days have the same waves
        }
    )
    workday = day.typical.on(day.date).workday(settings)
    if settings.docks:
        settings = settings.changed({"docks": max(settings.docks, docks_needed(workday))})
    return workday.with_settings(settings)
