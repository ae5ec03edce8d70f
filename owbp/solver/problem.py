"""The paper's model (section 3) as plain numbers, and how a plan for it is scored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from owbp.errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Goal = Literal["range", "peak"]


def _none() -> Ints:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Problem:
    """Order sets to assign to slots. A plan is an array with one slot per order set.

    `zone`, `truck`, `work`, `earliest` and `latest` have one entry per order set, `deadline` has
    one per truck, and `fixed_load` is zone by slot. A truck holds a dock from its first order
    set's slot through its deadline, unless it is `dockless`.
    """

    zone: Ints
    truck: Ints
    work: Floats
    earliest: Ints
    latest: Ints
    deadline: Ints
    fixed_load: Floats
    docks: int
    goal: Goal = "range"
    taken: Ints = field(default_factory=_none)  # slots: each entry is a dock that no truck can get
    dockless: Ints = field(default_factory=_none)  # trucks

    @property
    def zones(self) -> int:
        return self.fixed_load.shape[0]

    @property
    def slots(self) -> int:
        return self.fixed_load.shape[1]

    @property
    def tolerance(self) -> float:
        """Loads that differ by less than this are equal: it only absorbs rounding."""
        return 1e-12 * max(float(self.work.sum() + self.fixed_load.sum()), 1e-6)

    def pin(self, slots: Mapping[int, int]) -> "Problem":
        """The same problem with some order sets held in a slot of their window."""
        earliest, latest = self.earliest.copy(), self.latest.copy()
        for order_set, slot in slots.items():
            if not earliest[order_set] <= slot <= latest[order_set]:
                raise InputError(f"order set {order_set} is pinned outside its window")
            earliest[order_set] = latest[order_set] = slot
        return replace(self, earliest=earliest, latest=latest)

    def only(self, sets: Mask | Ints) -> "Problem":
        """The same problem with only these order sets."""
        return replace(
            self,
            zone=self.zone[sets],
            truck=self.truck[sets],
            work=self.work[sets],
            earliest=self.earliest[sets],
            latest=self.latest[sets],
        )

    def from_slot(self, first: int, docked: Ints) -> "Problem":
        """The slots from `first` on, with the order sets that can still be in them.

        After those comes an empty one in the first slot for each truck that is `docked` already.
        """
        rest, zeros = self.only(self.latest >= first), np.zeros(len(docked), np.int64)
        return replace(
            self,
            zone=np.append(rest.zone, zeros),
            truck=np.append(rest.truck, docked),
            work=np.append(rest.work, zeros),
            earliest=np.append(np.maximum(rest.earliest - first, 0), zeros),
            latest=np.append(rest.latest - first, zeros),
            deadline=np.maximum(self.deadline - first, 0),
            fixed_load=self.fixed_load[:, first:],
            taken=self.taken[self.taken >= first] - first,
        )

    def taking(self, docks: Ints) -> "Problem":
        """With so many more docks taken in each slot."""
        return replace(self, taken=np.append(self.taken, np.repeat(np.arange(self.slots), docks)))

    def overbooked(self) -> "Problem":
        """With more docks in just those slots that cannot do without."""
        needed = np.maximum(self.dock_use(self.latest), self.docks)
        return replace(self.taking(needed.max() - needed), docks=int(needed.max()))

    def work_loads(self, slot: Ints) -> Floats:
        """Work per zone and slot, without the fixed load."""
        cells = np.bincount(self.zone * self.slots + slot, self.work, self.fixed_load.size)
        return cells.reshape(self.fixed_load.shape).astype(float)

    def loads(self, slot: Ints) -> Floats:
        return self.work_loads(slot) + self.fixed_load

    def zone_values(self, slot: Ints) -> Floats:
        """Each zone's part of the objective: its range, or its peak."""
        loads = self.loads(slot)
        return loads.max(axis=1) - (loads.min(axis=1) if self.goal == "range" else 0)

    def value(self, slot: Ints) -> float:
        return float(self.zone_values(slot).sum())

    def first_slots(self, slot: Ints) -> Ints:
        """Per truck, the slot in which it takes a dock; past its deadline if it has no order set.

        It is 0 for a dockless truck, which never waits for one.
        """
        first = self.deadline + 1
        np.minimum.at(first, self.truck, slot)
        first[self.dockless] = 0
        return first

    def dock_use(self, slot: Ints) -> Ints:
        """Per slot: the docks that trucks hold, and those that are taken."""
        ends = self.deadline + 1
        ends[self.dockless] = 0
        arriving = np.bincount(self.first_slots(slot), minlength=self.slots + 1)
        leaving = np.bincount(ends, minlength=self.slots + 1)
        return np.cumsum(arriving - leaving)[:-1] + np.bincount(self.taken, minlength=self.slots)

    def fits_docks(self, slot: Ints) -> bool:
        return bool(self.dock_use(slot).max() <= self.docks)

    def docks_can_bind(self) -> bool:
        return not self.fits_docks(self.earliest)
