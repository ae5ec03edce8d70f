"""Covering demand with whole numbers of things, such as pickers on overlapping shifts."""

from typing import Any

import numpy as np

from owbp.solver.problem import Floats, Ints


def cheapest_cover(supply: Floats, demand: Floats, cost: Floats) -> Ints:
    """The whole `x` with `supply @ x >= demand` that costs least. Empty rows are skipped."""
    served = supply.any(axis=1)
    supply, demand = supply[served], demand[served]
    if np.count_nonzero(supply, axis=1).max(initial=0) <= 1:
        needed = np.divide(demand[:, None], supply, out=np.zeros_like(supply), where=supply > 0)
        return np.ceil(needed.max(axis=0, initial=0) - 1e-9).astype(np.int64)

    import highspy

    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(option, value)
    x = highs.addIntegrals(len(cost))
    for row, need in zip(supply, demand, strict=True):
        highs.addConstr((x * row).sum() >= need)
    highs.minimize((x * cost).sum())
    return np.round(highs.vals(x)).astype(np.int64)
