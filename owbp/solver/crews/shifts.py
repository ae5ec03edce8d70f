"""Shifts as numbers, and the pickers that a given load takes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from owbp.solver.exact import Linear
from owbp.solver.problem import Floats, Ints, Mask

SLACK = 1e-7  # minutes; it only absorbs rounding


class Floating(NamedTuple):
    """Pickers who may be in another zone in every slot."""

    most: int  # in each group of shifts
    group: Ints  # per shift; shifts that differ only in their breaks are one group
    zones: Mask
    pace: float
    change: float  # minutes lost on entering a zone


class Staff(NamedTuple):
    pickers: Ints  # zone by shift
    floaters: Ints  # zone by slot by shift

    @property
    def floating(self) -> Ints:
        """Per shift."""
        return np.asarray(self.floaters.sum(axis=0).max(axis=0))

    @property
    def heads(self) -> Ints:
        return self.pickers.sum(axis=0) + self.floating


@dataclass(frozen=True, eq=False)
class Shifts:
    """Pickers of one shift who take their break at different times count as different shifts."""

    available: Floats  # slot by shift: the minutes that one of its pickers can pick
    price: Floats  # per shift: what one picker costs
    minutes: Floats  # per slot: its minutes outside breaks
    floating: "Floating | None" = None

    @cached_property
    def staffed(self) -> Mask:
        """The slots in which someone can pick."""
        return np.asarray(self.available.any(axis=1))

    def during(self, slots: Mask | Ints) -> "Shifts":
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
    # Of rows with the same supply only the largest counts, which makes many problems the same one.
    rows: dict[tuple[float, ...], float] = {}
    for row, need in zip(map(tuple, supply.tolist()), demand.tolist(), strict=True):
        if len(sizes := set(row) - {0.0}) == 1:
            row, need = tuple(float(x > 0) for x in row), math.ceil(need / sizes.pop() - 1e-9)
        rows[row] = max(rows.get(row, 0), need)
    return np.array(_covered(tuple(rows.items()), tuple(price.tolist())), np.int64)


@lru_cache(maxsize=512)
def _covered(
    rows: tuple[tuple[tuple[float, ...], float], ...], price: tuple[float, ...]
) -> tuple[int, ...]:
    model = Linear()
    for each in price:
        model.column(0, np.inf, cost=each + 1e-6)  # a shift that is free gets no idle pickers
    for row, need in rows:
        model.rows.append((need - SLACK, np.inf, {at: x for at, x in enumerate(row) if x}))
    pickers, _ = model.minimise()
    assert pickers is not None
    return tuple(map(round, pickers.tolist()))


def spread_over_breaks(supply: Floats, demand: Floats, group: Ints, heads: Ints) -> Ints:
    """Share each group's `heads` over its columns, so that the least of the demand is not met."""
    if len(group) == len(heads):
        return heads
    model = Linear()
    columns = np.array([model.column(0, np.inf) for _ in group])
    for number, size in enumerate(heads):
        model.rows.append((size, size, dict.fromkeys(columns[group == number].tolist(), 1.0)))
    for row, need in zip(supply[demand > 0], demand[demand > 0], strict=True):
        short = model.column(0, np.inf, cost=1, whole=False)
        model.rows.append((need, np.inf, {short: 1} | {int(c): row[c] for c in row.nonzero()[0]}))
    values, _ = model.minimise(mip_max_nodes=200)
    assert values is not None
    return values[columns].round().astype(np.int64)
