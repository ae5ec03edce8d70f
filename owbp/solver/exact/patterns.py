"""Sharper bounds on a zone's edges, from a linear program over whole slots.

A pattern is a choice of order sets whose load suits a slot. Each slot takes a mix of its patterns,
and each order set must be taken once, within the docks. Unlike the assignment model, this one knows
that order sets cannot be split. Patterns are added as they are needed (column generation).
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from owbp.solver.bounds import Bounds, unit_of
from owbp.solver.problem import Floats, Ints, Mask, Problem

MOST_CELLS = 3e7  # order sets times slots times units of load, in the knapsack's table
SMOOTHING = 0.7  # prices stay this near the best ones so far, which saves rounds
CERTAIN = 1e-4  # units of load by which a proof must hold


def sharpened(
    problem: Problem, slot: Ints, bounds: Bounds, interrupted: Callable[[], bool]
) -> Bounds:
    """Bounds that hold for every plan that is as good as this one.

    Each edge is first tried just inside the plan's own, and then by bisection. A zone whose loads
    share no unit keeps its bounds.
    """
    loads, value, counts_low = problem.loads(slot), problem.value(slot), problem.goal == "range"
    low, high, proved = bounds.low * counts_low, bounds.high.copy(), bounds.zone_values.copy()
    for zone in np.argsort(proved - problem.zone_values(slot)).tolist():
        if interrupted():
            break
        patterns = Patterns(problem, zone, slot)
        if not (unit := patterns.unit):
            continue
        # With the low edge's sign turned, both are pushed up.
        edges = np.ceil(np.array([-low[zone], high[zone]]) / unit - 1e-6)
        reached = np.rint(np.array([-loads[zone].min() * counts_low, loads[zone].max()]) / unit)
        for side in np.argsort(edges - reached).tolist():
            probe = reached[side] - 1
            while edges[side] < reached[side] and proved.sum() < value and not interrupted():
                widest = np.floor((value - proved.sum() + proved[zone]) / unit + 1e-6)
                band = np.full(2, widest - edges[side] if counts_low else np.inf)
                band[side] = probe
                if patterns.rule_out(-band[0], band[1], interrupted):
                    edges[side] = probe + 1
                    proved[zone] = max(proved[zone], edges.sum() * unit)
                else:
                    reached[side] = probe
                probe = (edges[side] + reached[side] - 1) // 2
        low[zone], high[zone] = -edges[0] * unit, edges[1] * unit
    total = max(bounds.total, float(proved.sum()))
    return replace(
        bounds, low=low if counts_low else bounds.low, high=high, zone_values=proved, total=total
    )


class Patterns:
    """One zone on its own, in whole units of load. `unit` is 0 if it has none that will do.

    The program has a row per free order set, then one per slot, and then one per slot's docks.
    """

    def __init__(self, problem: Problem, zone: int, slot: Ints) -> None:
        own, moves = problem.zone == zone, problem.earliest < problem.latest
        free, fixed = problem.only(own & moves), problem.fixed_load[zone]
        unit = unit_of(np.concatenate((problem.work[own], fixed)))
        cells = len(free.work) * problem.slots * problem.loads(slot)[zone].max()
        self.unit = unit if 0 < cells <= MOST_CELLS * unit else 0.0
        held = np.bincount(problem.latest, problem.work * (own & ~moves), problem.slots)
        self.fixed = np.rint((fixed + held) / (unit or 1)).astype(int)
        self.work = np.rint(free.work / (unit or 1)).astype(int)
        self.earliest, self.latest = free.earliest, free.latest
        self.spare = problem.docks - problem.dock_use(problem.latest)
        self.docks_until = np.zeros(len(free.work), int)  # if picked sooner, it takes a spare dock
        one_each = np.unique(free.truck, return_index=True)[1]
        self.docks_until[one_each] = problem.first_slots(problem.latest)[free.truck[one_each]]
        self.known = [(t, slot[own & moves] == t) for t in range(problem.slots)]

    def rule_out(self, low: float, high: float, interrupted: Callable[[], bool]) -> bool:
        """True only if no plan has all its loads from `low` to `high`.

        The proof is a set of prices at which the best patterns earn less than the order sets are
        worth. It is checked here, so it does not rest on the solver's tolerances.
        """
        from owbp.solver.exact.highs import GrowingProgram  # slow to import; clashes with OR-Tools

        sets, slots = len(self.work), len(self.fixed)
        load = self.fixed[:, None] + np.arange(max(int(high - self.fixed.min()), 0) + 1)
        suits = (low <= load) & (load <= high)
        upper = np.append(np.ones(sets + slots), self.spare).astype(float)
        program = GrowingProgram(np.where(np.arange(len(upper)) < sets + slots, 1, -np.inf), upper)
        for row, fine in enumerate([*self.work, *[10 * load.shape[1]] * 2 * slots]):
            for sign in (1, -1):  # any row may be missed, for a fine
                program.add(fine, sign * (np.arange(len(upper)) == row))
        for t, taken in self.known:
            if low <= self.fixed[t] + self.work[taken].sum() <= high:
                program.add(0, self._column(t, taken))

        centre, best = None, -np.inf
        while not interrupted():
            fines, duals = program.solve()
            if fines < CERTAIN:
                break
            duals[sets + slots :] = np.minimum(duals[sets + slots :], 0)
            for share in (0,) if centre is None else (SMOOTHING, 0):
                prices = duals if centre is None else share * centre + (1 - share) * duals
                earned, chosen = self._best_patterns(prices, suits)
                shortfall = prices[:sets].sum() + prices[sets + slots :] @ self.spare - earned
                if shortfall > CERTAIN:
                    return True
                if shortfall > best:
                    centre, best = prices, shortfall
                new = [each for each in enumerate(chosen) if self._column(*each) @ duals > 1e-6]
                if new:
                    break
            else:
                break
            self.known += new
            for each in new:
                program.add(0, self._column(*each))
        return False

    def _column(self, t: int, taken: Mask) -> Floats:
        times = np.arange(len(self.fixed))
        docks = (self.docks_until[taken, None] > times).sum(axis=0) * (times >= t)
        return np.concatenate((taken, times == t, docks), dtype=float)

    def _best_patterns(self, prices: Floats, suits: Mask) -> tuple[float, Mask]:
        """What each slot's best pattern earns, in all, and those patterns: a knapsack per slot."""
        sets, (slots, size) = len(self.work), suits.shape
        rent = np.append(0, prices[sets + slots :].cumsum())
        worth = prices[:sets, None] + np.minimum(rent[self.docks_until, None] - rent[:-1], 0)
        earned = np.full(suits.shape, -np.inf)  # by slot and work in it
        earned[:, 0] = 0
        takes = np.zeros((sets, slots, size), bool)
        for i in np.flatnonzero(self.work < size).tolist():
            window, work = slice(self.earliest[i], self.latest[i] + 1), self.work[i]
            with_it = earned[window, : size - work] + worth[i, window, None]
            without = earned[window, work:]
            np.greater(with_it, without, out=takes[i, window, work:])
            np.maximum(with_it, without, out=without)
        earned[~suits] = -np.inf
        chosen, left, times = np.zeros((slots, sets), bool), earned.argmax(axis=1), np.arange(slots)
        for i in reversed(range(sets)):
            chosen[:, i] = takes[i, times, left]
            left -= self.work[i] * chosen[:, i]
        return float(earned.max(axis=1).sum()), chosen
