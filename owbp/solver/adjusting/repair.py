"""From a plan for a similar problem to a valid plan for this one."""

import numpy as np

from owbp.solver.problem import Ints, Problem


def repaired(problem: Problem, slot: Ints) -> Ints:
    """Order sets move into their windows, and trucks wait while the docks are full.

    A valid plan comes back as it is. The problem must have one.
    """
    slot = np.clip(slot, problem.earliest, problem.latest)
    due = problem.first_slots(problem.latest)
    while (over := problem.dock_use(slot) - problem.docks).max() > 0:
        t = int(np.argmax(over > 0))
        early = np.flatnonzero((problem.first_slots(slot) <= t) & (t < due))
        if len(early) < over[t]:
            raise ValueError(f"slot {t} has more trucks due than docks")
        work = np.bincount(problem.truck, problem.work * (slot <= t), len(due))
        waiting = early[np.argsort(work[early], kind="stable")[: over[t]]]
        slot = np.where(np.isin(problem.truck, waiting), np.maximum(slot, t + 1), slot)
    return slot
