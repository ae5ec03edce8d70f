"""Which shifts, and how many pickers on each: a covering model after Aykin (1996)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from owbp.solver.crews.relaxation import binding
from owbp.solver.crews.shifts import SLACK, Shifts
from owbp.solver.exact import Linear
from owbp.solver.problem import Floats, Ints

GAP = 0.005  # at which HiGHS may stop
SMALL = 100  # columns: it goes on until even the ties are broken
SHORTER_FIRST = 1e-3  # a tie goes to fewer people, and to fewer different shifts


class Cover(NamedTuple):
    pickers: Ints  # zone by column of the candidates
    lower_bound: float


def cheapest_shifts(
    candidates: Shifts,
    group: Ints,
    work: Floats,
    most: int,
    seconds: float,
    interrupted: Callable[[], bool] = bool,
) -> Cover | None:
    """Pickers on at most `most` groups of candidates, who have the minutes for every interval.

    A group is a shift, and its columns are the times at which its break may be taken. `work` is by
    zone, first and last slot. None if no choice of shifts will do.
    """
    first, last = np.triu_indices(len(candidates.minutes))
    running = np.vstack([np.zeros(len(group)), candidates.available.cumsum(axis=0)])
    supply = running[last + 1] - running[first]
    prices = candidates.price[np.unique(group, return_index=True)[1]]

    def solved(groups: Ints, *, whole_breaks: bool) -> tuple[Floats | None, float]:
        model, taken = Linear(), np.flatnonzero(np.isin(group, groups))
        columns = np.array(
            [[model.column(0, np.inf, whole=whole_breaks) for _ in taken] for _ in work]
        )
        used = {g: model.column(0, 1, cost=SHORTER_FIRST) for g in groups.tolist()}
        model.rows.append((0, most, dict.fromkeys(used.values(), 1.0)))
        for table, own in zip(work, columns, strict=True):
            asks = binding(table)
            minutes, needs = supply[asks][:, taken], table[first, last][asks]
            for row, need in zip(minutes, needs, strict=True):
                model.rows.append(
                    (need - SLACK, np.inf, {int(own[c]): row[c] for c in row.nonzero()[0]})
                )
            alone = np.divide(
                needs[:, None], minutes, out=np.zeros_like(minutes), where=minutes > 0
            )
            for g, switch in used.items():
                size = np.ceil(alone[:, group[taken] == g].max(initial=0))
                heads = model.column(0, size, cost=prices[g] + SHORTER_FIRST)
                model.rows.append(
                    (0, 0, dict.fromkeys(own[group[taken] == g].tolist(), 1.0) | {heads: -1})
                )
                model.rows.append((-np.inf, 0, {heads: 1, switch: -size}))
        gap = GAP if columns.size > SMALL else 0.0
        values, bound = model.minimise(interrupted, mip_rel_gap=gap, time_limit=seconds)
        if values is None:
            return None, bound
        pickers = np.zeros((len(work), len(group)))
        pickers[:, taken] = values[columns]
        return pickers, bound - SHORTER_FIRST * (pickers.sum() + most)

    # Breaks are placed in fractions while the shifts are chosen, and in whole pickers after that.
    pickers, bound = solved(np.unique(group), whole_breaks=False)
    if pickers is not None:
        pickers, _ = solved(np.unique(group[pickers.sum(axis=0) > 1e-6]), whole_breaks=True)
    return None if pickers is None else Cover(pickers.round().astype(np.int64), bound)
