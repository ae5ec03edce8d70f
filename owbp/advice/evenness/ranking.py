"""The cut-offs, departures and docks worth negotiating, ranked by their gain.

Bounds screen out changes that cannot help, short searches rank the rest, and the best are
confirmed against the base by `fairly`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from owbp.advice.evenness.fair_search import fairly, solve_from
from owbp.advice.requests import MOST_MINUTES, NEARLY_AS_GOOD, SUGGESTIONS, Change, ladders
from owbp.advice.scenario import Move, Scenario
from owbp.day import Workday
from owbp.planning import Plan, quick_bound
from owbp.runner import Runner

QUICK_EFFORT = 0.01
QUICK_SOLVES = 120
NOISE = 0.005  # of the base's value: a gain that no bound proves must be larger


def scenario_of(workday: Workday, changes: Sequence[Change]) -> Scenario:
    moves = tuple(
        Move.checked({"trucks": [workday.truck_labels[c.truck]], c.kind: c.amount})
        for c in changes
        if c.truck is not None
    )
    extra = sum(change.amount for change in changes if change.kind == "docks")
    return Scenario(moves=moves, docks=(workday.settings.docks or 0) + extra if extra else None)


def changed(workday: Workday, *changes: Change) -> Workday:
    """It shares its order sets and their rows, since hundreds of these are made."""
    scenario = scenario_of(workday, changes)
    settings = workday.settings.changed({"docks": scenario.docks}) if scenario.docks else None
    return replace(
        workday, trucks=scenario.moved_trucks(workday), settings=settings or workday.settings
    )


@dataclass(frozen=True, eq=False)
class Suggestion:
    changes: tuple[Change, ...]
    plan: Plan


@dataclass(frozen=True, eq=False)
class Ranking:
    base: Plan
    suggestions: tuple[Suggestion, ...]
    considered: int
    solved: int


def is_real_gain(base: Plan, plan: Plan) -> bool:
    """Below the base's bound it is proved. Above that, it must stand out from the noise."""
    gain = base.value - plan.value
    return plan.value < base.lower_bound - 1e-6 or gain > max(NOISE * base.value, 1.0)


def rank_changes(base: Plan, runner: Runner, most_minutes: int = MOST_MINUTES) -> Ranking:
    workday, every = base.workday, ladders(base.workday, most_minutes)
    work = np.bincount(base.problem.truck, base.problem.work)

    def screened(ladder: list[Change]) -> list[tuple[float, Change]]:
        """The requests whose bound leaves room for a gain. Less never helps where more does not."""
        hopeful = []
        for change in reversed(ladder):
            bound = quick_bound(changed(workday, change))
            if bound < base.value - 1e-6:
                hopeful.append((bound, change))
            elif change.kind != "departure" or not workday.settings.docks:
                break  # but a later departure also holds its dock for longer
        return hopeful

    def promise(entry: tuple[float, Change]) -> tuple[bool, float, float]:
        bound, change = entry
        return change.kind != "docks", round(bound, 3), -work[change.truck or 0]

    # Bounds hold the GIL, so a second thread would only slow them down.
    bounds = replace(runner, threads=1).part(0, 0.3).map(screened, every, "Screening every truck…")
    ranked = sorted((entry for ladder in bounds for entry in ladder), key=promise)
    hopeful = [change for _, change in ranked[:QUICK_SOLVES]]
    quick = runner.part(0.3, 0.6).map(
        lambda change: solve_from(base, changed(workday, change), runner, QUICK_EFFORT),
        hopeful,
        "Trying the promising changes…",
    )
    finalists = _smallest_requests(
        base, [Suggestion((c,), p) for c, p in zip(hopeful, quick, strict=True)]
    )
    base, confirmed = confirm(base, finalists[: SUGGESTIONS + 2], runner.part(0.6, 1))
    return Ranking(base, tuple(confirmed[:SUGGESTIONS]), sum(map(len, every)), len(hopeful))


def _smallest_requests(base: Plan, tried: list[Suggestion]) -> list[Suggestion]:
    """Per truck and kind, the least that gets nearly all of the gain; the best first."""
    by_truck: dict[tuple[str, int | None], list[Suggestion]] = {}
    for suggestion in tried:
        by_truck.setdefault(suggestion.changes[0][:2], []).append(suggestion)
    chosen = []
    for options in by_truck.values():
        enough = NEARLY_AS_GOOD * max(base.value - option.plan.value for option in options)
        good = [option for option in options if base.value - option.plan.value >= enough]
        chosen.append(min(good or options, key=request_size))
    return sorted(chosen, key=rank)


def request_size(suggestion: Suggestion) -> tuple[int, int]:
    return len(suggestion.changes), sum(abs(change.amount) for change in suggestion.changes)


def rank(suggestion: Suggestion) -> tuple[float, tuple[int, int]]:
    return round(suggestion.plan.value, 6), request_size(suggestion)


def confirm(
    base: Plan, suggestions: Sequence[Suggestion], runner: Runner
) -> tuple[Plan, list[Suggestion]]:
    """Solve in full, and keep what really gains, best first."""
    starts = [suggestion.plan for suggestion in suggestions]
    base, plans = fairly(base, [plan.workday for plan in starts], runner, starts)
    solved = (Suggestion(s.changes, plan) for s, plan in zip(suggestions, plans, strict=True))
    return base, sorted((s for s in solved if is_real_gain(base, s.plan)), key=rank)
