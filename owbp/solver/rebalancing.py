"""Levelling again with a price on every order set that moves."""

from typing import Unpack

import numpy as np

from owbp.solver.adjusting import repaired, with_few_moves
from owbp.solver.methods import Method, Options, solve
from owbp.solver.problem import Floats, Ints, Problem
from owbp.solver.verify import broken_rules

PRICE = 0.02  # of a zone's mean load: what a move must gain
LEEWAY = 0.02


def rebalance(problem: Problem, home: Ints, method: Method, **options: Unpack[Options]) -> Ints:
    """A slot per order set. `home` has each one's earlier slot, or -1 if it may go anywhere."""
    options.setdefault("effort", 0.4)
    start = repaired(problem, np.where(home < 0, problem.latest, home))
    unmoved = problem.pin({i: start[i] for i in np.flatnonzero(start == home).tolist()})
    kept = solve(unmoved, start=start, effort=0.05).slot
    level = solve(problem, method=method, start=kept, **options).slot
    few = with_few_moves(problem, level, home, LEEWAY, strict=False)

    def costs(slot: Ints) -> Floats:
        """Per zone. Beside the goal, unevenness counts: relief matters under a fixed peak too."""
        loads = problem.loads(slot)
        mean = loads.mean(axis=1)
        moves = np.bincount(problem.zone, (slot != home) & (home >= 0), problem.zones)
        unevenness = np.abs(loads - mean[:, None]).sum(axis=1) / 2
        return problem.zone_values(slot) + unevenness + PRICE * mean * moves

    mixed = np.where((costs(few) < costs(kept))[problem.zone], few, kept)
    valid = (slot for slot in (kept, mixed, few) if not broken_rules(problem, slot))
    return min(valid, key=lambda slot: round(costs(slot).sum(), 9))
