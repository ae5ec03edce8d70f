"""Running a model in HiGHS."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import chain
from typing import Any, NamedTuple, Protocol

import highspy
import numpy as np

from owbp.solver.problem import Floats

PRECISION = 1e-6  # minutes; HiGHS's bounds are trusted to this
ONLY_PROVE = {  # HiGHS's heuristics seldom beat a plan from the search
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Program(Protocol):
    """Columns with their limits and costs, and rows with their limits and factors."""

    lower: list[float]
    upper: list[float]
    cost: list[float]
    whole: list[bool]
    rows: list[tuple[float, float, Mapping[int, float]]]


class Searched(NamedTuple):
    values: Floats | None  # the best that were found
    bound: float  # 0 if nothing is proved
    is_optimal: bool


def search(
    model: Program, start: Floats | None, seconds: float, seed: int, interrupted: Callable[[], bool]
) -> Searched:
    """Minimise for at most so long. From a `start`, the time goes into the proof."""
    options = {} if start is None else ONLY_PROVE
    highs = _loaded(model, time_limit=max(seconds, 0.0), random_seed=seed % 2**31, **options)
    if start is not None:
        known = highspy.HighsSolution()
        known.col_value = start.tolist()
        highs.setSolution(known)
    _run(highs, interrupted)

    found, bound = highs.getSolution(), highs.getInfo().mip_dual_bound
    values = np.array(found.col_value) if found.value_valid else None
    status, kinds = highs.getModelStatus(), highspy.HighsModelStatus
    if status == kinds.kOptimal:
        return Searched(values, bound, is_optimal=True)
    is_proved = status in (kinds.kTimeLimit, kinds.kInterrupt) and np.isfinite(bound)
    return Searched(values, max(bound - PRECISION, 0.0) if is_proved else 0.0, is_optimal=False)


def minimise(
    model: Program, interrupted: Callable[[], bool] = lambda: False, **options: float | str
) -> tuple[Floats | None, float]:
    """The best values found, if any, and a lower bound: infinite if there is no solution.

    `options` are HiGHS's. Limit the nodes and not the time, and the answer is always the same.
    """
    highs = _loaded(model, **options)
    _run(highs, interrupted)
    found, status = highs.getSolution(), highs.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None, np.inf
    if any(model.whole):
        bound = highs.getInfo().mip_dual_bound
    else:
        bound = highs.getObjectiveValue() if status == highspy.HighsModelStatus.kOptimal else 0.0
    values = np.array(found.col_value) if found.value_valid else None
    return values, bound if np.isfinite(bound) else 0.0


def row_prices(model: Program) -> Floats:
    """The dual values of a model without whole columns."""
    highs = _loaded(model, presolve="off")
    _run(highs, bool)
    return np.array(highs.getSolution().row_dual)


class GrowingProgram:
    """A linear program that gains columns, and is solved again from its last basis."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self.highs = _new(presolve="off", simplex_strategy=4)  # primal: that basis stays feasible
        none = np.zeros(0, np.int32)
        self.highs.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))

    def add(self, cost: float, column: Floats) -> None:
        """A variable from 0 up, with its factor in each row."""
        rows = np.flatnonzero(column).astype(np.int32)
        self.highs.addCol(float(cost), 0, np.inf, len(rows), rows, column[rows].astype(float))

    def solve(self) -> tuple[float, Floats]:
        """The least cost, and the rows' dual values."""
        self.highs.run()
        return self.highs.getObjectiveValue(), np.array(self.highs.getSolution().row_dual)


def _run(highs: Any, interrupted: Callable[[], bool]) -> None:
    """In a thread of its own, since HiGHS would swallow a Ctrl-C that came up in its callback."""
    given_up = threading.Event()
    for check in (highs.cbMipInterrupt, highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
        check.subscribe(lambda event: event.interrupt(given_up.is_set() or interrupted()))
    with ThreadPoolExecutor(1) as worker:
        running = worker.submit(highs.run)
        try:
            while wait([running], timeout=0.2).not_done:  # on Windows, no signal ends a long wait
                pass
        finally:
            given_up.set()
        running.result()


def _new(**options: object) -> Any:
    highs: Any = highspy.Highs()
    usual = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": PRECISION, "threads": 1}
    for name, value in (usual | options).items():
        highs.setOptionValue(name, value)
    return highs


def _loaded(model: Program, **options: object) -> Any:
    highs = _new(**options)
    columns = np.arange(len(model.cost), dtype=np.int32)
    highs.addVars(len(columns), np.array(model.lower, float), np.array(model.upper, float))
    highs.changeColsCost(len(columns), columns, np.array(model.cost, float))
    highs.changeColsIntegrality(len(columns), columns, np.array(model.whole, np.uint8))
    lower, upper, terms = zip(*model.rows, strict=True)
    ends = np.cumsum([0, *map(len, terms)], dtype=np.int32)
    highs.addRows(
        len(terms),
        np.array(lower, float),
        np.array(upper, float),
        ends[-1],
        ends[:-1],
        np.fromiter(chain.from_iterable(terms), np.int32),
        np.fromiter(chain.from_iterable(row.values() for row in terms), float),
    )
    return highs
