"""Balance against the number of docks, and against a shift of every cut-off."""

from dataclasses import replace

import numpy as np

from owbp.advice.carrying_over import carried_over
from owbp.advice.luck import THOROUGH, best_of, searched_from
from owbp.advice.scenario import Scenario
from owbp.day import Workday
from owbp.planning import Plan, docks_needed
from owbp.runner import Runner

POINTS = 7
Curve = dict[int, Plan]


def dock_curve(base: Plan, runner: Runner) -> Curve:
    """From the fewest docks that do, up to as many as could ever be used."""
    workday = base.workday
    fewest, most = docks_needed(workday), int(base.baseline("release").dock_use.max())
    now = workday.settings.docks or most
    spread = fewest + (most - fewest) * np.linspace(0, 1, POINTS) ** 2  # the first ones matter most
    counts = sorted({*spread.round().astype(int).tolist(), now})
    return _curve(base, now, {n: Scenario(docks=n).apply(workday) for n in counts}, runner)


def cutoff_curve(base: Plan, runner: Runner) -> Curve:
    """By minutes, negative for earlier. No cut-off passes its departure."""
    workday, trucks = base.workday, base.workday.trucks
    step = max(workday.settings.wave_minutes, 30)

    def shifted(minutes: int) -> Workday:
        cutoff = (trucks.cutoff + 60 * minutes).clip(
            upper=trucks[["cutoff", "departure"]].max(axis=1)
        )
        return replace(
            workday, trucks=trucks.assign(cutoff=cutoff, release=cutoff.fillna(trucks.release))
        )

    shifts = [step * n for n in range(2, 2 - POINTS, -1)] if trucks.cutoff.notna().any() else []
    return _curve(base, 0, {minutes: shifted(minutes) for minutes in shifts}, runner)


def _curve(base: Plan, now: int, workdays: dict[int, Workday], runner: Runner) -> Curve:
    """Each workday relaxes the one before it, so it can always use that one's plan."""

    def solved(point: int) -> Plan:
        return base if point == now else searched_from(base, workdays[point], THOROUGH / 2, runner)

    plans = runner.map(solved, list(workdays), "Drawing the curves…")
    for at in range(1, len(plans)):
        if plans[at].rank >= plans[at - 1].rank:
            day = plans[at].workday
            plans[at] = best_of([Plan(day, carried_over(plans[at - 1], day)), plans[at]])
    return dict(sorted(zip(workdays, plans, strict=True)))
