"""The pickers of a day's first plan. Where none are entered, every later version counts on them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.planning.pay import Pay
from owbp.planning.rostering import Crews
from owbp.solver import Floats, Ints


class FirstCrew(NamedTuple):
    """Plain data, to be stored. Zones go by their `name_key`, and other zones have nobody."""

    minutes: list[int]  # of the day, at which any of the next two changes
    paused: list[float]  # by the site's breaks
    picking: dict[str, list[float]]
    on_shift: dict[str, dict[str, int]]  # by the shift's name, without floaters

    @classmethod
    def of(cls, pay: Pay) -> "FirstCrew":
        crews, zones = pay.crews, list(map(name_key, pay.crews.zones))
        table = np.vstack([crews.day.paused, pay.paid_by_minute])
        minutes = np.flatnonzero(np.diff(table, prepend=-1).any(axis=0))
        paused, *picking = table[:, minutes].tolist()
        names, heads = [s.name for s in crews.shifts], crews.by_shift(pay.staff.pickers).tolist()
        on_shift = [dict(zip(names, each, strict=True)) for each in heads]
        by_zone = (dict(zip(zones, values, strict=True)) for values in (picking, on_shift))
        return cls(minutes.tolist(), paused, *by_zone)  # type: ignore[arg-type]

    def by_minute(self, crews: Crews) -> Floats:
        """Zone by minute: who is picking, with the breaks where they are now."""
        paused, nobody = crews.day.paused, [0.0] * len(self.minutes)
        step = np.searchsorted(self.minutes, np.arange(len(paused)), "right") - 1
        picking = np.array([self.picking.get(name_key(zone), nobody) for zone in crews.zones])
        picking, then = picking.reshape(-1, len(nobody)), np.array(self.paused)
        there = pd.DataFrame(picking / np.where(then < 1, 1 - then, np.nan))
        there = there.ffill(axis=1).bfill(axis=1).fillna(0).to_numpy()
        return np.where(paused == then[step], picking[:, step], there[:, step] * (1 - paused))

    def by_shift(self, crews: Crews) -> Ints:
        """Zone by shift."""
        zones = (self.on_shift.get(name_key(zone), {}) for zone in crews.zones)
        heads = [[zone.get(shift.name, 0) for shift in crews.shifts] for zone in zones]
        return np.array(heads, np.int64).reshape(-1, len(crews.shifts))
