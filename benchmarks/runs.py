"""Running solvers on drawn instances: one thread each, on all cores."""

import math
import multiprocessing
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import typer

from benchmarks.instances import Cell, problem_of
from owbp.solver import Ints, Problem, broken_rules, solve, warm_up
from owbp.solver.exact.model import Model

KEY = [*Cell._fields, "replication"]


class Task(NamedTuple):
    method: str  # those of `owbp solve`, or the bare model in `highs` or `cp-sat`
    cell: Cell
    replication: int
    seconds: float | None = None
    effort: float = 1.0

    def label(self) -> dict[str, Any]:
        return {
            "task": repr(self),
            "method": self.method,
            **self.cell._asdict(),
            "replication": self.replication,
        }


def run(task: Task) -> dict[str, Any]:
    problem, slot = problem_of(task.cell, task.replication), None
    if task.method in ("highs", "cp-sat"):
        model, solver = Model(problem), _highs if task.method == "highs" else _cp_sat
        slot, bound, seconds = solver(model, task.seconds or math.inf)
    else:
        result = solve(problem, method=task.method, time_limit=task.seconds, effort=task.effort)  # type: ignore[arg-type]
        slot, bound, seconds = result.slot, result.lower_bound, result.seconds
    value = None if slot is None else _verified_value(problem, slot)
    return {**task.label(), "range": value, "bound": bound, "seconds": seconds}


def run_all(tasks: Sequence[Task]) -> Iterator[dict[str, Any]]:
    """HiGHS and OR-Tools cannot share a process, so CP-SAT gets workers of its own."""
    warm_up("ils")
    warm_up("paper")
    with typer.progressbar(length=len(tasks), label="Solving", show_pos=True) as bar:
        for cp_sat in (False, True):
            if batch := [task for task in tasks if (task.method == "cp-sat") == cp_sat]:
                with multiprocessing.get_context("spawn").Pool() as pool:
                    for result in pool.imap_unordered(run, batch):
                        bar.update(1)
                        yield result


def _verified_value(problem: Problem, slot: Ints) -> float:
    if broken := broken_rules(problem, slot):
        raise AssertionError(broken)
    return problem.value(slot)


def _highs(model: Model, seconds: float) -> tuple[Ints | None, float, float]:
    import owbp.solver.exact.highs  # noqa: F401 (before the clock starts)
    from owbp.solver.exact.proof import run_highs

    began = time.perf_counter()
    return *run_highs(model, None, seconds), time.perf_counter() - began


def _cp_sat(model: Model, seconds: float) -> tuple[Ints | None, float, float]:
    """The same model, doubled: drawn loads are whole half minutes."""
    from ortools.sat.python import cp_model

    sat = cp_model.CpModel()
    scales = [1 if whole else 2 for whole in model.whole]
    columns = [
        sat.new_int_var(int(lower * scale), int(upper * scale), "")
        for lower, upper, scale in zip(model.lower, model.upper, scales, strict=True)
    ]

    def doubled(terms: Mapping[int, float]) -> Any:
        return sum(round(2 * factor / scales[c]) * columns[c] for c, factor in terms.items())

    for lower, upper, terms in model.rows:
        limits = np.clip([2 * lower, 2 * upper], -(10**9), 10**9).round().astype(int)
        sat.add_linear_constraint(doubled(terms), *limits.tolist())
    sat.minimize(doubled({c: cost for c, cost in enumerate(model.cost) if cost}))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    found = solver.solve(sat) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    slot = model.plan_of(np.array([solver.value(c) for c in columns])) if found else None
    return slot, max(solver.best_objective_bound / 2, 0), solver.wall_time
