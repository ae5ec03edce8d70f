"""A table and its columns, each with a name of its own."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from owbp.intake.headers import OVER_ZONES, role_of, squash
from owbp.intake.sheet import Cell, Indices, Mask, Sheet, column_letter, text_of
from owbp.orders import PART


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` index `values`, of which the first is the empty cell."""

    header: str
    number: int
    codes: Indices
    values: list[Cell]
    elsewhere: str = ""  # the sheet that it was looked up in

    @property
    def filled(self) -> Mask:
        return self.codes != 0

    @property
    def place(self) -> str:
        if self.elsewhere:
            return f"{self.header} of sheet {self.elsewhere}"
        return f"{column_letter(self.number)} ({self.header})"

    def map(self, function: Callable[[Cell], Any], dtype: type = bool) -> NDArray[Any]:
        """Per row, but computed once per different value."""
        return np.array([function(value) for value in self.values], dtype)[self.codes]

    def take(self, rows: Indices | Mask) -> "Column":
        local, used = pd.factorize(np.concatenate(([0], self.codes[rows])))
        return replace(self, codes=local[1:], values=[self.values[code] for code in used.tolist()])

    def at(self, rows: Indices) -> "Column":
        """Like `take`, with an empty cell for the row -1."""
        return replace(self, codes=np.append(self.codes, 0)[rows])

    def changed(self, function: Callable[[Cell], Cell]) -> "Column":
        return replace(self, values=["", *map(function, self.values[1:])])

    def joined(self, other: "Column", join: Callable[[Cell, Cell], Cell]) -> "Column":
        """With a cell made of both columns' cells. It is empty where both are."""
        width = len(other.values)
        codes, pairs = pd.factorize(np.concatenate(([0], self.codes * width + other.codes)))
        cells = [join(self.values[p // width], other.values[p % width]) for p in pairs.tolist()[1:]]
        return replace(self, codes=codes[1:], values=["", *cells])

    def inheriting(self, parent: Indices) -> "Column":
        """With each empty cell filled from the row that `parent` names."""
        return replace(self, codes=np.where(self.filled, self.codes, self.codes[parent]))

    def sample(self) -> "Column":
        step = max(len(self.codes) // 2000, 1)
        return self.take(np.arange(0, len(self.codes), step))


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of a sheet under its header, which ends in the row at `header_index`."""

    sheet: Sheet
    header_index: int
    header_rows: int = 1

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        """Per column, the upper and the lower header. An upper one reaches over blanks after it."""
        lower = [" ".join(text_of(cell).split()) for cell in self.sheet.cells(self.header_index)]
        if self.header_rows == 1:
            return [("", label) for label in lower]
        upper = [
            " ".join(text_of(cell).split()) for cell in self.sheet.cells(self.header_index - 1)
        ]
        for at in range(1, len(upper)):
            if not upper[at] and lower[at] and lower[at - 1]:
                upper[at] = upper[at - 1]
        return list(zip(upper, lower, strict=True))

    @cached_property
    def zone_columns(self) -> list[int]:
        """Those that stand under one heading such as Lines or Zone, and are named after zones."""
        uppers = Counter(upper for upper, _ in self.labels)
        return [
            at
            for at, (upper, lower) in enumerate(self.labels)
            if uppers[upper] > 1
            and OVER_ZONES.search(squash(upper))
            and "tota" not in squash(lower)
        ]

    @cached_property
    def headers(self) -> list[str]:
        seen: Counter[str] = Counter()
        names = []
        for at, (number, (upper, lower)) in enumerate(
            zip(self.sheet.columns, self.labels, strict=True)
        ):
            name = lower if at in self.zone_columns else _one_label(upper, lower)
            name = name or f"Column {column_letter(number)}"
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
        named = {found[0] for found in map(role_of, self.headers) if found}
        return named | {"zones"} if self.zone_columns else named

    @property
    def has_header(self) -> bool:
        return bool(self.sheet.codes[self.header_index].any())

    def told_by(self, header: str) -> str:
        """How a person knows the column: by its header, or in a file without one by its values."""
        if self.has_header:
            return header
        values = [text_of(cell)[:20] for cell in self.column(header).values[1:5]]
        return f"{header}: {', '.join([*values[:3], *'…' * (len(values) > 3)])}"

    def find(self, name: str) -> str | None:
        """The header that a name from the settings means."""
        if name in self.headers:
            return name
        whole = ((header, (header,)) for header in self.headers)
        for header, texts in [*whole, *zip(self.headers, self.labels, strict=True)]:
            if squash(name) and squash(name) in map(squash, texts):
                return header
        return None

    def column(self, header: str, *, unmerge: bool = True) -> Column:
        """With `unmerge`, a merged cell's value stands in every row that it covers."""
        index = self.headers.index(header)
        number = int(self.sheet.columns[index])
        codes = self.codes[:, index].astype(np.int64)
        column = Column(
            header, number, codes, self.sheet.values, self.sheet.borrowed.get(number, "")
        )
        column = column.take(np.arange(len(codes)))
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
        cells = pd.DataFrame(
            [[values[code] for code in row] for row in codes.tolist()],
            columns=self.headers,
            dtype=object,
        )
        if self.sheet.parts:
            parts = [self.sheet.parts[row // PART] for row in np.asarray(rows).tolist()]
            cells.insert(0, "Read from", parts, allow_duplicates=True)
        return cells


def _one_label(upper: str, lower: str) -> str:
    """Both, unless only one of them says what the column is."""
    both = f"{upper} {lower}".strip()
    return next((label for label in (both, lower, upper) if label and role_of(label)), both)
