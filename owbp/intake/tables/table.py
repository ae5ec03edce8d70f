"""Cells to a table: the header is found, and each column gets a name of its own."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from owbp.intake.headers import role_of, squash
from owbp.intake.sheet import Cell, Indices, Mask, Sheet, column_letter, text_of

HEADER_WITHIN = 100  # filled rows


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` index `values`, of which the first is the empty cell."""

    header: str
    number: int
    codes: Indices
    values: list[Cell]

    @property
    def filled(self) -> Mask:
        return self.codes != 0

    @property
    def place(self) -> str:
        return f"{column_letter(self.number)} ({self.header})"

    def map(self, function: Callable[[Cell], Any], dtype: type = bool) -> NDArray[Any]:
        """Per row, but computed once per different value."""
        return np.array([function(value) for value in self.values], dtype)[self.codes]

    def take(self, rows: Indices | Mask) -> "Column":
        return _compact(self.header, self.number, self.codes[rows], self.values)

    def inheriting(self, parent: Indices) -> "Column":
        """With each empty cell filled from the row that `parent` names."""
        return replace(self, codes=np.where(self.filled, self.codes, self.codes[parent]))

    def sample(self) -> "Column":
        step = max(len(self.codes) // 2000, 1)
        return self.take(np.arange(0, len(self.codes), step))


def _compact(header: str, number: int, codes: NDArray[Any], values: list[Cell]) -> Column:
    local, used = pd.factorize(np.concatenate(([0], codes)))
    return Column(header, number, local[1:], [values[code] for code in used.tolist()])


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of a sheet under its header."""

    sheet: Sheet
    header_index: int

    @cached_property
    def headers(self) -> list[str]:
        seen: Counter[str] = Counter()
        names = []
        for number, cell in zip(
            self.sheet.columns, self.sheet.cells(self.header_index), strict=True
        ):
            name = " ".join(text_of(cell).split()) or f"Column {column_letter(number)}"
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        return names

    @property
    def rows(self) -> Indices:
        return self.sheet.rows[self.header_index + 1 :]

    @property
    def codes(self) -> NDArray[np.int32]:
        return self.sheet.codes[self.header_index + 1 :]

    @cached_property
    def roles(self) -> set[str]:
        return {found[0] for found in map(role_of, self.headers) if found}

    def find(self, name: str) -> str | None:
        """The header that a name from the settings means."""
        if name in self.headers:
            return name
        return next((h for h in self.headers if squash(h) == squash(name) != ""), None)

    def column(self, header: str, *, unmerge: bool = True) -> Column:
        """With `unmerge`, a merged cell's value stands in every row that it covers."""
        index = self.headers.index(header)
        number = int(self.sheet.columns[index])
        column = _compact(header, number, self.codes[:, index], self.sheet.values)
        spans = [merge[:2] for merge in self.sheet.merges if merge[2] == number and unmerge]
        codes = column.codes.copy()
        for top, bottom in spans:
            first, end = np.searchsorted(self.rows, (top, bottom + 1))
            if first < end and self.rows[first] == top:
                codes[first:end] = codes[first]
        return replace(column, codes=codes)

    def cells(self, rows: ArrayLike) -> pd.DataFrame:
        """These source rows, with the values that the file has."""
        codes = self.codes[np.searchsorted(self.rows, rows)]
        values = self.sheet.values
        return pd.DataFrame(
            [[values[code] for code in row] for row in codes.tolist()],
            columns=self.headers,
            dtype=object,
        )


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

    return Table(sheet, max(range(len(widths)), key=score))
