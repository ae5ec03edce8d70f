"""Fitting work under a capacity, said as a problem that the usual search solves."""

from dataclasses import replace
from functools import cached_property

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


def _as_docks_allow(problem: Problem, wanted: Ints) -> Ints:
    """A valid plan in which an order set is later than `wanted` only if no dock is free for it."""
    waits = (plan := repaired(problem, wanted)) != wanted
    if not waits.any():
        return plan
    plan = np.where(waits, problem.latest, wanted)
    for i in sorted(np.flatnonzero(waits), key=lambda i: -problem.work[i]):
        plan[i] = wanted[i]
        if not problem.fits_docks(plan):
            plan[i] = problem.latest[i]
    return repaired(replace(problem, latest=plan), wanted)


class StaffedPart:
    """A problem without the slots in which nobody picks. Its plans keep to the docks in those too.

    Order sets that fit nowhere else are `stranded`: they keep such a slot and take no part.
    """

    def __init__(self, whole: Problem, staffed: Mask) -> None:
        self.whole, self.staffed, self.slots = whole, staffed, np.flatnonzero(staffed)
        self.last_by = np.cumsum(staffed) - 1  # per slot: the last staffed one up to it
        latest = np.append(self.slots, -1)[self.last_by[whole.latest]]
        self.fallback = _as_docks_allow(
            whole, np.where(latest < whole.earliest, whole.latest, latest)
        )
        self.stranded = ~staffed[self.fallback]

    @cached_property
    def problem(self) -> Problem:
        whole, last_by = self.whole, self.last_by
        if self.staffed.all():
            return whole
        rest = whole.only(~self.stranded)
        # A truck that begins with a stranded order set has its dock whatever the others do.
        settled = whole.first_slots(self.fallback) < rest.first_slots(rest.earliest)
        part = replace(
            rest,
            earliest=(last_by + ~self.staffed)[rest.earliest],
            latest=last_by[self.fallback[~self.stranded]],
            deadline=last_by[whole.deadline],
            fixed_load=whole.fixed_load[:, self.staffed],
            taken=whole.taken[:0],
            dockless=np.union1d(whole.dockless, np.flatnonzero(settled)),
        )
        # A truck that takes a dock early also holds it through the gap that follows.
        in_use = np.maximum.reduceat(whole.dock_use(self.fallback), self.slots)
        return part.taking(in_use - part.dock_use(part.latest))

    @cached_property
    def order(self) -> Ints:
        """The whole problem's slots, the staffed ones first."""
        return np.argsort(~self.staffed, kind="stable")

    @cached_property
    def with_every_slot(self) -> Problem:
        """`problem` with the slots in that `order`, so that a plan has its value in the whole."""
        loads = self.whole.only(self.stranded).loads(self.fallback[self.stranded])
        return replace(self.problem, fixed_load=loads[:, self.order])

    def plan_from(self, slot: Ints) -> Ints:
        return repaired(self.problem, self.last_by[slot[~self.stranded]])

    def homes_from(self, home: Ints) -> Ints:
        """The slots that were announced. One that is not staffed becomes -1, which is none."""
        return np.append(np.where(self.staffed, self.last_by, -1), -1)[home[~self.stranded]]

    def whole_plan(self, slot: Ints) -> Ints:
        plan = self.fallback.copy()
        plan[~self.stranded] = self.slots[slot]
        return plan
