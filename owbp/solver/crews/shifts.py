"""Shifts as numbers, and the pickers that a given load takes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from owbp.solver.exact import Linear
from owbp.solver.problem import Floats, Ints, Mask

SLACK = 1e-7  # minutes; it only absorbs rounding


@dataclass(frozen=True, eq=False)
class Shifts:
    available: Floats  # slot by shift: the minutes that one of its pickers can pick
    price: Floats  # per shift: what one picker costs
    minutes: Floats  # per slot: its minutes outside breaks

    @cached_property
    def staffed(self) -> Mask:
        """The slots in which someone can pick."""
        return np.asarray(self.available.any(axis=1))

    def during(self, slots: Mask) -> "Shifts":
        return replace(self, available=self.available[slots], minutes=self.minutes[slots])

    def capacity(self, pickers: Ints) -> Floats:
        """Zone by slot, in minutes. `pickers` is zone by shift."""
        return pickers @ self.available.T

    def cost(self, pickers: Ints) -> float:
        return float((pickers @ self.price).sum())

    def cover(self, work: Floats) -> Ints:
        """The cheapest whole pickers, zone by shift, who do the work of every staffed slot."""
        supply = self.available[self.staffed]
        return np.array([cheapest_cover(supply, zone[self.staffed], self.price) for zone in work])


def cheapest_cover(supply: Floats, demand: Floats, price: Floats) -> Ints:
    """The whole `x` with `supply @ x >= demand` that costs least."""
    if np.count_nonzero(supply, axis=1).max(initial=0) <= 1:
        needed = np.divide(demand[:, None], supply, out=np.zeros_like(supply), where=supply > 0)
        return np.ceil(needed.max(axis=0, initial=0) - 1e-9).astype(np.int64)
    model = Linear()
    for each in price:
        model.column(0, np.inf, cost=each + 1e-6)  # a shift that is free gets no idle pickers
    for row, need in zip(supply, demand, strict=True):
        model.rows.append((need - SLACK, np.inf, {int(s): row[s] for s in row.nonzero()[0]}))
    pickers, _ = model.minimise()
    assert pickers is not None
    return pickers.round().astype(np.int64)
