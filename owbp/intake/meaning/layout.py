"""Reports are laid out for people: headers repeat, totals intrude, and names are given once."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from owbp.errors import Question
from owbp.intake.sheet import Cell, Indices, Mask, is_error, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import count_in
from owbp.words import count

_TOTAL = (
    r"(?:grand |sub[- ]?|sous[- ]|eind|zwischen|gesamt|teil|end)?"
    r"(?:tota(?:le?s?|al|len|ux)|sum(?:me)?|som(?:me)?|ergebnis|gesamt|result(?:aat)?)"
    r"(?: g[ée]n[ée]ra+l)?"
)
_TOTAL_FIRST = re.compile(rf"(?i)(?:\*+|{_TOTAL}\b(?: (?:for|voor|für|pour))?)[: ]*(.*)")
_TOTAL_LAST = re.compile(rf"(?i)(.*?)[- ]+{_TOTAL}:?")
_GROUP = re.compile(r".+ \(\d+\)")

Roles = Mapping[str, Sequence[Column]]


def _filled(roles: Roles, *names: str) -> Mask:
    masks = [column.filled for name in names for column in roles.get(name, ())]
    return np.any(masks, axis=0) if masks else np.zeros(len(roles["truck"][0].codes), bool)


def furniture(table: Table, roles: Roles) -> dict[str, Mask]:
    """The rows that are no work, by what they are instead."""
    above = table.sheet.codes[: table.header_index + 1]
    width = np.count_nonzero(table.codes, axis=1)
    truck = roles["truck"][0]
    timed = _filled(roles, "departure", "cutoff", "entered")
    detailed = timed | _filled(roles, "zone", "bin")
    counted = _filled(roles, "lines", "zones")

    titles = np.zeros(len(width), bool)
    for title in above[:-1]:  # the same cells filled, and mostly with the same text
        if np.count_nonzero(title) < np.count_nonzero(above[-1]):
            alike = (width == np.count_nonzero(title)) & (_matches(table, title) * 2 >= width)
            titles |= alike & ~(_filled(roles, "departure") & truck.filled)
    known_truck = np.bincount(truck.codes, detailed | counted)[truck.codes] > 0
    particulars = _has_particulars(table, roles, width)
    remark = ~detailed & ~counted & ~particulars
    lone = remark & (width == 1) & (np.median(width) > 2)
    footer = (
        ~np.logical_or.accumulate((width > 2)[::-1])[::-1] & (width == 1) & (np.median(width) > 3)
    )
    sparse = remark & ~truck.filled & ~(_filled(roles, "order") & (width > 1))
    first = table.column(table.headers[0], unmerge=False)
    return {
        "repeated header": _matches(table, above[-1]) * 2 > np.count_nonzero(above[-1]),
        "total": _totals(table, roles, detailed),
        "group heading": (_where(first, ~timed, _GROUP) & _is_bare(roles, first))
        | (lone & known_truck & truck.filled),
        "title or note": titles | sparse | (lone & ~truck.map(is_error)) | (footer & ~particulars),
    }


def _has_particulars(table: Table, roles: Roles, width: Indices) -> Mask:
    """Rows that fill at least half of the columns in which one order line differs from the next."""
    shared = {c.number for r in ("truck", "departure", "cutoff", "order") for c in roles.get(r, ())}
    usual = np.count_nonzero(table.codes, axis=0) * 2 > len(width)
    own = usual & ~np.isin(table.sheet.columns, list(shared))
    return np.count_nonzero(table.codes[:, own], axis=1) * 2 >= max(int(own.sum()), 1)


def _matches(table: Table, row: np.ndarray) -> Indices:
    """Per row of the table, in how many cells it repeats this row."""
    total = np.zeros(len(table.rows), np.int64)
    for index in np.flatnonzero(row):
        total += table.codes[:, index] == row[index]
    return total


def _where(column: Column, among: Mask, pattern: re.Pattern[str]) -> Mask:
    found = np.zeros(len(among), bool)
    found[among] = column.take(among).map(
        lambda c: isinstance(c, str) and bool(pattern.fullmatch(c))
    )
    return found


def _is_bare(roles: Roles, label: Column) -> Mask:
    """Rows with no truck, zone or time besides the label; only where the table has any."""
    others = [
        column.filled
        for role in ("truck", "zone", "bin", "departure", "entered")
        for column in roles.get(role, ())
        if column.number != label.number
    ]
    return ~np.any(others, axis=0) if others else np.zeros(len(label.codes), bool)


def _sums_up(column: Column) -> Mask:
    """`Total`, or `Lyon Total` where Lyon is in the column too. `Total Express` is a name."""
    names = {text_of(value).lower() for value in column.values}

    def is_label(cell: Cell) -> bool:
        found = (pattern.fullmatch(text_of(cell)) for pattern in (_TOTAL_FIRST, _TOTAL_LAST))
        return any(label and label[1].lower() in names for label in found)

    return column.map(is_label)


def _totals(table: Table, roles: Roles, detailed: Mask) -> Mask:
    truck = roles["truck"][0]
    has_zone = "zone" in roles or "bin" in roles
    whole = _filled(roles, "zone", "bin") if has_zone else _filled(roles, "departure", "entered")
    totals = _sums_up(truck) & ~whole
    for zone in roles.get("zone", ()):
        totals |= _sums_up(zone) & ~_filled(roles, "entered", "order")
    # With nothing but a truck to go by, a product called Total Care must not pass for a total.
    named = truck.filled & ~detailed.any()
    for header in table.headers if not detailed.all() else ():
        if header != truck.header:
            column = table.column(header, unmerge=False)
            for pattern in (_TOTAL_FIRST, _TOTAL_LAST):
                totals |= _where(column, ~detailed & ~named, pattern)
    for column in [*roles.get("lines", ()), *roles.get("zones", ())[:1]]:
        totals |= _unlabelled_sums(column, totals, ~detailed & ~truck.filled)
    return totals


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


def parents(roles: Roles, work: Mask, headings: Mask, chosen: bool | None) -> Indices:
    """Per row, the row that gives its truck: itself, or in an outline the last one above."""
    truck = roles["truck"][0]
    own = np.arange(len(work))
    naming = truck.filled & (work | headings)
    above = np.maximum.accumulate(np.where(naming, own, -1))
    children = work & ~truck.filled & (above >= 0)
    for column in roles.get("departure", ()):
        children &= ~column.filled | (column.codes == column.codes[above]) | headings[above]
    if chosen is None and children.any():
        chosen = _is_outline(roles, naming, children, above)
    return np.where(children & bool(chosen), above, own)


def _is_outline(roles: Roles, naming: Mask, children: Mask, above: Indices) -> bool:
    if children.sum() < max(2, naming.sum() / 4):
        return False  # a few rows have lost their truck
    keys = np.array([c.codes[naming] for c in [*roles["truck"], *roles.get("departure", ())]])
    named_once = np.unique(keys, axis=1).shape[1] >= 0.9 * naming.sum()
    ordered = _filled(roles, "order")
    whole_orders = ordered[naming].all() and not ordered[children].any()
    families = len(np.unique(above[children]))
    if (named_once or whole_orders) and families >= max(2, naming.sum() / 3):
        return True
    raise Question(
        f"Column {roles['truck'][0].place} is empty in {count(children.sum(), 'row')}."
        " Do those rows belong to the truck above them?",
        {
            "Yes, a truck is only named on its first row": {"file.fill_down": True},
            "No, those rows have no truck": {"file.fill_down": False},
        },
    )


def parent_only(roles: Roles, parent: Indices) -> Mask:
    """Rows that only announce a truck: its children have the details, and they have none."""
    has_children = np.bincount(parent, minlength=len(parent)) > 1
    details = _filled(roles, "zone", "bin", "lines", "zones")
    return has_children & ~details & details.any() & ~_filled(roles, "entered")
