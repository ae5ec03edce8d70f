"""A supervisor's last look at what was read: a misread file rarely looks right."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from owbp.clock import HOUR
from owbp.day.other_measures import LONG_LINE, outsized_units
from owbp.day.trucks import dock_key
from owbp.day.workday import Workday
from owbp.orders import name_key
from owbp.words import count, listing

MANY_DEPARTURES = 12
MANY_STOPS = 4  # of most trucks
MANY_PICKERS = 1000
_LIKE_A_ZONE = re.compile(
    r"(zone|area|aisle|gang|bereich|mezzanine|pallets?|bulk|cold|ambient|frozen|chilled)\b.{0,8}"
)


def oddities(workday: Workday, lines: pd.DataFrame, headers: Mapping[str, str]) -> list[str]:
    """`lines` are the day's rows with their own departures, and `headers` each role's column."""
    if workday.trucks.empty:
        return []

    def columns(roles: str) -> str:
        named = [headers[role] for role in roles.split() if role in headers]
        return f"Check column {listing(named)}." if named else "Check the settings."

    checks = (_departures, _names, _sizes)
    return [f"{odd} {columns(roles)}" for check in checks for odd, roles in check(workday, lines)]


def _departures(workday: Workday, lines: pd.DataFrame) -> Iterator[tuple[str, str]]:
    times = lines[lines.holds_dock].groupby("truck", observed=True).departure.nunique()
    day = workday.day
    if times.max() >= MANY_DEPARTURES or (times.median() >= MANY_STOPS and len(times) > 2):
        yield (
            f"{times.idxmax()} has {times.max():,} different departures. If they are the stops of"
            " a tour, let it leave at its first stop, under the file's formats.",
            "truck departure",
        )
    leaves = workday.trucks.departure
    closed = (leaves <= day.edges[0]) | (leaves > day.edges[-1] + 3 * HOUR)
    closed &= ~day.is_on_a_later_day(leaves)
    if closed.mean() > 0.5 and closed.sum() > 2:
        yield (
            f"{closed.sum():,} of {count(len(leaves), 'truck')} leave hours after closing, such as"
            f" at {day.clock(leaves[closed].iloc[0])}. The hours or the time zone may be wrong.",
            "departure",
        )
    given = lines.loc[lines.dock != "", ["truck", "departure", "dock"]].drop_duplicates()
    given = given.assign(dock=[dock_key(dock) for dock in given.dock])
    doors = given.groupby(["truck", "departure"], observed=True).dock.nunique()
    if len(several := doors[doors > 1].reset_index().truck.unique()):
        yield f"The rows of {listing(several)} name several docks, and the last is used.", "dock"
    for role, what in (("entered", "were entered"), ("cutoff", "have their cut-off")):
        if (lines[role] > lines.departure).mean() > 0.5 and len(lines) > 4:
            yield f"Most rows {what} after their truck has left.", f"{role} departure"


def _names(workday: Workday, lines: pd.DataFrame) -> Iterator[tuple[str, str]]:
    trucks, zones = set(map(name_key, workday.trucks.name)), set(map(name_key, workday.zones))
    alike = sorted(
        t for t in trucks if (t in zones and not t.isdigit()) or _LIKE_A_ZONE.fullmatch(t)
    )
    per_truck, per_zone = (
        lines.groupby(name, observed=True).departure.nunique() for name in ("truck", "zone")
    )
    if len(alike) > max(len(trucks) / 2, 1):
        names = [name for name in workday.trucks.name.unique() if name_key(name) in alike]
        yield f"Trucks are named like zones: {listing(names, 4)}.", "truck zone"
    elif len(zones) > max(len(trucks), 3) and per_zone.max() == 1 < per_truck.median():
        yield (
            "Each zone has one departure, and each truck several: they may be swapped.",
            "truck zone",
        )


def _sizes(workday: Workday, lines: pd.DataFrame) -> Iterator[tuple[str, str]]:
    sizes = lines.groupby("truck", observed=True).lines.sum()
    if len(sizes) > 200 and sizes.median() < 3:
        yield f"Most of the {len(sizes):,} trucks have only a line or two.", "truck"
    if outsized := outsized_units(workday):
        yield outsized, "units"
    pickers = workday.minutes.sum() / workday.day.working_minutes.sum()
    given = workday.origin.rows.line_minutes
    if given.median() > LONG_LINE:
        yield (
            f"Most lines take {given.median():,.0f} minutes or more. Those may be seconds.",
            "minutes",
        )
    elif pickers > MANY_PICKERS:
        yield (
            f"{count(workday.ordered_lines, 'line')} would take {pickers:,.0f} pickers all day."
            " They may be units, not lines.",
            "lines zones units minutes",
        )
