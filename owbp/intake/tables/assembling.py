"""One table out of several: under each other, or side by side through a shared column."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from owbp.intake.headers import role_of, squash
from owbp.intake.sheet import Cell, Indices, Sheet
from owbp.intake.tables.table import Column, Table
from owbp.orders import PART


class _Values:
    """The values of several sheets, each once."""

    def __init__(self, first: Sheet) -> None:
        self.first = first
        self._codes: dict[Cell, int] = defaultdict(count(len(first.values)).__next__)
        self._codes.update(
            zip(reversed(first.values), reversed(range(len(first.values))), strict=True)
        )

    def codes(self, cells: Iterable[Cell]) -> NDArray[np.int32]:
        return np.fromiter(map(self._codes.__getitem__, cells), np.int32)

    def recoded(self, sheet: Sheet, codes: NDArray[np.int32]) -> NDArray[np.int32]:
        return codes if sheet.values is self.first.values else self.codes(sheet.values)[codes]

    def listed(self) -> list[Cell]:
        known = len(self.first.values)
        return [*self.first.values, *(cell for cell, code in self._codes.items() if code >= known)]


def _places(table: Table, headers: list[str]) -> list[int]:
    """Each column's place among the headers, by name or else by role. New ones are appended."""
    own, places = set(map(squash, table.headers)), []
    for header in table.headers:
        role = role_of(header)
        free = [at for at in range(len(headers)) if at not in places]
        same = [at for at in free if squash(headers[at]) == squash(header)] or [
            at
            for at in free
            if role
            and (role_of(headers[at]) or [""])[0] == role[0]
            and squash(headers[at]) not in own
        ]
        if not same:
            headers.append(header)
        places.append(same[0] if same else len(headers) - 1)
    return places


def stacked(tables: Sequence[Table], parts: tuple[str, ...] = ()) -> Table:
    """Columns are matched by their headers, and the header is repeated above each table's rows.

    With the names of the `parts`, they are of different sheets, whose rows count on by `PART`.
    """
    first, headers = tables[0].sheet, list(tables[0].headers)
    places, values = [_places(table, headers) for table in tables], _Values(first)
    named = {
        p[at]
        for t, p in zip(tables, places, strict=True)
        for at, label in enumerate(t.labels)
        if any(label)
    }
    header = values.codes(name if at in named else "" for at, name in enumerate(headers))
    columns = np.append(
        first.columns, first.columns[-1] + 1 + np.arange(len(headers) - len(first.columns))
    )
    top = np.pad(
        first.codes[: tables[0].header_index], ((0, 0), (0, len(headers) - len(first.columns)))
    )
    blocks, rows, fields = [top], [first.rows[: len(top)]], [np.zeros(len(top), np.int64)]
    merges, hidden = [], []
    for number, (table, place) in enumerate(zip(tables, places, strict=True)):
        sheet, offset = table.sheet, number * PART if parts else 0
        block = np.zeros((len(table.rows) + 1, len(headers)), np.int32)
        block[0], block[1:, place] = header, values.recoded(sheet, table.codes)
        blocks.append(block)
        rows.append(sheet.rows[table.header_index :] + offset)
        own = (
            np.zeros(len(block), np.int64)
            if sheet.fields is None
            else sheet.fields[table.header_index :]
        )
        fields.append(own - own[0] + len(tables[0].headers))
        moved = dict(zip(sheet.columns.tolist(), columns[place].tolist(), strict=True))
        inside = range(rows[-1][0] - offset, rows[-1][-1] - offset + 1)
        merges += [
            (a + offset, b + offset, moved[c])
            for a, b, c in sheet.merges
            if c in moved and a in inside
        ]
        hidden += [row + offset for row in sheet.hidden_rows if row in inside]
    sheet = replace(
        first,
        rows=np.concatenate(rows),
        columns=columns,
        codes=np.asfortranarray(np.concatenate(blocks)),
        values=values.listed(),
        merges=merges,
        hidden_rows=hidden,
        fields=None if first.fields is None else np.concatenate(fields),
        notes=tuple(dict.fromkeys(note for table in tables for note in table.sheet.notes)),
        parts=parts,
    )
    return Table(
        sheet, tables[0].header_index, tables[0].header_rows if tables[0].zone_columns else 1
    )


def _headers_again(table: Table) -> Indices:
    """Rows that mostly name the same columns, or the same roles in other words."""
    values, names = table.sheet.values, {text.casefold() for text in table.headers}
    is_name = np.array([type(cell) is str and cell.casefold() in names for cell in values])
    for at, header in enumerate(table.headers):
        if (role_of(header) or [""])[0] in ("departure", "entered", "cutoff", "lines"):
            codes = pd.unique(table.codes[:, at])[:20_000].tolist()
            words = [c for c in codes if type(values[c]) is str and values[c][:1].isalpha()]
            rows = table.codes[np.isin(table.codes[:, at], words)][:200]
            for code in np.unique(rows).tolist():
                is_name[code] |= (
                    type(values[code]) is str and role_of(str(values[code])) is not None
                )
            break
    matches = is_name[table.codes].sum(axis=1)
    return np.flatnonzero((matches >= 2) & (2 * matches > np.count_nonzero(table.codes, axis=1)))


def realigned(table: Table) -> Table:
    """Where the header comes again with its columns in another order, the rows under it follow."""
    sheet, header = table.sheet, table.sheet.codes[table.header_index]
    again = _headers_again(table)
    if table.header_rows > 1 or (table.codes[again] == header).all():
        return table
    starts = [0, *(again + table.header_index + 1).tolist(), len(sheet.rows)]
    pieces = [
        Table(_rows_of(sheet, slice(start, end)), 0 if start else table.header_index)
        for start, end in pairwise(starts)
    ]
    return stacked(pieces)


def _rows_of(sheet: Sheet, rows: slice) -> Sheet:
    fields = None if sheet.fields is None else sheet.fields[rows]
    return replace(sheet, rows=sheet.rows[rows], codes=sheet.codes[rows], fields=fields)


def beside(table: Table, brought: Sequence[Column], name: str, dropped: Sequence[str]) -> Table:
    """With columns from the sheet of that `name`, which have a cell for each of its rows."""
    sheet, values = table.sheet, _Values(table.sheet)
    kept = [at for at, header in enumerate(table.headers) if header not in dropped]
    headers = values.codes(column.header for column in brought)
    body = np.array([values.codes(column.values)[column.codes] for column in brought]).T
    body[(table.codes == sheet.codes[table.header_index]).all(axis=1)] = headers
    added = np.vstack([np.zeros((table.header_index, len(brought))), headers, body])
    numbers = sheet.columns[-1] + 1 + np.arange(len(brought))
    joined = replace(
        sheet,
        columns=np.append(sheet.columns[kept], numbers),
        codes=np.asfortranarray(np.hstack([sheet.codes[:, kept], added]), np.int32),
        values=values.listed(),
        borrowed=dict.fromkeys(numbers.tolist(), name),
    )
    return replace(table, sheet=joined)
