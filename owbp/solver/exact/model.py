"""The paper's mixed-integer model (section 3), tightened."""

import numpy as np

from owbp.solver.bounds import Bounds, unit_of
from owbp.solver.exact.linear import Linear
from owbp.solver.problem import Floats, Ints, Problem


class Assignment(Linear):
    """A binary X per order set and slot, within the docks.

    A truck's dock is `Y[l, t] >= sum(X[k, l, u] for u <= t)` for each of its order sets, which is
    tighter than the paper's constraints 5 and 6 and needs no Z. Only slots whose docks can run out
    get a Y. Unless `exact`, both may be fractions.
    """

    def __init__(self, problem: Problem, *, exact: bool = True) -> None:
        super().__init__()
        self.problem, self.exact = problem, exact
        self.x: list[dict[int, int]] = []
        self.y: dict[tuple[int, int], int] = {}
        self._assignment()

    def work_terms(self, zone: int, unit: float = 1.0) -> list[dict[int, float]]:
        """Per slot, the zone's work as a sum of columns."""
        terms: list[dict[int, float]] = [{} for _ in range(self.problem.slots)]
        for i in np.flatnonzero(self.problem.zone == zone):
            for t, column in self.x[i].items():
                terms[t][column] = self.problem.work[i] / unit
        return terms

    def _assignment(self) -> None:
        for earliest, latest in zip(self.problem.earliest, self.problem.latest, strict=True):
            self.x.append(
                {t: self.column(0, 1, whole=self.exact) for t in range(earliest, latest + 1)}
            )
            self.rows.append((1, 1, dict.fromkeys(self.x[-1].values(), 1.0)))

    def add_docks(self) -> None:
        problem = self.problem
        spare = problem.docks - problem.dock_use(problem.latest)
        due = problem.first_slots(problem.latest)[problem.truck]
        for t in np.flatnonzero(problem.dock_use(problem.earliest) > problem.docks).tolist():
            early: dict[int, float] = {}
            for i in np.flatnonzero((problem.earliest <= t) & (t < due)):
                if (key := (problem.truck[i], t)) not in self.y:
                    self.y[key] = self.column(0, 1, whole=self.exact)
                picked = {column: 1.0 for slot, column in self.x[i].items() if slot <= t}
                self.rows.append((-np.inf, 0, {**picked, self.y[key]: -1}))
                early[self.y[key]] = 1
            self.rows.append((-np.inf, spare[t], early))

    def plan_of(self, values: Floats) -> Ints:
        return np.array([max(x, key=lambda t: values[x[t]]) for x in self.x], np.int64)


class Model(Assignment):
    """Adds each zone's highest and lowest load, whose difference is minimised."""

    def __init__(self, problem: Problem, bounds: Bounds | None = None) -> None:
        super().__init__(problem)
        self.edges: list[tuple[int, int, float]] = []
        for zone in range(problem.zones):
            self._loads(zone, bounds)
        self.add_docks()

    def _loads(self, zone: int, bounds: Bounds | None) -> None:
        """Where all loads are multiples of a unit, the extremes are whole numbers of it."""
        problem = self.problem
        sets, fixed = np.flatnonzero(problem.zone == zone), problem.fixed_load[zone]
        unit = unit_of(np.concatenate((problem.work[sets], fixed))) if bounds else 0.0
        scale, most = unit or 1.0, problem.work[sets].sum() + fixed.max()
        floor, cap = (bounds.high[zone], bounds.low[zone]) if bounds else (0.0, most)
        if unit:
            floor, cap = np.ceil(floor / unit - 1e-6), np.floor(cap / unit + 1e-6)
        high = self.column(floor, most / scale + 1, cost=scale, whole=bool(unit))
        low = self.column(0, cap if problem.goal == "range" else 0, cost=-scale, whole=bool(unit))
        self.edges.append((low, high, scale))
        for terms, load in zip(self.work_terms(zone, scale), fixed / scale, strict=True):
            self.rows.append((-np.inf, -load, {**terms, high: -1}))
            self.rows.append((-load, np.inf, {**terms, low: -1}))

    def at_least(self, zone: int, value: float) -> None:
        low, high, scale = self.edges[zone]
        self.rows.append((value - 1e-7, np.inf, {high: scale, low: -scale}))

    def values_of(self, slot: Ints) -> Floats:
        values = np.zeros(len(self.cost))
        values[[columns[t] for columns, t in zip(self.x, slot, strict=True)]] = 1
        first = self.problem.first_slots(slot)
        for (truck, t), column in self.y.items():
            values[column] = first[truck] <= t
        for (low, high, scale), loads in zip(self.edges, self.problem.loads(slot), strict=True):
            values[low], values[high] = (
                min(loads.min() / scale, self.upper[low]),
                max(loads.max() / scale, self.lower[high]),
            )
        return np.where(self.whole, values.round(), values)
