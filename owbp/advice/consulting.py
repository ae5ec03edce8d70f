"""Advice for a more even day: the ranking, the best package and the curves, against one base."""

from typing import NamedTuple

from owbp.advice.curves import Curve, cutoff_curve, dock_curve
from owbp.advice.days import JudgedDays
from owbp.advice.luck import THOROUGH, best_of, is_a_gain, searched_from
from owbp.advice.package import best_package, rank
from owbp.advice.planned_day import PlannedDay
from owbp.advice.ranking import Adviser, Suggestion
from owbp.day import as_a_known_day, coming_date
from owbp.planning import Plan, balance
from owbp.runner import Runner


class Advice(NamedTuple):
    base: Plan
    suggestions: list[Suggestion]
    package: Suggestion | None
    curves: dict[str, Curve]


def consult(base: Plan, runner: Runner, most_minutes: int, size: int, *, curves: bool) -> Advice:
    """`size` is the most changes in the package."""
    strategy = base.workday.strategy
    if strategy.cuts_visits or strategy.target or base.workday.first_open or base.goal == "crew":
        day = as_a_known_day(base.workday)
        day = day.with_settings(day.settings.changed({"goal": "range", "on_time": None}))
        base = balance(day, threads=runner.threads, cancelled=runner.cancelled)
    base = best_of([base, searched_from(base, base.workday, THOROUGH, runner)])
    day, settings = base.workday, base.workday.settings
    (known,) = JudgedDays((day,), settings, day.timetable, coming_date(settings)).known
    adviser = Adviser([PlannedDay(known, day, base)], settings)
    singles = adviser.ranked(runner.part(0, 0.55), most_minutes)
    packages = best_package(adviser, singles, size, runner.part(0.55, 0.85), most_minutes)

    base = best_of([base, *(each.trials[0].before for each in [*singles, *packages])])
    singles, packages = (
        sorted((each for each in found if is_a_gain(base, each.trials[0].after)), key=rank)
        for found in (singles, packages)
    )
    package = min([*packages, *singles], key=rank, default=None) if size else None
    if not curves:
        return Advice(base, singles, package, {})
    docks = dock_curve(base, runner.part(0.85, 0.93))
    cutoffs = cutoff_curve(base, runner.part(0.93, 1))
    return Advice(base, singles, package, {"docks": docks, "cutoff_minutes": cutoffs})
