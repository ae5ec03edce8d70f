"""What was measured of each zone's pace, and the changes to the settings that take it up."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from owbp.day import PACE_TABLES, Pace, Paces
from owbp.forecast.pace_fit import SURE
from owbp.orders import name_key
from owbp.settings import Settings

DRIFT = 0.1  # the share by which a pace must be off to be warned of


class Doubt(Enum):
    """Why a zone's pace cannot be told."""

    TOO_FEW = auto()
    IRREGULAR = auto()
    LACKS_AMOUNTS = auto()  # the units or minutes that the settings count with


class MeasuredZone(NamedTuple):
    """A zone has a `pace`, or a `performance` against the export's minutes, or else a `doubt`."""

    name: str
    lines: float  # that were timed
    days: int
    pace: Pace | None = None
    performance: float | None = None
    doubt: Doubt | None = None
    slowness: float = 1.0  # its minutes, over those of the settings
    error: float = math.inf  # of that, as a share
    points: pd.DataFrame | None = None  # per timing: `minutes`, `measured`, `entered`, `is_work`
    has_changed: bool = False  # lately, so the level is that of the last days
    overlaps: bool = False  # a picker's orders do, which is too fast if a login is shared

    @property
    def drifts(self) -> bool:
        """Whether it is further from the settings than matters, and than chance explains."""
        return abs(self.slowness - 1) >= DRIFT and abs(math.log(self.slowness)) > SURE * self.error


@dataclass(frozen=True, eq=False)
class Measured:
    settings: Settings
    zones: tuple[MeasuredZone, ...]
    variation: dict[str, float]  # what can be told of a `Variation`
    units_header: str = ""

    @property
    def told(self) -> list[MeasuredZone]:
        return [zone for zone in self.zones if not zone.doubt]

    @cached_property
    def changes(self) -> dict[str, Any]:
        """Those that make the settings count with what was measured."""
        tables = {
            name: dict(getattr(self.settings, name)) for name in (*PACE_TABLES, "performance")
        }
        for zone in self.told:
            for name in tables if zone.pace else ["performance"]:
                tables[name] = {
                    z: n for z, n in tables[name].items() if name_key(z) != name_key(zone.name)
                }
            is_group = name_key(zone.name) in map(name_key, self.settings.zone_groups)
            for name, minutes, default in zip(PACE_TABLES, zone.pace or (), Pace(), strict=False):
                if minutes or default or (is_group and tables[name]):
                    tables[name][zone.name] = minutes
            if zone.performance:
                tables["performance"][zone.name] = zone.performance
        changes: dict[str, Any] = tables | {f"variation.{k}": n for k, n in self.variation.items()}
        if not self.settings.columns.units and any(z.pace and z.pace.unit for z in self.told):
            changes["columns.units"] = self.units_header
        return changes

    @cached_property
    def is_in_use(self) -> bool:
        """Whether the settings give every kind of order nearly the minutes that were measured."""
        paces = Paces(self.settings)

        def fits(zone: MeasuredZone) -> bool:
            if paces.is_guessed(zone.name) or zone.points is None:
                return not paces.is_guessed(zone.name) and abs(zone.slowness - 1) < DRIFT / 3
            off = (zone.points.entered - zone.points.measured).abs().sum()
            return bool(off < DRIFT / 3 * zone.points.measured.sum())

        return all(map(fits, self.told))
