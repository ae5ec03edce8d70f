"""Trucks that were on an earlier day's lists, and are at a dock when this day opens."""

import datetime as dt
from typing import NamedTuple

import pandas as pd

from owbp.clock import DAY
from owbp.orders import name_key
from owbp.solver import Mask


class EarlierTruck(NamedTuple):
    name: str
    departure: float  # a moment
    dock: int | str  # as in `Schedule.docks`
    listed_on: dt.date
    lines: float
    lines_left: float  # 0 if nothing at all was reported on that day, since nobody ticks then

    def is_among(self, trucks: pd.DataFrame) -> Mask:
        """Which of a later day's trucks is this one, with lines that had to wait. It may have been
        delayed, but not by half a day.
        """
        is_named = trucks.name.map(name_key) == name_key(self.name)
        apart = (trucks.departure - self.departure).abs().where(is_named)
        return ((apart == apart.min()) & (apart < DAY / 2)).to_numpy()
