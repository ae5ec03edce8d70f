"""Pickers who change zone, chosen together with those who stay."""

import numpy as np

from owbp.solver.crews.shifts import SLACK, Floating, Shifts, Staff
from owbp.solver.exact import Linear
from owbp.solver.problem import Floats

NODES = 300
MOVES_WEIGH = 0.2  # of the cheapest picker, all possible moves together: they only break ties


class StaffColumns:
    """Adds pickers and floaters to a model. `capacity` has their minutes by zone and slot."""

    def __init__(self, model: Linear, shifts: Shifts, floating: Floating, zones: int) -> None:
        self.model, self.shifts, self.floating = model, shifts, floating
        slots, price = len(shifts.minutes), shifts.price
        self.tie_breaks = MOVES_WEIGH * max(price.min(), 1e-3)
        self.move_price = self.tie_breaks / (
            floating.most * (slots + 1) * (floating.group.max() + 1)
        )
        self.pickers = np.array(
            [[model.column(0, np.inf, cost=p) for p in price] for _ in range(zones)]
        )
        self.capacity: list[list[dict[int, float]]] = [
            [
                {c: m for c, m in zip(columns, minutes, strict=True) if m}
                for minutes in shifts.available
            ]
            for columns in self.pickers.tolist()
        ]
        self.placed: dict[tuple[int, int, int], int] = {}
        heads = [self._floaters(shift) for shift in range(len(price))]
        for group in np.unique(floating.group):
            together = np.array(heads)[floating.group == group].tolist()
            model.rows.append((0, floating.most, dict.fromkeys(together, 1.0)))

    def _floaters(self, shift: int) -> int:
        model, floating, minutes = self.model, self.floating, self.shifts.available[:, shift]
        heads = model.column(0, floating.most, cost=self.shifts.price[shift] + self.move_price)
        zones, before = np.flatnonzero(floating.zones).tolist(), None
        for t in np.flatnonzero(minutes).tolist():
            here = {zone: model.column(0, floating.most) for zone in zones}
            model.rows.append((0, 0, dict.fromkeys(here.values(), 1.0) | {heads: -1}))
            for zone, column in here.items():
                self.placed[zone, t, shift] = column
                self.capacity[zone][t][column] = floating.pace * minutes[t]
                if before:
                    coming = model.column(0, np.inf, cost=self.move_price, whole=False)
                    model.rows.append((0, np.inf, {coming: 1, column: -1, before[zone]: 1}))
                    self.capacity[zone][t][coming] = -floating.pace * min(
                        floating.change, minutes[t]
                    )
            before = here
        return heads

    def staff(self, values: Floats) -> Staff:
        floaters = np.zeros((len(self.pickers), *self.shifts.available.shape), np.int64)
        for place, column in self.placed.items():
            floaters[place] = round(values[column])
        return Staff(values[self.pickers].round().astype(np.int64), floaters)


def cheapest_staff(shifts: Shifts, work: Floats) -> Staff:
    """Who does this work, by zone, in the staffed slots. Floaters come only where they save."""
    staying = Staff(shifts.cover(work), np.zeros((len(work), *shifts.available.shape), np.int64))
    if shifts.floating is None or not work.any():
        return staying
    model = Linear()
    columns = StaffColumns(model, shifts, shifts.floating, len(work))
    for zone, t in np.argwhere(shifts.staffed & (work > 0)).tolist():
        model.rows.append((work[zone, t] - SLACK, np.inf, columns.capacity[zone][t]))
    values, _ = model.minimise(mip_max_nodes=NODES)
    mixed = staying if values is None else columns.staff(values)
    return mixed if (mixed.heads - staying.heads) @ shifts.price < -1e-6 else staying


def capacity_of(shifts: Shifts, staff: Staff) -> Floats:
    """Zone by slot, in minutes."""
    capacity = shifts.capacity(staff.pickers)
    if floating := shifts.floating:
        for shift, minutes in enumerate(shifts.available.T):
            at = np.flatnonzero(minutes)
            present = staff.floaters[:, at, shift]
            coming = np.diff(present, axis=1, prepend=present[:, :1]).clip(0)
            lost = coming * np.minimum(floating.change, minutes[at])
            capacity[:, at] += floating.pace * (present * minutes[at] - lost)
    return capacity
