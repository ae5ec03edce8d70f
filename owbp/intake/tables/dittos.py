"""A ditto mark stands for the cell above it."""

from dataclasses import replace

import numpy as np

from owbp.intake.tables.table import Table
from owbp.notes import aside
from owbp.words import count

_SIGNS = ('"', "''", "〃", "„", "”", "“", "″", "»", ",,", '-"-', '- " -', "-„-", "-||-", "^", "↑")
_WORDS = (
    "ditto",
    "dito",
    "dto.",
    "do.",
    "idem",
    "id.",
    "dgl.",
    "s.o.",
    "same",
    "as above",
    "same as above",
)
MARKS = frozenset(
    [*_SIGNS, *(case(word) for word in _WORDS for case in (str, str.upper, str.capitalize))]
)


def without_dittos(table: Table) -> Table:
    """A column that has nothing above its first mark means something else by it, such as inches."""
    sheet = table.sheet
    is_mark = np.array([type(cell) is str and cell in MARKS for cell in sheet.values])
    if not is_mark.any():
        return table
    codes, filled = sheet.codes.copy(order="F"), 0
    width = np.count_nonzero(table.codes, axis=1)
    for at, column in enumerate(table.codes.T):
        marks, named = (
            is_mark[column],
            (column != 0) & (column != sheet.codes[table.header_index, at]),
        )
        if marks.any():  # a page footer may lie in between
            named &= width > 0.7 * np.median(width[marks])
        above = np.maximum.accumulate(np.where(named & ~marks, np.arange(len(column)), -1))
        if marks.any() and above[marks].min() >= 0:
            codes[table.header_index + 1 :, at] = np.where(marks, column[above], column)
            filled += int(marks.sum())
    note = [aside(f"Ditto marks were read as the cell above them: {count(filled, 'cell')}.")]
    return replace(
        table, sheet=replace(sheet, codes=codes, notes=[*sheet.notes, *(note if filled else ())])
    )
