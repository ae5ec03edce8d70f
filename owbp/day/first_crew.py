"""The pickers of a day's first plan. Where none are entered, every later version counts on them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.day.rostering import Crews
from owbp.orders import name_key
from owbp.solver import Floats, Ints


class FirstCrew(NamedTuple):
    """Plain data, to be stored. Zones go by their `name_key`, and other zones have nobody."""

    minutes: list[int]  # of the day, at which any of the next two changes
    paused: list[float]  # by the site's breaks
    picking: dict[str, list[float]]
    on_shift: dict[str, dict[str, int]]  # by the shift's name, without floaters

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
