"""The site's paces as its own picks show them, and how far its settings are from those."""

import math
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import day_number
from owbp.day import WORK, Pace, Paces, orders_overlap
from owbp.forecast.history import History
from owbp.forecast.measured_pace import DRIFT, Doubt, Measured, MeasuredZone
from owbp.forecast.pace_fit import DAY_SPREAD, Fit, Timed, fitted
from owbp.forecast.past_day import AmountsRead, PastDay
from owbp.orders import name_key, natural
from owbp.solver import Floats

RECENT_DAYS = 20
LAST_DAYS = 5  # they alone set the level if the pace has changed, and fewer tell no variation
FEWEST_ORDERS = 40
Groups = tuple[tuple[str, str], ...]  # a zone's `name_key`, and the group that it is in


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
    groups = tuple(paces.groups.items())
    by_member = frozenset(name_key(g) for g in settings.zone_groups if paces.owners(g) != (g,))
    fits = _fits(
        recent, groups, by_member, AmountsRead.of(settings)._replace(units_header=header or "")
    )
    zones = tuple(_against(each, paces) for each in fits)
    told = [each.fit for each, zone in zip(fits, zones, strict=True) if each.fit and not zone.doubt]
    return Measured(settings, zones, _variation(told), header or "")


class _Fitted(NamedTuple):
    name: str
    timings: pd.DataFrame
    amounts: Floats
    fit: Fit | None  # None if there are too few


@lru_cache(maxsize=4)  # Plan and Status ask at each refresh
def _fits(
    days: tuple[PastDay, ...], groups: Groups, by_member: frozenset[str], reading: AmountsRead
) -> list[_Fitted]:
    """For each zone, or for each of its own zones if its key is among those `by_member`."""
    if not days:
        return []
    rows = _timings_of(days, groups, reading)
    owner = rows.own_zone.where(rows.zone.map(name_key).isin(by_member), rows.zone)
    rows = rows.assign(owner=owner)[owner != ""]
    found = (_fitted(own, reading) for _, own in rows.groupby(rows.owner.map(name_key)))
    return sorted(found, key=lambda each: natural(each.name))


def _timings_of(days: tuple[PastDay, ...], groups: Groups, reading: AmountsRead) -> pd.DataFrame:
    """In one table, with their `day`, all `WORK` columns, and the zones grouped as they are now."""
    tables = (
        reading.applied(d.timings, d.units_header).assign(day=day_number(d.date)) for d in days
    )
    rows = pd.concat(tables, ignore_index=True)
    rows = rows.reindex(columns=rows.columns.union(WORK)).dropna(subset="line_orders")
    kept_as, group_of = rows.zone.astype(str), dict(groups)
    zone = kept_as.map({name: group_of.get(name_key(name), name) for name in kept_as.unique()})
    own = kept_as.where(zone != kept_as, rows.own_zone.astype(object).fillna(""))
    return rows.assign(zone=zone, own_zone=own)


def _fitted(timings: pd.DataFrame, reading: AmountsRead) -> _Fitted:
    """To the export's minutes, or else to lines, orders and units. Enough of those are all used."""
    name, amount = timings.owner.iloc[-1], "line_minutes" if reading.has_minutes else "line_units"
    if has_amounts := _orders(timings.dropna(subset=amount)) >= FEWEST_ORDERS:
        timings = timings.dropna(subset=amount)
    given = timings[amount].fillna(0) * has_amounts
    per_line = [given] if reading.has_minutes else [1.0, timings.line_orders, given]
    timed = Timed.of(timings, [timings.lines * each for each in per_line], timings.day)
    is_enough = _orders(timings) >= FEWEST_ORDERS and timed.amounts.any()
    return _Fitted(name, timings, timed.amounts, fitted(timed) if is_enough else None)


def _orders(timings: pd.DataFrame) -> float:
    """How many they tell of. Orders that were confirmed in bulk do not add to that."""
    return float((timings.lines * timings.line_orders).clip(upper=4).sum())


def _against(zone: _Fitted, paces: Paces) -> MeasuredZone:
    """What was fitted, held against the settings."""
    name, timings, fit, columns = zone.name, zone.timings, zone.fit, paces.settings.columns
    found = MeasuredZone(name, float(timings.lines.sum()), timings.day.nunique())
    counts_units = columns.units and paces.entered(timings.zone.iloc[0], name).unit
    needed = "line_minutes" if columns.minutes else "line_units" if counts_units else None
    if needed and timings[needed].isna().any():
        return found._replace(doubt=Doubt.LACKS_AMOUNTS)
    if not (fit and fit.is_regular):
        return found._replace(doubt=Doubt.IRREGULAR if fit else Doubt.TOO_FEW)

    own, level = paces.entered(timings.zone.iloc[0], name), _recent_level(fit)
    terms = np.array([own.line, own.order, own.unit * bool(counts_units)])
    rates = [
        _rounded(n * level)
        for n in (fit.paces if columns.minutes else _or_scaled(zone, fit, terms))
    ]
    as_planned = timings if columns.units else timings.drop(columns="line_units")
    entered = timings.lines * paces.of_lines(as_planned)
    points = timings[["minutes"]].assign(
        measured=zone.amounts @ rates, entered=entered, is_work=fit.is_work > 0.5
    )
    found = found._replace(
        slowness=points.measured.sum() / max(points.entered.sum(), 1e-9),
        error=math.hypot(fit.error, paces.settings.variation.day / math.sqrt(found.days)),
        points=points,
        has_changed=level != 1,
        overlaps=orders_overlap(timings),
    )
    if columns.minutes:
        return found._replace(performance=min(max(_rounded(100 / rates[0]), 1), 10_000))
    return found._replace(pace=Pace(rates[1], rates[0], rates[2]))


def _or_scaled(zone: _Fitted, fit: Fit, terms: Floats) -> Floats:
    """The fitted paces, or the entered `terms` in proportion if the fit is too poor to drop one."""
    if not terms[fit.paces == 0].any():
        return fit.paces
    best = zone.amounts @ fit.of_all_terms
    scaled = terms * best.sum() / max((zone.amounts @ terms).sum(), 1e-9)
    return min(fit.paces, scaled, key=lambda paces: np.abs(zone.amounts @ paces - best).sum())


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
