"""Which shifts, and how many pickers on each: a covering model after Aykin (1996).

With the shifts chosen, each zone is a tiny covering problem. The choice is the hard part, and a
mixed-integer solver bounds it badly. So choices are listed, and tried in the order of their bound.
The dual prices of every one that is tried give a bound on all the others.

That someone must be on shift ties the zones together. The bounds leave that rule out, so they hold
with it too.
"""

import itertools
import math
import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from owbp.solver.bounds import interval_sums, unit_of
from owbp.solver.crews.relaxation import binding
from owbp.solver.crews.shifts import Shifts, cheapest_cover
from owbp.solver.exact import Linear
from owbp.solver.problem import Floats, Ints, Mask

MOST_LISTED = 400_000  # choices; larger ones are grown from the best so far
UNCOVERED = 1e4  # the price of a minute that no chosen shift can pick


class Cover(NamedTuple):
    pickers: Ints  # zone by column of the candidates
    lower_bound: float


def cheapest_shifts(
    candidates: Shifts,
    group: Ints,
    work: Floats,
    attends: Mask,
    most: int,
    seconds: float,
    interrupted: Callable[[], bool] = bool,
) -> Cover | None:
    """Pickers on at most `most` groups of candidates, who have the minutes for every interval.

    A group is a shift, and its columns are the times at which its break may be taken. `work` is by
    zone, first and last slot. `attends` has a row for each slot in which someone must be on shift,
    in whichever zone, and marks the groups that are there then.

    None if no choice will do. A tie goes to fewer shifts.
    """
    until, groups = time.perf_counter() + seconds, group.max() + 1
    search = _Choosing(candidates, group, work, attends)
    free, skeleton = search.cover_by_zone(np.arange(groups)), _fewest_to_attend(attends)
    if free is None or skeleton is None or len(skeleton) > most:
        return None
    free_shifts = len(search.used(free)) if search.attend(search.used(free)) else math.inf
    if free_shifts <= 1:
        return Cover(free, candidates.cost(free))

    def stop() -> bool:
        return interrupted() or (search.best is not None and time.perf_counter() > until)

    listed_bound, sizes = math.inf, range(1, min(most, groups) + 1)
    for size in sizes:
        if search.cost <= candidates.cost(free) + 1e-6:
            break
        if math.comb(groups, size) <= MOST_LISTED:
            left = search.try_all(itertools.combinations(range(groups), size), size, stop)
            listed_bound = min(listed_bound, left)
            continue
        listed_bound, before = 0.0, None
        if search.best is None:  # shifts that span the day are something to grow from
            picks = candidates.available[candidates.staffed] @ np.eye(groups)[group] > 0
            if 0 < len(seed := skeleton or _fewest_to_attend(picks) or ()) <= size:
                search.try_all([seed], len(seed), stop)
        while search.chosen != before and not stop():
            before = search.chosen
            kept = itertools.combinations(before, min(size - 2, len(before)))
            others = list(itertools.combinations(range(groups), 2))
            search.try_all(
                ((*old, *new, *new * size)[:size] for old in kept for new in others), size, stop
            )
    if search.best is None:
        return Cover(free, candidates.cost(free)) if free_shifts <= most else None
    return Cover(search.best, max(min(listed_bound, search.cost), candidates.cost(free)))


def _fewest_to_attend(attends: Mask) -> tuple[int, ...] | None:
    """The fewest groups that leave no row out. Each is there for one stretch of rows."""
    chosen, left = [], attends
    while len(left):
        if not left[0].any():
            return None
        chosen.append(int((left[0] * left.sum(axis=0)).argmax()))
        left = left[~left[:, chosen[-1]]]
    return tuple(chosen)


class _Choosing:
    def __init__(self, candidates: Shifts, group: Ints, work: Floats, attends: Mask) -> None:
        first, last = np.triu_indices(len(candidates.minutes))
        supply = interval_sums(candidates.available)
        self.zones = [
            (supply[binding(table)], table[first, last][binding(table)]) for table in work
        ]
        self.price, self.group, self.attends = candidates.price, group, attends
        self.unit = unit_of(self.price) or 1e-6
        self.best: Ints | None = None
        self.chosen: tuple[int, ...] = ()
        self.cost = math.inf

    def used(self, pickers: Ints) -> Ints:
        """The groups that have anyone."""
        return np.unique(self.group[pickers.any(axis=0)])

    def attend(self, choices: Ints) -> Mask:
        """Per choice of groups: one of them is there whenever someone must be."""
        attended = np.ones(choices.shape[:-1], bool)
        for there in self.attends:
            attended &= there[choices].any(axis=-1)
        return attended

    def cover(self, chosen: Ints) -> Ints | None:
        """The cheapest pickers on these groups. They must be able to `attend`."""
        pickers = self.cover_by_zone(chosen)
        if pickers is None or self.attend(self.used(pickers)):
            return pickers
        taken, zones = np.isin(self.group, chosen), len(self.zones)
        rows = [
            np.kron(own, supply[:, taken])
            for own, (supply, _) in zip(np.eye(zones), self.zones, strict=True)
        ]
        pickers[:, taken] = cheapest_cover(
            np.vstack([*rows, np.tile(self.attends[:, self.group[taken]], zones)]),
            np.concatenate([*(demand for _, demand in self.zones), np.ones(len(self.attends))]),
            np.tile(self.price[taken], zones),
        ).reshape(zones, -1)
        return pickers

    def cover_by_zone(self, chosen: Ints) -> Ints | None:
        """The cheapest pickers on these groups, if nobody need be there without work."""
        taken = np.isin(self.group, chosen)
        pickers = np.zeros((len(self.zones), len(taken)), np.int64)
        for zone, (supply, demand) in enumerate(self.zones):
            if not supply[:, taken].any(axis=1).all():
                return None
            pickers[zone, taken] = cheapest_cover(supply[:, taken], demand, self.price[taken])
        return pickers

    def try_all(
        self, listed: Iterable[tuple[int, ...]], size: int, stop: Callable[[], bool]
    ) -> float:
        """Gives a bound on the choices that there was no time for."""
        choices = np.fromiter(itertools.chain.from_iterable(listed), np.int64).reshape(-1, size)
        choices = choices[self.attend(choices)]
        bounds = np.zeros((len(self.zones), len(choices)))
        while len(choices) and not stop():
            at = bounds.sum(axis=0).argmin()
            bounds = np.maximum(bounds, self._bounds(choices[at], choices))
            totals = bounds.sum(axis=0)
            if totals[at] < self.cost - 1e-6 and (pickers := self.cover(choices[at])) is not None:
                cost = float((pickers @ self.price).sum())
                if cost < self.cost - 1e-6:
                    self.best, self.cost = pickers, cost
                    self.chosen = tuple(self.used(pickers).tolist())
            hopeful = totals < self.cost - 1e-6
            for supply, _ in self.zones if self.best is None else ():
                if (empty := ~supply[:, np.isin(self.group, choices[at])].any(axis=1)).any():
                    serves = np.bincount(self.group, supply[empty.argmax()]) > 0
                    hopeful &= serves[choices].any(axis=1)
            hopeful[at] = False
            choices, bounds = choices[hopeful], bounds[:, hopeful]
        return float(bounds.sum(axis=0).min(initial=math.inf))

    def _bounds(self, tried: Ints, choices: Ints) -> Floats:
        """Zone by choice. Prices on the intervals, scaled until no chosen shift earns more than it
        costs, are a solution of the dual.
        """
        taken, model = np.flatnonzero(np.isin(self.group, tried)), Linear()
        for supply, demand in self.zones:
            columns = [model.column(0, np.inf, cost=self.price[c], whole=False) for c in taken]
            for row, need in zip(supply[:, taken].tolist(), demand.tolist(), strict=True):
                terms = {
                    column: minutes for column, minutes in zip(columns, row, strict=True) if minutes
                }
                model.rows.append(
                    (
                        need,
                        np.inf,
                        terms or {model.column(0, np.inf, cost=UNCOVERED, whole=False): 1},
                    )
                )
        ends = np.cumsum([len(demand) for _, demand in self.zones])
        bounds = []
        for (supply, demand), prices in zip(
            self.zones, np.split(model.row_prices().clip(0), ends[:-1]), strict=True
        ):
            earns = np.full(self.group.max() + 1, 1e-12)
            np.maximum.at(earns, self.group, prices @ supply / self.price)
            bounds.append(prices @ demand / earns[choices].max(axis=1))
        return self.unit * np.ceil(np.array(bounds) / self.unit - 1e-6)
