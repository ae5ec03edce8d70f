"""The paper's model (section 3) as plain numbers, and how a plan for it is scored."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from owbp.errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Goal = Literal["range", "peak"]


@dataclass(frozen=True, eq=False)
class Problem:
    """Order sets to assign to slots. A plan is an array with one slot per order set.

    `zone`, `truck`, `work`, `earliest` and `latest` have one entry per order set, `deadline` has
    one per truck, and `fixed_load` is zone by slot. A truck holds a dock from its first order
    set's slot through its deadline.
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
        )

    def overbooked(self) -> "Problem":
        """With more docks in just those slots that cannot do without.

        Trucks with one empty order set each, added last, hold the extra docks in the other slots.
        """
        needed = np.maximum(self.dock_use(self.latest), self.docks)
        slot = np.repeat(np.arange(self.slots), needed.max() - needed)
        return replace(
            self,
            zone=np.append(self.zone, np.zeros_like(slot)),
            truck=np.append(self.truck, len(self.deadline) + np.arange(len(slot))),
            work=np.append(self.work, np.zeros(len(slot))),
            earliest=np.append(self.earliest, slot),
            latest=np.append(self.latest, slot),
            deadline=np.append(self.deadline, slot),
            docks=int(needed.max()),
        )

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
        """Per truck, the slot in which it takes a dock; past its deadline if it never does."""
        first = self.deadline + 1
        np.minimum.at(first, self.truck, slot)
        return first

    def dock_use(self, slot: Ints) -> Ints:
        arriving = np.bincount(self.first_slots(slot), minlength=self.slots + 1)
        leaving = np.bincount(self.deadline + 1, minlength=self.slots + 1)
        return np.cumsum(arriving - leaving)[:-1]

    def fits_docks(self, slot: Ints) -> bool:
        return bool(self.dock_use(slot).max() <= self.docks)

    def docks_can_bind(self) -> bool:
        return not self.fits_docks(self.earliest)
