"""Cells: what every kind of file is turned into."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count

import numpy as np
from numpy.typing import NDArray

from owbp.intake import limits

Cell = str | float | int | bool | dt.datetime | dt.date | dt.time | dt.timedelta
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Merge = tuple[int, int, int]  # first row, last row and column, counted from 1

NOT_CALCULATED = "#NOT CALCULATED"
NOT_FOUND = "#NOT FOUND: "  # starts a cell that was looked up in vain; cause and remedy follow
_ERROR = re.compile(
    r"#(N/A|N/B|NV|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!?|WERT!|BEZUG!|ZAHL!"
    rf"|WAARDE!|VERW!|NAAM\?|DEEL/0!|GETAL!|VALEUR!|NOM\?|NOMBRE!|#{{2,}})|Err:\d+|{NOT_CALCULATED}"
    rf"|{NOT_FOUND}.*"
)
_INVISIBLE = " \t\r\n\u00a0\u202f\u2007\u3000\u200b\u200e\u200f\ufeff\x00\x0c\x1a"


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def text_of(cell: Cell) -> str:
    """A cell as a person would read it: the number 7.0 is `7`."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    return str(cell)


def column_letter(number: int) -> str:
    return column_letter((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows and columns that hold anything. `codes` index `values`; code 0 is an empty cell.

    A warehouse export repeats few values very often, so each is stored, and later parsed, once.
    """

    name: str
    rows: Indices
    columns: Indices
    codes: NDArray[np.int32]
    values: list[Cell]
    merges: Sequence[Merge] = ()
    hidden: bool = False
    hidden_rows: Sequence[int] = ()  # by hand, by a filter or in a closed outline
    counts_from_1904: bool = False
    fields: Indices | None = None  # per row of delimited text, how many fields it has
    notes: Sequence[str] = ()
    parts: tuple[str, ...] = ()  # the files or sheets that it was put together from
    borrowed: Mapping[int, str] = field(default_factory=dict)  # columns that are another sheet's
    looked_up_by: str = ""  # that sheet's column, if it gave only the truck and is a timetable too

    def cells(self, index: int) -> list[Cell]:
        return [self.values[code] for code in self.codes[index]]


def _tidy(cell: Cell | None) -> Cell:
    if not isinstance(cell, str):
        return "" if cell is None else cell
    cell = cell.strip(_INVISIBLE)
    # ="007" is how exports keep Excel from dropping the zeros.
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' and cell.count('"') == 2 else cell


def _batches(rows: Iterable[Sequence[Cell | None]]) -> Iterable[list[Sequence[Cell | None]]]:
    batch, cells = [], 0
    for row in rows:
        batch.append(row)
        cells += len(row) + 1
        if cells > 200_000:
            yield batch
            batch, cells = [], 0
    yield batch


def build_sheet(
    name: str,
    rows: Iterable[Sequence[Cell | None]],
    *,
    first_column: int = 1,
    errors: Mapping[tuple[int, int], str] | None = None,
    count_fields: bool = False,
) -> Sheet:
    """Collect rows, the first of which is row 1. `errors` gives cells by row and column.

    Only filled cells cost memory, so a stray one far from the table does no harm.
    """
    code_of: dict[Cell | None, int] = defaultdict(count(1).__next__, {"": 0, None: 0})
    parts, widths, seen, filled = [], [], 0, 0
    for batch in _batches(rows):
        width = np.fromiter(map(len, batch), np.int64, len(batch))
        codes = np.fromiter(map(code_of.__getitem__, chain.from_iterable(batch)), np.int32)
        at = np.flatnonzero(codes)
        row = np.repeat(np.arange(len(batch)), width)[at]
        column = at - (width.cumsum() - width)[row] + first_column
        parts.append(np.array([row + seen + 1, column, codes[at]], np.int32))
        widths.append(width)
        seen, filled = seen + len(batch), filled + len(at)
        limits.check(filled, limits.CELLS, "filled cells")
        limits.check(len(code_of), limits.DIFFERENT_VALUES, "different values")
    if errors:
        parts.append(np.array([(*at, code_of[text]) for at, text in errors.items()], np.int32).T)

    del code_of[None]
    values = [_tidy(cell) for cell in code_of]
    del code_of
    blank = np.fromiter((value == "" for value in values), bool, len(values))
    if blank[1:].any():
        parts = [part[:, ~blank[part[2]]] for part in parts]
    used_rows, used_columns = (
        np.unique(np.concatenate([np.unique(part[axis]) for part in parts])) for axis in (0, 1)
    )
    limits.check_rows(len(used_rows))
    limits.check(len(used_columns), limits.COLUMNS, "columns")
    limits.check(len(used_rows) * len(used_columns), 8 * limits.CELLS, "cells")
    grid = np.zeros((len(used_rows), len(used_columns)), np.int32, order="F")
    for row, column, codes in parts:
        grid[np.searchsorted(used_rows, row), np.searchsorted(used_columns, column)] = codes
    fields = np.concatenate(widths)[used_rows - 1] if count_fields else None
    return Sheet(
        name, used_rows.astype(np.int64), used_columns.astype(np.int64), grid, values, fields=fields
    )
