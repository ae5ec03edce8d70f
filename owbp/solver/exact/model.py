"""The paper's mixed-integer model (section 3), tightened."""

import numpy as np

from owbp.solver.bounds import Bounds, unit_of
from owbp.solver.problem import Floats, Ints, Problem


class Model:
    """Columns and rows for any MIP solver.

    A binary X per order set and slot; per zone its highest and lowest load. A truck's dock is
    `Y[l, t] >= sum(X[k, l, u] for u <= t)` for each of its order sets, which is tighter than the
    paper's constraints 5 and 6 and needs no Z. Only slots whose docks can run out get a Y.
    """

    def __init__(self, problem: Problem, bounds: Bounds | None = None) -> None:
        self.problem = problem
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.cost: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[tuple[float, float, dict[int, float]]] = []
        self.x: list[dict[int, int]] = []
        self.y: dict[tuple[int, int], int] = {}
        self.edges: list[tuple[int, int, float]] = []
        self._assignment()
        for zone in range(problem.zones):
            self._loads(zone, bounds)
        self._docks()

    def _column(self, lower: float, upper: float, *, cost: float = 0, whole: bool = True) -> int:
        self.lower.append(lower)
        self.upper.append(upper)
        self.cost.append(cost)
        self.whole.append(whole)
        return len(self.cost) - 1

    def _assignment(self) -> None:
        for earliest, latest in zip(self.problem.earliest, self.problem.latest, strict=True):
            self.x.append({t: self._column(0, 1) for t in range(earliest, latest + 1)})
            self.rows.append((1, 1, dict.fromkeys(self.x[-1].values(), 1.0)))

    def _loads(self, zone: int, bounds: Bounds | None) -> None:
        """Where all loads are multiples of a unit, the extremes are whole numbers of it."""
        problem = self.problem
        sets, fixed = np.flatnonzero(problem.zone == zone), problem.fixed_load[zone]
        unit = unit_of(np.concatenate((problem.work[sets], fixed))) if bounds else 0.0
        scale, most = unit or 1.0, problem.work[sets].sum() + fixed.max()
        floor, cap = (bounds.high[zone], bounds.low[zone]) if bounds else (0.0, most)
        if unit:
            floor, cap = np.ceil(floor / unit - 1e-6), np.floor(cap / unit + 1e-6)
        high = self._column(floor, most / scale + 1, cost=scale, whole=bool(unit))
        low = self._column(0, cap if problem.goal == "range" else 0, cost=-scale, whole=bool(unit))
        self.edges.append((low, high, scale))
        work: list[dict[int, float]] = [{} for _ in fixed]
        for i in sets:
            for t, column in self.x[i].items():
                work[t][column] = problem.work[i] / scale
        for terms, load in zip(work, fixed / scale, strict=True):
            self.rows.append((-np.inf, -load, {**terms, high: -1}))
            self.rows.append((-load, np.inf, {**terms, low: -1}))

    def _docks(self) -> None:
        problem = self.problem
        spare = problem.docks - problem.dock_use(problem.latest)
        due = problem.first_slots(problem.latest)[problem.truck]
        for t in np.flatnonzero(problem.dock_use(problem.earliest) > problem.docks).tolist():
            early: dict[int, float] = {}
            for i in np.flatnonzero((problem.earliest <= t) & (t < due)):
                if (key := (problem.truck[i], t)) not in self.y:
                    self.y[key] = self._column(0, 1)
                picked = {column: 1.0 for slot, column in self.x[i].items() if slot <= t}
                self.rows.append((-np.inf, 0, {**picked, self.y[key]: -1}))
                early[self.y[key]] = 1
            self.rows.append((-np.inf, spare[t], early))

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
                loads.max() / scale,
            )
        return np.where(self.whole, values.round(), values)

    def plan_of(self, values: Floats) -> Ints:
        return np.array([max(x, key=lambda t: values[x[t]]) for x in self.x], np.int64)
