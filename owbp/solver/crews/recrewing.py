"""The cheapest crew for a day that is much like one whose crew is known."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.solver.adjusting import Squeezer, repaired
from owbp.solver.crews.fitting import StaffedPart
from owbp.solver.crews.floaters import capacity_of
from owbp.solver.crews.neighbours import wide_changes
from owbp.solver.crews.relaxation import Intervals, joined, relaxed_floaters
from owbp.solver.crews.shifts import Shifts
from owbp.solver.problem import Floats, Ints, Problem
from owbp.solver.verify import broken_rules
from owbp.solver.warming_up import warm_up_squeezing

MOVES = 2000  # for one try at fitting a crew, and one more per order set
# Per zone: crews that did not fit, after which it keeps its own. Where order sets are few, bounds
# rule out fewer crews, and each is quick to try.
FAILURES, FAILURES_IF_SMALL, SMALL = 4, 16, 400
SECOND_CHANCE = 10  # times the moves, before a crew that did for the similar day is given up
ANY_DOCKS = 10**6
SPARE = 0.03  # of the minutes of a staff with floaters, so that whole order sets fit them


class Crewed(NamedTuple):
    """A plan, and pickers by zone and shift who can do it."""

    slot: Ints
    pickers: Ints


def recrew(
    problem: Problem,
    shifts: Shifts,
    start: Ints,
    known: Ints | None = None,
    *,
    enough: float = 0.0,
    patience: int = 1,
) -> Crewed:
    """Search from the similar day's plan and its `known` pickers, down to a cost that is `enough`.

    Without pickers for these shifts, it starts from the fewest that the bound allows.
    `patience` multiplies the search. Floaters are not used. The result depends on nothing else.
    """
    warm_up_squeezing()
    part, staffed = StaffedPart(problem, shifts.staffed), shifts.during(shifts.staffed)
    if part.stranded.all():
        return Crewed(part.fallback, np.zeros((problem.zones, len(shifts.price)), np.int64))
    search = _Descent(part.problem, staffed, patience)
    if known is None or known.shape[1] != len(shifts.price):
        known = search.intervals.cheapest(pack=False)
    best = search.run(part.plan_from(start), known, enough)
    slot = part.whole_plan(best.slot)
    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    return Crewed(slot, best.pickers)


def fitted_under(problem: Problem, capacity: Floats, start: Ints) -> Ints | None:
    """A plan within these minutes by zone and slot, if a long search from `start` finds one."""
    warm_up_squeezing()
    moves = SECOND_CHANCE * (MOVES + len(problem.work))
    return Squeezer(problem).fitted(capacity, repaired(problem, start), moves)


def cheaper_with_floaters(problem: Problem, shifts: Shifts, slot: Ints, cost: float) -> Ints | None:
    """A plan that costs less than this one's `cost` thanks to floaters, if one rough try finds it.

    To be quick, it proposes a staff as if no truck could take its dock sooner than it does here.
    """
    part, staffed = StaffedPart(problem, shifts.staffed), shifts.during(shifts.staffed)
    if part.stranded.all():
        return None
    day, start = part.problem, part.plan_from(slot)
    docked = day.first_slots(start)[day.truck] * day.docks_can_bind()
    windows = replace(day, earliest=np.maximum(day.earliest, docked), docks=ANY_DOCKS)
    staff, _ = relaxed_floaters(joined(windows), staffed, SPARE, roughly=True)
    if staff is None or shifts.cost(staff.heads) >= cost - 1e-6:
        return None
    fitted = fitted_under(day, capacity_of(staffed, staff), start)
    return None if fitted is None else part.whole_plan(fitted)


class _Descent:
    """Every slot of its problem is staffed."""

    def __init__(self, problem: Problem, shifts: Shifts, patience: int) -> None:
        self.problem, self.shifts = problem, shifts
        self.moves, self.patience = MOVES + len(problem.work), patience
        self.failures = FAILURES_IF_SMALL if len(problem.work) <= SMALL else FAILURES
        self.failed: list[list[Ints]] = [[] for _ in range(problem.zones)]

    @cached_property
    def squeezer(self) -> Squeezer:
        return Squeezer(self.problem)

    @cached_property
    def intervals(self) -> Intervals:
        return Intervals(self.problem, self.shifts)

    def run(self, start: Ints, known: Ints, enough: float) -> Crewed:
        best = self._fitted(known, start)
        if not best:
            best = Crewed(start, self.shifts.cover(self.problem.work_loads(start)))
            for zone, crew in enumerate(known):
                best = self._with_known(best, zone, crew)
        zones = list(range(self.problem.zones))
        while zones and self.shifts.cost(best.pickers) > enough + 1e-6:
            if found := self._cheaper(best, zone := zones.pop(0)):
                best = found
                zones.append(zone)
        return best

    def _fitted(self, pickers: Ints, start: Ints, times: int = 1) -> Crewed | None:
        capacity = self.shifts.capacity(pickers)
        if (self.problem.work_loads(start) <= capacity + 1e-9).all():
            return Crewed(start, pickers)
        slot = self.squeezer.fitted(capacity, start, max(times, self.patience) * self.moves)
        return None if slot is None else Crewed(slot, pickers)

    def _tried(self, best: Crewed, zone: int, crew: Ints, times: int = 1) -> Crewed | None:
        pickers = best.pickers.copy()
        pickers[zone] = crew
        if not (found := self._fitted(pickers, best.slot, times)):
            self.failed[zone].append(crew)
        return found

    def _with_known(self, best: Crewed, zone: int, crew: Ints) -> Crewed:
        is_cheaper = (crew - best.pickers[zone]) @ self.shifts.price < -1e-6
        if is_cheaper and self.intervals.spare(zone, crew[None])[0] >= 1 - 1e-9:
            return self._tried(best, zone, crew, SECOND_CHANCE) or best
        return best

    def _cheaper(self, best: Crewed, zone: int) -> Crewed | None:
        """With a cheaper crew in this zone. The one with the most to spare is tried first."""
        now, failed = best.pickers[zone], self.failed[zone]
        while len(failed) < self.failures:
            crews, spare = self.intervals.cheaper(zone, now, wide_changes(len(now)), failed)
            if not len(crews):
                break
            if found := self._tried(best, zone, crews[spare.argmax()]):
                return found
        return None
