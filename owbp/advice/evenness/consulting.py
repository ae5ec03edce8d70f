"""Advice for a more even day: the ranking, the best package and the curves, against one base."""

from typing import NamedTuple

from owbp.advice.evenness.curves import Curve, cutoff_curve, dock_curve
from owbp.advice.evenness.package import best_package
from owbp.advice.evenness.ranking import Ranking, Suggestion, rank_changes
from owbp.day import as_a_known_day
from owbp.planning import Plan, balance
from owbp.runner import Runner


class Advice(NamedTuple):
    ranking: Ranking
    package: Suggestion | None
    curves: dict[str, Curve]


def consult(base: Plan, runner: Runner, most_minutes: int, size: int, *, curves: bool) -> Advice:
    strategy = base.workday.strategy
    if strategy.cuts_visits or strategy.target or base.workday.first_open or base.goal == "crew":
        day = as_a_known_day(base.workday)
        day = day.with_settings(day.settings.changed({"goal": "range", "on_time": None}))
        base = balance(day, threads=runner.threads, cancelled=runner.cancelled)
    ranking, package = rank_changes(base, runner.part(0, 0.55), most_minutes), None
    if size:
        ranking, package = best_package(ranking, size, runner.part(0.55, 0.85), most_minutes)
    if not curves:
        return Advice(ranking, package, {})
    docks = dock_curve(ranking.base, runner.part(0.85, 0.93))
    cutoffs = cutoff_curve(ranking.base, runner.part(0.93, 1))
    return Advice(ranking, package, {"docks": docks, "cutoff_minutes": cutoffs})
