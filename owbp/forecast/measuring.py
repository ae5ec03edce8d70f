"""The site's paces as its own picks show them, and how far its settings are from those."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import day_number
from owbp.day import PACE_TABLES, Pace, Paces
from owbp.forecast.history import History
from owbp.forecast.pace_fit import DAY_SPREAD, SURE, Fit, Timed, fitted
from owbp.forecast.past_day import PastDay
from owbp.orders import name_key, natural
from owbp.settings import Settings
from owbp.solver import Floats

RECENT_DAYS = 20
LAST_DAYS = 5  # they alone set the level if the pace has changed, and fewer tell no variation
FEWEST_ORDERS = 40
DRIFT = 0.1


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
    has_changed: bool = False  # lately, so the level is that of the `LAST_DAYS`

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


def measured(history: History, headers: Iterable[Collection[str]] | None = ()) -> Measured:
    """From its last days that have timings, under its settings.

    Where those name no column for the units, that of the history is proposed, if all the site's
    exports have it among their `headers`. None proposes nothing.
    """
    settings, paces = history.settings, Paces(history.settings)
    days = [day for day in history.days if day.timings is not None and day.counts is not False]
    recent, header = tuple(days[-RECENT_DAYS:]), settings.columns.units
    if header is None and headers is not None:
        header = next((day.units_header for day in reversed(recent) if day.units_header), "")
        header *= all(name_key(header) in map(name_key, each) for each in headers)
    groups = tuple((name_key(z), group) for group, own in settings.zone_groups.items() for z in own)
    by_member = frozenset(name_key(g) for g in settings.zone_groups if paces.owners(g) != (g,))
    amounts = "line_minutes" if settings.columns.minutes else "line_units" if header else ""
    fits = _fits(recent, groups, by_member, amounts)
    zones = tuple(_against(each, paces, amounts) for each in fits)
    told = [each.fit for each, zone in zip(fits, zones, strict=True) if each.fit and not zone.doubt]
    return Measured(settings, zones, _variation(told), header or "")


class _Fitted(NamedTuple):
    name: str
    timings: pd.DataFrame
    amounts: Floats
    fit: Fit | None  # None if there are too few


@lru_cache(maxsize=4)
def _fits(
    days: tuple[PastDay, ...],
    groups: tuple[tuple[str, str], ...],
    by_member: frozenset[str],
    amounts: str,
) -> list[_Fitted]:
    """For each zone that has a pace of its own. `groups` has each grouped zone's key and group."""
    if not days:
        return []
    rows = pd.concat(
        [day.timings for day in days], keys=[day_number(d.date) for d in days], names=["day"]
    )
    rows = rows.reset_index("day").reset_index(drop=True)
    rows = rows.reindex(
        columns=[*{*rows.columns, "line_orders", "line_units", "line_minutes", "own_zone"}]
    )
    kept_as, group_of = rows.zone.astype(str), dict(groups)
    zone = kept_as.map({name: group_of.get(name_key(name), name) for name in kept_as.unique()})
    own = kept_as.where(zone != kept_as, rows.own_zone.astype(object).fillna(""))
    owner = own.where(zone.map(name_key).isin(by_member), zone)
    rows = rows.assign(zone=zone, own_zone=own, owner=owner)[
        (owner != "") & rows.line_orders.notna()
    ]

    found = []
    for _, every in rows.groupby(rows.owner.map(name_key)):
        has_amounts = bool(amounts) and _orders(every.dropna(subset=amounts)) >= FEWEST_ORDERS
        timings = every.dropna(subset=amounts) if has_amounts else every
        per_line = (
            [timings.line_minutes]
            if amounts == "line_minutes"
            else [1.0, timings.line_orders, timings.line_units.fillna(0) * has_amounts]
        )
        timed = Timed.of(timings, [timings.lines * each for each in per_line], timings.day)
        is_enough = _orders(timings) >= FEWEST_ORDERS and np.isfinite(timed.amounts).all()
        found.append(
            _Fitted(
                timings.owner.iloc[-1], timings, timed.amounts, fitted(timed) if is_enough else None
            )
        )
    return sorted(found, key=lambda each: natural(each.name))


def _orders(timings: pd.DataFrame) -> float:
    """How many they tell of. Orders that were confirmed in bulk do not add to that."""
    return float((timings.lines * timings.line_orders).clip(upper=4).sum())


def _against(zone: _Fitted, paces: Paces, amounts: str) -> MeasuredZone:
    """What was fitted, held against the settings."""
    name, timings, fit = zone.name, zone.timings, zone.fit
    found = MeasuredZone(name, float(timings.lines.sum()), timings.day.nunique())
    is_needed = amounts == "line_minutes" or (
        amounts and paces.entered(timings.zone.iloc[0], name).unit
    )
    if is_needed and timings[amounts].isna().any():
        return found._replace(doubt=Doubt.LACKS_AMOUNTS)
    if not (fit and fit.is_regular):
        return found._replace(doubt=Doubt.IRREGULAR if fit else Doubt.TOO_FEW)

    level = _recent_level(fit)
    rates = [_rounded(rate * level) for rate in fit.paces]
    unused = {"line_units", "line_minutes"} - ({amounts} if is_needed else set())
    entered = timings.lines * paces.of_lines(timings.drop(columns=list(unused)))
    points = timings[["minutes"]].assign(
        measured=zone.amounts @ rates, entered=entered, is_work=fit.is_work > 0.5
    )
    found = found._replace(
        slowness=points.measured.sum() / max(points.entered.sum(), 1e-9),
        error=math.hypot(fit.error, paces.settings.variation.day / math.sqrt(found.days)),
        points=points,
        has_changed=level != 1,
    )
    if amounts == "line_minutes":
        return found._replace(performance=min(max(_rounded(100 / rates[0]), 1), 10_000))
    return found._replace(pace=Pace(rates[1], rates[0], rates[2]))


def _rounded(number: float) -> float:
    return float(f"{number:.3g}")


def _recent_level(fit: Fit) -> float:
    """That of the last days over all of them, if they differ beyond chance, or else 1."""
    if len(days := fit.by_day) < 2 * LAST_DAYS:
        return 1.0
    earlier, last = days[:-LAST_DAYS], days[-LAST_DAYS:]
    spread = np.std(np.append(earlier - earlier.mean(), last - last.mean()), ddof=2)
    by_chance = 4 * spread * math.sqrt(1 / len(earlier) + 1 / LAST_DAYS)
    return float(last.mean()) if abs(last.mean() - earlier.mean()) > max(by_chance, DRIFT) else 1.0


def _variation(fits: list[Fit]) -> dict[str, float]:
    """Over all zones. What a day differs by only because few orders were timed is taken off."""
    if not fits:
        return {}
    timed = [fit.is_work.sum() for fit in fits]
    order = math.sqrt(np.average([fit.spread**2 for fit in fits], weights=timed))
    found = {"order": round(order, 2)}
    if steady := [f for f in fits if len(f.by_day) >= LAST_DAYS and _recent_level(f) == 1]:
        noise = np.concatenate([fit.day_errors**2 for fit in steady])
        squares = np.concatenate(
            [(f.own_days - 1) ** 2 * len(f.by_day) / (len(f.by_day) - 1) for f in steady]
        )
        variance = np.average(squares - noise, weights=(noise + DAY_SPREAD**2) ** -2)
        found["day"] = round(min(math.sqrt(max(variance, 0)), 1), 2)
    return found
