"""A workbook may store route 007 as the number 7 with the format 000. People see 007."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from owbp.intake.sheet import Cell

T = TypeVar("T")
Widths = Mapping[int, Sequence[tuple[int, int]]]  # row: its padded columns, each with its width


def width_of(number_format: str | None) -> int:
    """To how many digits a format pads a whole number, or 0."""
    found = re.fullmatch(r"#*(0{2,30})(;.*)?", number_format or "")
    return len(found[1]) if found else 0


def padded(cell: T, width: int) -> T | str:
    if width and type(cell) in (int, float) and (text := f"{cell:.15g}").isdigit():
        return text.zfill(width) if len(text) < width else cell
    return cell


def padded_rows(
    rows: Iterable[Sequence[Cell | None]], widths: Widths, first_column: int = 1
) -> Iterator[Sequence[Cell | None]]:
    for number, row in enumerate(rows, 1):
        if number in widths:
            row = list(row)
            for column, width in widths[number]:
                if 0 <= (at := column - first_column) < len(row):
                    row[at] = padded(row[at], width)
        yield row
