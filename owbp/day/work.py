"""How long work takes: what each line brings with it, and the site's paces for that.

Any table of lines may have the `WORK` columns. They are per line, so they stay true when a row is
cut or scaled, and the minutes can be worked out again under other paces.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.settings import Settings
from owbp.solver import Floats

PER_LINE = ("line_units", "line_minutes", "line_orders", "line_own_orders")  # see `SourceRow`
WORK = (*PER_LINE, "own_zone")


class Pace(NamedTuple):
    """Minutes per order, per line and per unit."""

    order: float = 0.0
    line: float = 1.0
    unit: float = 0.0


PACE_TABLES = tuple(f"minutes_per_{term}" for term in Pace._fields)  # of the settings


@dataclass(frozen=True, eq=False)
class Paces:
    """A site's paces. What a zone group does not say itself, each of its zones does."""

    settings: Settings

    @cached_property
    def _tables(self) -> dict[str, dict[str, float]]:
        tables = {name: getattr(self.settings, name) for name in (*PACE_TABLES, "performance")}
        return {name: {name_key(z): n for z, n in own.items()} for name, own in tables.items()}

    def _value(self, table: str, zone: str, own: str, default: float) -> float:
        known = self._tables[table]
        return known.get(name_key(zone), known.get(name_key(own), default))

    def entered(self, zone: str, own: str = "") -> Pace:
        """The pace in a zone, or in an `own` zone of that group, before its performance."""
        return Pace(
            *(self._value(t, zone, own, n) for t, n in zip(PACE_TABLES, Pace(), strict=True))
        )

    def performance(self, zone: str, own: str = "") -> float:
        """In percent."""
        return self._value("performance", zone, own, 100.0)

    def is_guessed(self, zone: str) -> bool:
        """Whether nothing says how long its lines take."""
        return not (
            self.settings.columns.minutes or name_key(zone) in self._tables["minutes_per_line"]
        )

    @cached_property
    def groups(self) -> dict[str, str]:
        """The group of each zone that is in one, by the zone's `name_key`."""
        return {name_key(z): group for group, own in self.settings.zone_groups.items() for z in own}

    def group_of(self, zone: str) -> str:
        """The zone itself, if it is in none."""
        return self.groups.get(name_key(zone), zone)

    def owners(self, zone: str) -> tuple[str, ...]:
        """The names under which a zone's pace is kept: its own, or those of its group's zones."""
        groups = {name_key(group): own for group, own in self.settings.zone_groups.items()}
        members, named = groups.get(name_key(zone), ()), set().union(*self._tables.values())
        is_by_member = named.intersection(map(name_key, members)) and self.is_guessed(zone)
        return members if is_by_member else (zone,)

    @cached_property
    def counted(self) -> list[str]:
        """Those of the `PER_LINE` columns that the minutes depend on."""
        if self.settings.columns.minutes:
            return ["line_minutes"]
        terms = {"line_orders": "minutes_per_order", "line_units": "minutes_per_unit"}
        return [name for name, table in terms.items() if any(self._tables[table].values())]

    @cached_property
    def go_by_lines(self) -> bool:
        """Whether all lines of a zone take the same time."""
        by_member = any(self.groups.keys() & own.keys() for own in self._tables.values())
        return not (self.counted or by_member)

    def of_plain_lines(self, zones: Sequence[str]) -> Floats:
        """Per zone: the minutes of a line, without those of its order and its units."""
        return np.array([self.entered(z).line * (100 / self.performance(z)) for z in zones])

    def of_lines(self, rows: pd.DataFrame, zones: Sequence[str] | None = None) -> Floats:
        """Per row: the minutes that each of its lines takes.

        Its `zone` is a position among the `zones`, or else a name.
        """
        zone, names = (rows.zone.to_numpy(), zones) if zones else pd.factorize(rows.zone)
        given = _column(rows, "line_minutes")
        if self.go_by_lines and np.isnan(given).all():
            return self.of_plain_lines(names)[zone]
        own, members = pd.factorize(_own_zones(rows))
        kinds, kind = np.unique(zone * len(members) + own, return_inverse=True)
        pairs = [(names[each // len(members)], members[each % len(members)]) for each in kinds]
        order, line, unit = np.array([self.entered(*pair) for pair in pairs]).reshape(-1, 3)[kind].T
        units = np.nan_to_num(_column(rows, "line_units"))
        minutes = order * self.orders_in(rows, zones) + line + unit * units
        slowness = np.array([100 / self.performance(*pair) for pair in pairs])[kind]
        return np.where(np.isnan(given), minutes, given) * slowness

    def orders_in(self, rows: pd.DataFrame, zones: Sequence[str] | None = None) -> Floats:
        """Per line of each row: once in a group with minutes per order, or else in each zone."""
        zone, names = (rows.zone.to_numpy(), zones) if zones else pd.factorize(rows.zone)
        has_own = np.array([name_key(z) in self._tables["minutes_per_order"] for z in names], bool)
        once, each = _column(rows, "line_orders"), _column(rows, "line_own_orders")
        return np.nan_to_num(np.where(has_own[zone] | np.isnan(each), once, each))


def _column(rows: pd.DataFrame, name: str) -> Floats:
    return rows[name].to_numpy(float) if name in rows else np.full(len(rows), np.nan)


def _own_zones(rows: pd.DataFrame) -> np.ndarray:
    if "own_zone" not in rows:
        return np.full(len(rows), "", object)
    return rows.own_zone.to_numpy(object, na_value="")


def with_orders(rows: pd.DataFrame, truck: Sequence[str] = ("truck",)) -> pd.DataFrame:
    """The rows with their share of an order. One without a number is an order, unless it says.

    `truck` names the columns that tell one truck from another.
    """
    lines = rows.lines.to_numpy()
    shares = {"line_orders": np.where(np.isnan(n := _column(rows, "line_orders")), 1 / lines, n)}
    if "order" not in rows or not (numbered := (rows.order != "").to_numpy()).any():
        return rows.assign(**shares)
    counted = rows.lines * (rows.picked.notna() | ~rows.cancelled if "cancelled" in rows else 1)
    keys, own = [rows[name] for name in (*truck, "zone", "order")], _own_zones(rows)

    def share(*more: np.ndarray) -> Floats:
        size = counted.groupby([*keys, *more], observed=True, sort=False).transform("sum")
        return np.where(numbered, 1 / np.where(size > 0, size, lines), shares["line_orders"])

    by_own_zone = {"line_own_orders": share(own)} if own.any() else {}
    return rows.assign(line_orders=share(), **by_own_zone)


def known_work(rows: pd.DataFrame) -> list[str]:
    """Those of the `WORK` columns that say anything of these rows."""
    known = [name for name in PER_LINE if name in rows and rows[name].notna().any()]
    return known + ["own_zone"] * bool("own_zone" in rows and _own_zones(rows).any())


def added_up(rows: pd.DataFrame, keys: Sequence[str], *sums: str) -> pd.DataFrame:
    """A row per key and own zone, with its `lines`, the other `sums` and their mean `WORK`."""
    known = known_work(rows)
    means, table = [name for name in known if name in PER_LINE], rows[[*keys, "lines", *sums]]
    if "own_zone" in known:
        keys, table = [*keys, "own_zone"], table.assign(own_zone=_own_zones(rows))
    for name in means:
        table[name], table[f"of {name}"] = rows[name] * rows.lines, rows[name].notna() * rows.lines
    table = table.groupby(list(keys), observed=True, dropna=False, as_index=False).sum()
    return table.assign(**{name: table[name] / table.pop(f"of {name}") for name in means})
