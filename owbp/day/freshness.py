"""Zones that may be picked only so long before loading, on trucks that leave on a later day."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import HOUR, Moments
from owbp.day.calendar import Calendar
from owbp.day.row_timetable import Placed
from owbp.orders import name_key
from owbp.settings import Settings


class Freshness(NamedTuple):
    hours_ahead: tuple[tuple[str, float], ...]  # by the zone's `name_key`
    usual_loading: int  # minutes
    wave: int  # seconds

    @classmethod
    def of(cls, settings: Settings) -> "Freshness":
        hours = tuple((name_key(zone), n) for zone, n in settings.hours_ahead.items())
        return cls(hours, settings.loading_minutes, 60 * settings.wave_minutes)

    def hours_in(self, zones: pd.Index | tuple[str, ...]) -> np.ndarray:
        hours = dict(self.hours_ahead)
        return np.array([hours.get(name_key(zone), np.inf) for zone in zones])

    def first_end(self, placed: Placed, zone: pd.Series, calendar: Calendar) -> Moments | float:
        """Per row: the wall at which a wave that may pick it ends at the soonest.

        It is NaN if the day on which its truck leaves has no wave for it either.
        """
        if not self.hours_ahead:
            return np.nan
        zones = zone.astype("category").array
        minutes = np.nan_to_num(placed.run["loading_minutes"], nan=self.usual_loading)
        loading = placed.departure - 60 * minutes
        ends = loading - HOUR * self.hours_in(zones.categories)[zones.codes] + self.wave
        return np.where(loading >= calendar.opening(placed.day) + self.wave, ends, np.nan)
