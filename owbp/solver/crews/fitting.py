"""Fitting work under a capacity, said as a problem that the usual search solves."""

from dataclasses import replace

import numpy as np

from owbp.solver.adjusting import repaired
from owbp.solver.problem import Floats, Ints, Mask, Problem


def against(problem: Problem, capacity: Floats, *, enough: bool = True) -> Problem:
    """A peak problem in which a slot is full when its work reaches its `capacity`.

    Each slot's fixed load is what it lacks to the zone's roomiest slot. If fitting is `enough`, a
    last slot is added that is exactly full: a zone then gains nothing from having room to spare.
    """
    full = capacity.max(axis=1, keepdims=True)
    fixed = np.hstack([full - capacity, full]) if enough else full - capacity
    return replace(problem, fixed_load=fixed, goal="peak")


class StaffedPart:
    """A problem without the slots in which nobody picks.

    Order sets that fit nowhere else are `stranded`: they keep such a slot and take no part.
    """

    def __init__(self, whole: Problem, staffed: Mask) -> None:
        self.whole, self.slots = whole, np.flatnonzero(staffed)
        self.last_by = np.cumsum(staffed) - 1  # per slot: the last staffed one up to it
        first_from = self.last_by + ~staffed
        latest = np.append(self.slots, -1)[self.last_by[whole.latest]]
        self.fallback = repaired(whole, np.where(latest < whole.earliest, whole.latest, latest))
        self.stranded = ~staffed[self.fallback]
        rest = whole.only(~self.stranded)
        self.problem = replace(
            rest,
            earliest=first_from[rest.earliest],
            latest=self.last_by[self.fallback[~self.stranded]],
            deadline=self.last_by[whole.deadline],
            fixed_load=whole.fixed_load[:, staffed],
        )

    def plan_from(self, slot: Ints) -> Ints:
        return repaired(self.problem, self.last_by[slot[~self.stranded]])

    def whole_plan(self, slot: Ints) -> Ints:
        plan = self.fallback.copy()
        plan[~self.stranded] = self.slots[slot]
        return repaired(self.whole, plan)
