"""How each column without a role parts the rows, and which of them to mention first."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.intake.headers import ARTICLE, COUNTER_OR_PERSON, PICKER, UNITS, squash
from owbp.intake.meaning.companions import Columns, halves_of_the_day
from owbp.intake.meaning.filters import Filtered
from owbp.intake.sheet import Cell, Indices, Mask, text_of
from owbp.intake.tables import Column, Table
from owbp.intake.values import count_in, holds, is_marked, is_times
from owbp.layout import FEW_VALUES, Group, Layout, Mark, Split
from owbp.orders import name_key
from owbp.settings import Columns as Chosen

FEW_CODES = 4  # so few values are listed, however they are spread
MOST_NUMBERED = 8  # sites or kinds of order, where those are numbered from 1
ROWS_COMPARED = 5000  # to tell whether one column follows from another
_LIKE_A_STATUS = re.compile("stat|estado|hold|block")  # a hint only: nothing rests on it
_LIKE_A_SITE = re.compile("site|wareh|whs|plant|werk$|lager|magaz|depot|compan|client|typ")


def layout_of(
    table: Table,
    columns: Columns,
    taken: Collection[str],
    parent: Indices,
    work: Mask,
    filtered: Filtered,
    chosen: Chosen,
    picks_found: Collection[str] | None = None,
) -> Layout:
    """`taken` are the headers with a role, and `work` the rows that are planned.

    A history has `picks_found`: the roles that were recognised to measure its pace.
    """
    taken = {*taken, *(c.header for c in columns.get("day", ())), *halves_of_the_day(table)}
    some = _some_rows(work)
    kin, found, blank = _kin(table, columns, some), [], set()
    names, times, amounts = [], [], []
    for header, label in zip(table.headers, table.labels, strict=True):
        if header in taken:
            continue
        whole = table.column(header).inheriting(parent)
        keep, dropped = filtered.get(header, (None, np.zeros(len(work), bool)))
        column, sample = whole.take(work | dropped), whole.codes[some]
        if not (any(label) or column.filled.any()):  # only titles or footers stand in it
            blank.add(header)
            continue
        is_amount = _is_an_amount(column, sample, kin)
        by_value = _is_by_value(column, sample, kin, is_amount=is_amount)
        by_value = by_value and (keep is not None or not _only_numbers_rows(column, sample, kin))
        groups, group = _groups(column, work[work | dropped], by_value=by_value)
        is_few = not by_value or len(groups) <= len(group) / 2 + 0.5
        split = Split(header, groups, keep, is_few, not (is_amount or is_times(column)))
        if split.values_last:
            names.append(header)
        elif not is_amount and "clock" in holds(column):
            times.append(header)
        elif is_amount:
            amounts.append(header)
        shape = hash(pd.factorize(group)[0].tobytes())
        found.append((_dullness(split, column, sample, kin), shape, split))
    headers = tuple(header for header in table.headers if header not in blank)
    open_roles = {}
    if names and chosen.zone is None and not columns.keys() & {"zone", "bin", "zones"}:
        open_roles["zone"] = tuple(names)
    if times and chosen.entered is None and "entered" not in columns:
        open_roles["entered"] = tuple(times)
    if picks_found is not None:
        options = {"picked": times, "picker": names, "units": amounts}
        open_roles |= _to_measure_with(options, {*columns, *picks_found}, chosen)
    return Layout(headers, tuple(_ranked(found)), open_roles)


def _to_measure_with(
    options: dict[str, list[str]], found: set[str], chosen: Chosen
) -> dict[str, tuple[str, ...]]:
    """The headers for each role that is still open, if picks and pickers can be told."""
    if not all(role in found or options[role] for role in ("picked", "picker")):
        return {}
    is_open = (role for role in options if role not in found and getattr(chosen, role) is None)
    return {role: tuple(options[role]) for role in is_open if options[role]}


def _ranked(found: list[tuple[float, int, Split]]) -> Iterator[Split]:
    """Of columns that part the rows alike, such as a code and its text, only the first tells."""
    shapes = set()
    for _, shape, split in sorted(found, key=lambda each: each[0]):
        yield replace(split, is_telling=False) if shape in shapes else split
        if split.parts_the_rows:
            shapes.add(shape)


def _some_rows(work: Mask) -> Indices:
    """Runs of rows from all over the file, so that most of their orders are whole."""
    rows = np.flatnonzero(work)
    return rows[np.arange(len(rows)) // 50 % max(len(rows) // ROWS_COMPARED, 1) == 0]


def _is_an_amount(column: Column, sample: Indices, kin: dict[str, Indices]) -> bool:
    """Numbers under a header such as Quantity, or more of them than codes usually take."""
    per_order = "order" in kin and _follows(sample, kin["order"])
    varied = len(column.values) > FEW_CODES + 1 and not per_order
    header = squash(column.header)
    is_code = _LIKE_A_STATUS.search(header) or not (varied or UNITS.search(header))
    return not is_code and _is_signed_numbers(column)


def _is_by_value(
    column: Column, sample: Indices, kin: dict[str, Indices], *, is_amount: bool
) -> bool:
    """Whether to list the values. Of amounts, names and remarks it only matters which are empty."""
    if len(column.values) - column.filled.all() > FEW_VALUES:
        return False
    if is_amount:
        return not UNITS.search(squash(column.header)) and all(
            map(is_marked, (column.values[code] for code in np.unique(column.codes)))
        )
    orders = kin.get("order", np.arange(len(sample)))
    uses = len(set(zip(orders[sample != 0].tolist(), sample[sample != 0].tolist(), strict=True)))
    values = len(np.unique(sample[sample != 0]))
    return values <= FEW_CODES + 1 or uses >= 1.5 * values


def _only_numbers_rows(column: Column, sample: Indices, kin: dict[str, Indices]) -> bool:
    """Whether it counts lines or stops, or names a person. Nobody leaves out rows by those."""
    header, values = squash(column.header), len(np.unique(column.codes))
    if _LIKE_A_STATUS.search(header) or _LIKE_A_SITE.search(header):
        return False
    if PICKER.fullmatch(header):
        return True
    if COUNTER_OR_PERSON.fullmatch(header):
        return values > FEW_CODES or _is_signed_numbers(column)
    if values <= FEW_CODES + 1 or not _is_signed_numbers(column):
        return False
    pairs = set(zip(kin.get("order", sample).tolist(), sample.tolist(), strict=True))
    once_per_order = len(pairs) == len(sample) > len({order for order, _ in pairs})
    numbers = {count_in(column.values[code], ".") for code in np.unique(column.codes) if code}
    counts_up = numbers == set(range(1, len(numbers) + 1))
    return once_per_order or (counts_up and len(numbers) > MOST_NUMBERED)


def _kin(table: Table, columns: Columns, rows: Indices) -> dict[str, Indices]:
    """The codes of the columns that others often follow from."""
    roles = columns.keys() & {"order", "zone"}
    kin = {role: columns[role][0].codes[rows] for role in roles}
    articles = (at for at, h in enumerate(table.headers) if ARTICLE.search(squash(h)))
    codes = [table.codes[rows, at].astype(np.int64) for at in articles]
    if codes := [each for each in codes if len(np.unique(each)) > FEW_VALUES]:
        kin["article"] = codes[0]
    return kin


def _follows(codes: Indices, keys: Indices) -> bool:
    """Whether rows with the same key have the same code."""
    return len(np.unique(keys * (codes.max(initial=0) + 1) + codes)) == len(np.unique(keys))


def _is_signed_numbers(column: Column) -> bool:
    """Whether most values are amounts, which unlike times may be negative or have separators."""
    cells = column.values[1:50]
    numbers = sum(count_in(cell, ".") > -np.inf or count_in(cell, ",") > -np.inf for cell in cells)
    return 2 * numbers > len(cells)


def _groups(column: Column, planned: Mask, *, by_value: bool) -> tuple[tuple[Group, ...], Indices]:
    """The groups, the largest first, and per row a number for its group."""
    sizes = np.bincount(column.codes, minlength=len(column.values))
    marks = _marks(column.values, sizes)
    names: list[str | None] = [None] * len(marks)
    keys = marks
    if by_value:
        names = list(map(text_of, column.values))
        keys = pd.factorize(np.array([name_key(name or "") for name in names], object))[0]
    group, kinds = keys[column.codes], list(Mark)
    kept, dropped = (Counter(dict(enumerate(np.bincount(group[r])))) for r in (planned, ~planned))
    groups = [
        Group(names[at], kinds[marks[at]], int(kept[key]), int(dropped[key]))
        for key, at in zip(*np.unique(keys, return_index=True), strict=True)
        if kept[key] + dropped[key]
    ]
    return tuple(sorted(groups, key=lambda each: -each.planned - each.left_out)), group


def _marks(cells: list[Cell], sizes: Indices) -> Indices:
    """Per value, its place in `Mark`. Only the likely ones of a million get a close look."""
    likely = [
        at
        for at, cell in enumerate(cells)
        if (
            not cell.strip("0.,: ") or cell[0] in "-−(" or cell[-1] == "-"
            if isinstance(cell, str)
            else isinstance(cell, int | float) and cell <= 0
        )
    ]
    marks, kinds = np.zeros(len(cells), np.int64), list(Mark)
    for at in {*likely, *np.argsort(-sizes)[:FEW_VALUES].tolist()}:
        if not is_marked(cell := cells[at]):
            marks[at] = kinds.index(Mark.BLANK)
        elif count_in(cell, ".") < 0 or count_in(cell, ",") < 0:
            marks[at] = kinds.index(Mark.NEGATIVE)
    return marks


def _dullness(split: Split, column: Column, sample: Indices, kin: dict[str, Indices]) -> float:
    """Low for a column that sets a few rows apart, and high for one that describes them all."""
    sizes = np.array([group.planned + group.left_out for group in split.groups])
    shares = sizes / max(sizes.sum(), 1)
    bits = -float((shares * np.log2(shares)).sum())
    by_mark = any(group.value is None for group in split.groups)
    mostly_filled = by_mark and split.groups[0].mark == Mark.FILLED and shares[0] > 2 / 3
    is_remark = by_mark and not (mostly_filled and _is_signed_numbers(column))
    describes_goods = not by_mark and any(
        _follows(sample, kin[role]) and 2 * len(np.unique(kin[role])) < len(sample)
        for role in kin.keys() - {"order"}
    )
    is_status = bool(_LIKE_A_STATUS.search(squash(split.header)))
    odds = is_remark + describes_goods + (not (by_mark or split.values_last)) - is_status
    return bits + len(split.groups) / 4 + 1.5 * odds
