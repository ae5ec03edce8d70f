"""Running a model in HiGHS."""

from collections.abc import Callable
from itertools import chain
from typing import Any

import highspy
import numpy as np

from owbp.solver.exact.model import Model
from owbp.solver.problem import Ints
from owbp.solver.verify import broken_rules

PRECISION = 1e-6  # minutes; HiGHS's bounds are trusted to this


def run_highs(
    model: Model,
    start: Ints | None,
    seconds: float,
    *,
    seed: int = 0,
    interrupted: Callable[[], bool] = lambda: False,
) -> tuple[Ints | None, float]:
    """The best valid plan found, if any, and a lower bound."""
    highs: Any = highspy.Highs()
    options = {"output_flag": False, "time_limit": max(seconds, 0.0), "random_seed": seed % 2**31}
    for name, value in (
        options | {"mip_rel_gap": 0.0, "mip_abs_gap": PRECISION, "threads": 1}
    ).items():
        highs.setOptionValue(name, value)
    _pass(model, highs)
    if start is not None:
        known = highspy.HighsSolution()
        known.col_value = model.values_of(start).tolist()
        highs.setSolution(known)
    for check in (highs.cbMipInterrupt, highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
        check.subscribe(lambda event: event.interrupt(interrupted()))
    highs.run()

    found, bound = highs.getSolution(), highs.getInfo().mip_dual_bound
    slot = model.plan_of(np.array(found.col_value)) if found.value_valid else None
    if slot is not None and broken_rules(model.problem, slot):
        slot = None
    status = highspy.HighsModelStatus
    if highs.getModelStatus() == status.kOptimal and slot is not None:
        value = model.problem.value(slot)
        return slot, value if value - highs.getObjectiveValue() < 100 * PRECISION else bound
    if highs.getModelStatus() in (status.kTimeLimit, status.kInterrupt):
        return slot, max(bound - PRECISION, 0.0) if np.isfinite(bound) else 0.0
    return slot, 0.0


def _pass(model: Model, highs: Any) -> None:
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
