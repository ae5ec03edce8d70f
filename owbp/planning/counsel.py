"""The ranking, the best package and the curves, against one base."""

from typing import NamedTuple

from owbp.planning.advice import Advice, Suggestion, advise
from owbp.planning.curves import Curve, cutoff_curve, dock_curve
from owbp.planning.package import best_package
from owbp.planning.plan import Plan
from owbp.planning.what_if import Runner


class Counsel(NamedTuple):
    advice: Advice
    package: Suggestion | None
    curves: dict[str, Curve]


def consult(base: Plan, runner: Runner, most_minutes: int, size: int, *, curves: bool) -> Counsel:
    advice, package = advise(base, runner.part(0, 0.55), most_minutes), None
    if size:
        advice, package = best_package(advice, size, runner.part(0.55, 0.85), most_minutes)
    if not curves:
        return Counsel(advice, package, {})
    docks = dock_curve(advice.base, runner.part(0.85, 0.93))
    cutoffs = cutoff_curve(advice.base, runner.part(0.93, 1))
    return Counsel(advice, package, {"docks": docks, "cutoff_minutes": cutoffs})
