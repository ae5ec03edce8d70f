"""The best package of a few changes.

Gains do not add up, and with two equal peaks no single change gains anything. So a beam search
keeps the packages with the best value, and also those that flatten the day most.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from owbp.advice.evenness.fair_search import solve_from
from owbp.advice.evenness.ranking import (
    QUICK_EFFORT,
    Ranking,
    Suggestion,
    changed,
    confirm,
    is_real_gain,
    rank,
)
from owbp.advice.requests import MOST_MINUTES, NEARLY_AS_GOOD, Change, ladders
from owbp.planning import Plan, dock_error
from owbp.runner import Runner

BEAM = 2  # of each of the two kinds
BRANCHES = 8


def best_package(
    ranking: Ranking, size: int, runner: Runner, most_minutes: int = MOST_MINUTES
) -> tuple[Ranking, Suggestion | None]:
    """Also the ranking, since its base may have improved. A package has one change a truck."""
    base = ranking.base
    options, singles = ladders(base.workday, most_minutes), ranking.suggestions

    def tried(changes: tuple[Change, ...], start: Plan) -> Suggestion | None:
        workday = changed(base.workday, *changes)
        return (
            None
            if dock_error(workday)
            else Suggestion(changes, solve_from(start, workday, runner, QUICK_EFFORT))
        )

    beam, seen = [Suggestion((), base)], list(singles)
    for step in range(size):
        jobs = {
            frozenset(changes := (*known.changes, change)): (changes, known.plan)
            for known in beam
            for change in dict.fromkeys(
                [*_promising(known, options), *(s.changes[0] for s in singles[:4])]
            )
            if change.truck not in [other.truck for other in known.changes]
        }
        part = runner.part(0.7 * step / size, 0.7 * (step + 1) / size)
        grown = [
            *filter(None, part.map(lambda job: tried(*job), [*jobs.values()], "Combining changes…"))
        ]
        beam = [
            *dict.fromkeys(sorted(grown, key=rank)[:BEAM] + sorted(grown, key=_unevenness)[:BEAM])
        ]
        seen += beam
    if not seen:
        return ranking, None

    best = min(seen, key=rank)
    enough = base.value - NEARLY_AS_GOOD * (base.value - best.plan.value)
    for change in best.changes:  # ask for no more than is needed
        rest = tuple(other for other in best.changes if other != change)
        ladder = next(ladder for ladder in options if change in ladder)
        smaller = [(*rest, less) for less in ladder[: ladder.index(change)]]
        if rest:
            smaller.insert(0, rest)
        found = runner.part(0.7, 0.7).map(
            partial(tried, start=best.plan), smaller, "Trimming the package…"
        )
        best = next((s for s in found if s and s.plan.value <= enough + 1e-6), best)

    base, confirmed = confirm(base, [best], runner.part(0.7, 1))
    kept = tuple(s for s in ranking.suggestions if is_real_gain(base, s.plan))
    choices = [s for s in [*confirmed, *singles] if is_real_gain(base, s.plan)]
    return replace(ranking, base=base, suggestions=kept), min(choices, key=rank, default=None)


def _unevenness(suggestion: Suggestion) -> float:
    """Falls whenever one of the highest or lowest waves gets nearer the mean, unlike the range."""
    loads = suggestion.plan.loads
    return float((((loads - loads.mean(axis=1, keepdims=True)) ** 4).sum(axis=1) ** 0.25).sum())


def _promising(known: Suggestion, options: list[list[Change]]) -> list[Change]:
    """The changes that open the emptiest waves to the fullest waves' order sets."""
    plan, workday = known.plan, known.plan.workday
    problem, day, loads = plan.problem, workday.day, plan.loads

    def worth(change: Change) -> float:
        if change.truck is None:
            return np.inf  # more docks are always worth a try
        truck, sets = change.truck, np.flatnonzero(problem.truck == change.truck)
        if change.kind == "cutoff":
            first = day.first_starting_from(
                workday.trucks.release.to_numpy()[truck] + 60 * change.amount
            )
            opened = slice(first, workday.earliest[truck])
        else:
            ready = workday.loading[truck]
            opened = slice(
                workday.latest[truck] + 1, day.last_ending_by(ready + 60 * change.amount) + 1
            )
        zones = problem.zone[sets]
        drop = loads[zones, plan.wave[sets]] - loads[zones, opened].min(axis=1, initial=np.inf)
        return float((np.minimum(problem.work[sets], drop / 2) * drop)[drop > 0].sum())

    taken = {change.truck for change in known.changes}
    widest = [ladder[-1] for ladder in options if ladder[0].truck not in taken]
    return sorted(widest, key=worth, reverse=True)[:BRANCHES]
