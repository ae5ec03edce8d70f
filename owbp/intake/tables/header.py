"""Where a sheet's header is, whether it takes one row or two, or whether there is none."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from owbp.intake.headers import is_unit, role_of, squash
from owbp.intake.sheet import Cell, Indices, Sheet, text_of
from owbp.intake.tables.table import Table

HEADER_WITHIN = 100  # filled rows


def find_table(sheet: Sheet, named: Collection[str] = ()) -> Table:
    """The header is the first row that names the most roles, or failing that the widest."""
    wanted = set(map(squash, named)) - {""}
    widths = np.count_nonzero(sheet.codes[:HEADER_WITHIN], axis=1)
    usual = np.median(widths)

    def score(index: int) -> tuple[int, bool]:
        cells = [cell for cell in sheet.cells(index)[:500] if cell != ""]
        texts = [cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell))]
        wide = len(texts) >= max(usual * 0.6, 1)
        roles = {found[0] for found in map(role_of, texts) if found}
        known = len(roles) + 2 * len(wanted.intersection(map(squash, texts)))
        return (known if known > 1 or (wide and len(texts) == len(cells)) else 0), wide

    table = Table(sheet, max(range(len(widths)), key=score))
    if score(table.header_index)[0] < 2 and (bare := _without_a_header(sheet, widths, wanted)):
        return bare
    below, above = (Table(sheet, table.header_index + n, header_rows=2) for n in (1, 0))
    if below.header_index + 1 < len(sheet.rows) and _goes_on(table, below):
        return below
    if table.header_index and widths[table.header_index - 1] > 1 and above.roles > table.roles:
        return above
    return table


def _without_a_header(sheet: Sheet, widths: Indices, wanted: set[str]) -> Table | None:
    """The table under an empty header, if its first full row is like the others."""
    first = int(np.argmax(widths >= 0.6 * np.median(widths)))
    row, rest = sheet.codes[first], sheet.codes[first + 1 :][:2000]
    rest = rest[(rest != row).any(axis=1)]  # a header may come again
    recurs = (rest == row).any(axis=0)[row != 0]
    timed = any(map(_is_a_time, sheet.cells(first)))
    by_position = any(re.fullmatch("column[a-z]{1,3}", name) for name in wanted)
    with_digits = any(map(_has_digits, sheet.cells(first)))
    is_like = (timed and (recurs.any() or len(rest) < 20)) or (with_digits and recurs.mean() > 0.5)
    if len(recurs) < 2 or not (is_like or (by_position and with_digits)):
        return None
    empty = replace(
        sheet,
        rows=np.insert(sheet.rows, first, sheet.rows[first] - 1),
        codes=np.asfortranarray(np.insert(sheet.codes, first, 0, axis=0)),
        fields=None
        if sheet.fields is None
        else np.insert(sheet.fields, first, sheet.fields[first]),
    )
    return Table(empty, first)


def _is_a_time(cell: Cell) -> bool:
    return re.search(r"\d:\d\d|\d[-./]\d\d?[-./]\d", text_of(cell)) is not None


def _goes_on(table: Table, both: Table) -> bool:
    """Whether the row under a header is its second half, and not the first row of orders."""
    pairs = list(
        zip(
            table.sheet.cells(table.header_index), table.sheet.cells(both.header_index), strict=True
        )
    )
    if both.zone_columns:
        others = (pair for at, pair in enumerate(pairs) if at not in both.zone_columns)
        return not any(_has_digits(lower) for _, lower in others) and any(
            upper == "" for upper, _ in (pairs[at] for at in both.zone_columns)
        )
    lowers = [text_of(lower) for _, lower in pairs if lower != ""]
    if any(map(_has_digits, lowers)) or all(map(is_unit, lowers)):
        return False
    row, rest = table.codes[0], table.codes[1:200]
    recurs = ((rest == row) & (row != 0)).mean(axis=0).max() > 0.1
    joined = [f"{upper} {lower}".strip() for upper, lower in both.labels if upper and lower]
    fitting = sum(role_of(label) is not None for label in joined)
    gained = len(both.roles) - len(table.roles)
    return not recurs and (gained > 0 or (gained == 0 and fitting >= 2))


def _has_digits(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))
