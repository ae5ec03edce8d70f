"""Days that a crew is tried on, and the pickers it takes for enough of them to fit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import permutations

import numpy as np

from owbp.day import Workday
from owbp.orders import name_key
from owbp.planning import Lots, problem_of, with_docks_needed
from owbp.runner import Runner
from owbp.solver import (
    Floats,
    Ints,
    Mask,
    Problem,
    Shifts,
    StaffedPart,
    cheapest_cover,
    fitting_work,
    interval_sums,
    unavoidable_work,
)

UNFORESEEN = 1.08  # picking ahead hour by hour takes this much more than with the day known
MOVES_TRIED = 3  # of one picker to another break, for each added picker that this might spare


@dataclass(frozen=True, eq=False)
class TrialDays:
    """All have the same zones and waves."""

    problems: tuple[Problem, ...]

    @classmethod
    def of(cls, workdays: Iterable[Workday], zones: Sequence[str]) -> "TrialDays":
        """A day that had more trucks due than docks gets the docks it had."""
        position, problems = {name_key(zone): at for at, zone in enumerate(zones)}, []
        for workday in map(with_docks_needed, workdays):
            ahead = workday.strategy.picks_ahead
            problem = Lots(workday).problem if ahead else problem_of(workday)
            places = np.array([position[name_key(zone)] for zone in workday.zones])
            problems.append(
                replace(
                    problem,
                    zone=places[problem.zone],
                    work=problem.work * (UNFORESEEN if ahead else 1),
                    fixed_load=np.zeros((len(zones), problem.slots)),
                )
            )
        return cls(tuple(problems))

    def __len__(self) -> int:
        return len(self.problems)

    @cached_property
    def demands(self) -> Floats:
        """By day, zone, first and last wave."""
        return np.array([unavoidable_work(problem) for problem in self.problems])

    def beyond(self, staffed: Mask) -> Mask:
        """The waves that are not `staffed`, and that some work cannot be kept out of."""
        waves = np.zeros_like(staffed)
        for problem in self.problems:
            part = StaffedPart(problem, staffed)
            waves[part.fallback[part.stranded & (problem.work > 0)]] = True
        return waves

    def within(self, staffed: Mask) -> "TrialDays":
        """Without the work that only fits a wave that is not `staffed`."""
        return TrialDays(
            tuple(
                replace(problem, work=problem.work * ~StaffedPart(problem, staffed).stranded)
                for problem in self.problems
            )
        )

    def days_for(self, share: float) -> int:
        """A crew that was enough on k of n days is enough on a new one k times in n + 1."""
        return min(max(math.ceil(share * (len(self) + 1) - 1e-9), 1), len(self))

    def demand_of_easiest(self, wanted: int) -> Floats:
        """The most that any of the `wanted` easiest days asks, by zone, first and last wave.

        One by one, the day is left out without which the others ask least.
        """
        first, last = np.triu_indices(self.problems[0].slots)
        asks = self.demands[:, :, first, last] / (last - first + 1)
        kept = list(range(len(asks)))
        while len(kept) > wanted:
            second, highest = np.sort(asks[kept], axis=0)[-2:]
            relief = ((asks[kept] == highest) * (highest - second)).sum(axis=(1, 2))
            del kept[np.lexsort((asks[kept].sum(axis=(1, 2)), relief))[-1]]
        return np.asarray(self.demands[kept].max(axis=0))

    def made_to_fit(
        self,
        teams: Shifts,
        pickers: Ints,
        wanted: int,
        runner: Runner,
        besides: Floats | float = 0,
        shift_of: Ints | None = None,
    ) -> tuple[Ints, int]:
        """At least these pickers, zone by team, so that `wanted` days fit, and how many do.

        Whole order sets may need more than their minutes. Add the least that makes one more day
        fit until enough do, and then take back what the later additions have made needless.
        `besides` are the minutes of those who are there anyway, by zone and wave. Given each team's
        shift, a picker may also take another of its breaks, where that spares an added one.
        """
        served, work = teams.staffed, dict.fromkeys(range(len(self)), np.array(np.inf))

        def shortfalls(crew: Ints) -> list[Floats]:
            """Of each day that does not fit, by zone and wave."""
            capacity = teams.capacity(crew) + besides
            unsure = [day for day in work if (work[day] > capacity + 1e-6).any()]
            fit = partial(_fitted, capacity=capacity, staffed=served)
            found = runner.map(
                fit, [self.problems[day] for day in unsure], "Trying them on each day…"
            )
            work.update(zip(unsure, found, strict=True))
            return [each - capacity for each in found if (each > capacity + 1e-6).any()]

        def to_make_up(short: Floats) -> Ints:
            supply = teams.available[served]
            return np.array([cheapest_cover(supply, zone[served], teams.price) for zone in short])

        def with_a_break_moved(crew: Ints, zone: int) -> list[Ints]:
            """Those with the minutes for enough days, the nearest to the days' plans first."""
            loads, ranked = np.array([day[zone] for day in work.values()]), []
            first, last = np.triu_indices(len(served))
            for other in () if shift_of is None else _break_moves(crew, zone, shift_of):
                minutes = (teams.capacity(other) + besides)[zone]
                lacks = self.demands[:, zone, first, last] > interval_sums(minutes) + 1e-6
                if (~lacks.any(axis=1)).sum() >= wanted:
                    excess = np.sort((loads - minutes).clip(0).sum(axis=1))
                    ranked.append((excess[:wanted].sum(), other))
            return [other for _, other in sorted(ranked, key=lambda each: each[0])[:MOVES_TRIED]]

        crew, may_fail = pickers.copy(), len(self) - wanted
        while len(failed := shortfalls(crew)) > may_fail:
            extras = [to_make_up(short) for short in failed if (short[:, ~served] <= 1e-6).all()]
            if not extras:
                break
            crew += min(extras, key=teams.cost)
        for zone, team in np.argwhere(crew > pickers):
            fewer = crew.copy()
            fewer[zone, team] -= 1
            for other in [fewer, *with_a_break_moved(fewer, zone)] if fewer.min() >= 0 else ():
                if len(still := shortfalls(other)) <= max(may_fail, len(failed)):
                    crew, failed = other, still
                    break
        return crew, len(self) - len(failed)


def _break_moves(crew: Ints, zone: int, shift_of: Ints) -> Iterator[Ints]:
    """Each crew in which one picker of this zone is on another team of the same shift."""
    for old, new in permutations(range(len(shift_of)), 2):
        if crew[zone, old] and shift_of[old] == shift_of[new]:
            other = crew.copy()
            other[zone, [old, new]] += -1, 1
            yield other


def _fitted(problem: Problem, capacity: Floats, staffed: Mask) -> Floats:
    """By zone and wave, the work of a plan that is as little over the capacity as found.

    It keeps to the `staffed` waves, since only there can more pickers make up for an excess.
    """
    part = StaffedPart(problem, staffed)
    work = problem.work_loads(part.fallback)
    if not part.stranded.all():
        work[:, staffed] = fitting_work(part.problem, capacity[:, staffed])
    return work
