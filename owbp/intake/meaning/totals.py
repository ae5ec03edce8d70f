"""Rows that add up other rows."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from owbp.intake.sheet import Cell, Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import count_in, looks_like_counts

_TOTAL = (
    r"(?:grand |sub[- ]?|sous[- ]|eind|zwischen|gesamt|teil|end)?"
    r"(?:tota(?:le?s?|al|len|ux)|sum(?:me)?|som(?:me)?|ergebnis|gesamt|result(?:aat)?)"
    r"(?: g[ée]n[ée]ra+l)?"
)
_TOTAL_FIRST = re.compile(rf"(?i)(?:\*+|{_TOTAL}\b(?: (?:for|voor|für|pour))?)[: ]*(.*)")
_TOTAL_LAST = re.compile(rf"(?i)(.*?)[- ]+{_TOTAL}:?")

Roles = Mapping[str, Sequence[Column]]


def filled(roles: Roles, *names: str) -> Mask:
    masks = [column.filled for name in names for column in roles.get(name, ())]
    return np.any(masks, axis=0) if masks else np.zeros(len(roles["truck"][0].codes), bool)


def where(column: Column, among: Mask, pattern: re.Pattern[str]) -> Mask:
    found = np.zeros(len(among), bool)
    found[among] = column.take(among).map(
        lambda c: isinstance(c, str) and bool(pattern.fullmatch(c))
    )
    return found


def _sums_up(column: Column) -> Mask:
    """`Total`, or `Lyon Total` where Lyon is in the column too. `Total Express` is a name."""
    names = {text_of(value).lower() for value in column.values}

    def is_label(cell: Cell) -> bool:
        found = (pattern.fullmatch(text_of(cell)) for pattern in (_TOTAL_FIRST, _TOTAL_LAST))
        return any(label and label[1].lower() in names for label in found)

    return column.map(is_label)


def totals(table: Table, roles: Roles, detailed: Mask) -> Mask:
    truck = roles["truck"][0]
    has_zone = "zone" in roles or "bin" in roles
    whole = filled(roles, "zone", "bin") if has_zone else filled(roles, "departure", "entered")
    found = _sums_up(truck) & ~whole
    for zone in roles.get("zone", ()):
        found |= _sums_up(zone) & ~filled(roles, "entered", "order")
    # With nothing but a truck to go by, a product called Total Care must not pass for a total.
    named = truck.filled & ~detailed.any()
    for header in table.headers if not detailed.all() else ():
        if header != truck.header:
            column = table.column(header, unmerge=False)
            for pattern in (_TOTAL_FIRST, _TOTAL_LAST):
                found |= where(column, ~detailed & ~named, pattern)
    for column in [*roles.get("lines", ()), *roles.get("zones", ())[:1]]:
        found |= _unlabelled_sums(column, found, ~detailed & ~truck.filled)
    found |= _subtotals(table, roles, found)
    return found | _closing_sums(roles, found)


def _unlabelled_sums(column: Column, labelled: Mask, bare: Mask) -> Mask:
    """Bare numbers that equal the sum of everything above, or of the rows since the last one."""
    if not bare.any():
        return bare
    numbers = np.nan_to_num(
        column.map(lambda c: np.fmax(count_in(c, "."), count_in(c, ",")), float)
    )
    running = np.where(labelled | bare, 0, numbers).cumsum()
    at = np.flatnonzero(labelled | bare)
    sums = np.zeros(len(bare), bool)
    for above in (running[at], np.diff(running[at], prepend=0)):
        sums[at] |= np.isclose(numbers[at], above) & (above > 0)
    return sums & bare


def _subtotals(table: Table, roles: Roles, labelled: Mask) -> Mask:
    """Rows that name their truck and no zone or order, with the sum or the count of its rows."""
    own = [r for r in ("zone", "bin", "order") if r in roles and filled(roles, r).mean() >= 0.45]
    truck = roles["truck"][0]
    bare = truck.filled & ~filled(roles, *own) & ~labelled
    if not own or not bare.any():
        return np.zeros(len(bare), bool)
    detail, runs = ~bare & ~labelled, bare.cumsum()
    named = {c.header for same_role in roles.values() for c in same_role}
    others = (table.column(header) for header in table.headers[:200] if header not in named)
    counted = [*roles.get("lines", ()), *roles.get("zones", ())] or filter(
        looks_like_counts, others
    )
    for column in counted:
        numbers = column.map(lambda c: np.fmax(count_in(c, "."), count_in(c, ",")), float)
        sums = np.zeros(len(bare), bool)
        for parts in (np.nan_to_num(numbers) * detail, detail * ("lines" not in roles)):
            for group in (truck.codes, [truck.codes, runs - bare], [truck.codes, runs]):
                sums |= np.isclose(pd.Series(parts).groupby(group).transform("sum"), numbers) & (
                    numbers > 0
                )
        sums &= bare
        sizes = pd.Series(detail).groupby(truck.codes).transform("sum")
        if sums.sum() >= 0.8 * bare.sum() and (sums.sum() > 1 or sizes[sums].max() > 1):
            return sums
    return np.zeros(len(bare), bool)


def _closing_sums(roles: Roles, labelled: Mask) -> Mask:
    """Whatever they are called: where nearly every truck's rows end in a row with their sum."""
    found, truck = np.zeros(len(labelled), bool), roles["truck"][0]
    for column in [*roles.get("lines", ()), *roles.get("zones", ())[:1]]:
        numbers = column.map(lambda c: np.fmax(count_in(c, "."), count_in(c, ",")), float)
        rows = pd.DataFrame({"truck": truck.codes, "n": numbers})[~labelled & (numbers > 0)]
        block = (rows.truck != rows.truck.shift()).cumsum()
        above, size = (
            rows.n.groupby(block).cumsum().shift(),
            rows.groupby(block).cumcount().shift() + 1,
        )
        ends = rows.truck.shift() != rows.truck.shift(-1)
        sums = ends & (block != block.shift(-1)) & np.isclose(rows.n, above)
        trucks = block.nunique() - (sums & (block != block.shift())).sum()
        if (sums & (size > 1)).sum() >= 3 and sums.sum() >= 0.9 * trucks:
            found[rows.index[sums]] = True
    return found
