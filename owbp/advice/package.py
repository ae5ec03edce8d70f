"""The best package of a few changes.

Gains do not add up, and with two equal peaks no single change gains anything. So a beam search
keeps the packages with the best value, and also those that flatten the day most.
"""

from collections.abc import Sequence

import numpy as np

from owbp.advice.changes import Change, Ladder
from owbp.advice.luck import SLACK, THOROUGH, TriedChange
from owbp.advice.ranking import NEARLY_AS_GOOD, Adviser, Suggestion, mildest
from owbp.planning import Plan
from owbp.runner import Runner

BEAM = 2  # of each of the two kinds
BRANCHES = 8


def rank(suggestion: Suggestion) -> tuple[float, tuple[int, int]]:
    """The lower is the better."""
    return round(suggestion.trials[0].after.value, 6), suggestion.size


def best_package(
    adviser: Adviser, singles: Sequence[Suggestion], size: int, runner: Runner, most_minutes: int
) -> list[Suggestion]:
    """The best of up to `size` changes on the adviser's one day, if any. A truck gets only one."""
    base = adviser.days[0].plan
    options = [*adviser.truck_ladders(most_minutes), *adviser.site_ladders]
    beam, seen = [Suggestion((), (TriedChange(base, base, matters=False),))], list(singles)
    for step in range(size):
        jobs = {
            frozenset(changes := (*known.changes, change)): changes
            for known in beam
            for change in dict.fromkeys(
                [*_promising(known, base, options), *(s.changes[0] for s in singles[:4])]
            )
            if change.subject not in [other.subject for other in known.changes]
        }
        grown = runner.part(0.7 * step / size, 0.7 * (step + 1) / size).map(
            lambda changes: adviser.tried(changes, runner), [*jobs.values()], "Combining changes…"
        )
        beam = [
            *dict.fromkeys(sorted(grown, key=rank)[:BEAM] + sorted(grown, key=_unevenness)[:BEAM])
        ]
        seen += beam
    if not (size and seen):
        return []

    best = min(seen, key=rank)
    enough = base.value - NEARLY_AS_GOOD * (base.value - best.trials[0].after.value) + SLACK

    def is_enough(changes: tuple[Change, ...]) -> bool:
        return adviser.tried(changes, runner).trials[0].after.value <= enough

    asked = best.changes
    for change in best.changes:  # ask for no more than is needed
        rest = tuple(other for other in asked if other != change)
        ladder = next(ladder for ladder in options if change in ladder)
        steps = [(*rest, less) for less in ladder[: ladder.index(change) + 1]]
        asked = mildest([rest, *steps] if rest else steps, is_enough)
    return [adviser.tried(asked, runner, THOROUGH)]


def _unevenness(suggestion: Suggestion) -> float:
    """Falls whenever one of the highest or lowest waves gets nearer the mean, unlike the range."""
    loads = suggestion.trials[0].after.loads
    return float((((loads - loads.mean(axis=1, keepdims=True)) ** 4).sum(axis=1) ** 0.25).sum())


def _promising(known: Suggestion, base: Plan, options: Sequence[Ladder]) -> list[Change]:
    """The changes that open the emptiest waves to the fullest waves' order sets."""
    plan, workday = known.trials[0].after, known.trials[0].after.workday
    problem, day, loads = plan.problem, workday.day, plan.loads
    position = {label: truck for truck, label in enumerate(base.workday.truck_labels)}

    def worth(change: Change) -> float:
        if not change.is_of_a_truck:
            return np.inf  # more docks are always worth a try
        sets = np.flatnonzero(problem.truck == (truck := position[change.subject]))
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

    taken = {change.subject for change in known.changes}
    widest = [ladder[-1] for ladder in options if ladder[0].subject not in taken]
    return sorted(widest, key=worth, reverse=True)[:BRANCHES]
