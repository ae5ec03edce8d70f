"""Columns of line counts."""

import math
import re

import numpy as np

from owbp.clock import Moments
from owbp.errors import Question
from owbp.intake.sheet import Cell
from owbp.intake.tables import Column

NONE = ("", "-", "–")  # what a column per zone says for no lines
_GROUPING = re.compile(r"(?<=\d)[ \u00a0\u202f'’](?=\d{3})")
_NUMBER = {
    point: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}(\{group}\d{{3}})+)(\{point}\d*)?([eE][+-]?\d\d?)?"
    )
    for point, group in (".,", ",.")
}


def count_in(cell: Cell, decimal_mark: str) -> float:
    """NaN if the cell holds no number."""
    if not isinstance(cell, str):
        return float(cell) if type(cell) in (int, float) else math.nan  # type: ignore[arg-type]
    text = _GROUPING.sub("", cell.lstrip("'").replace("−", "-"))
    if negative := re.fullmatch(r"(\d.*)-|\((\d.*)\)", text):
        text = f"-{negative[1] or negative[2]}"
    if not _NUMBER[decimal_mark].fullmatch(text):
        return math.nan
    return float(text.replace("," if decimal_mark == "." else ".", "").replace(",", "."))


def read_counts(
    columns: list[Column], decimal_mark: str | None, noun: str = "lines"
) -> list[Moments]:
    mark = decimal_mark or _decimal_mark(columns, noun)
    return [column.map(lambda cell: count_in(cell, mark), float) for column in columns]


def looks_like_counts(column: Column) -> bool:
    cells = [cell for cell in column.sample().values[1:] if cell not in NONE]
    numbers = [np.fmin(count_in(cell, "."), count_in(cell, ",")) for cell in cells]
    return bool(numbers) and np.mean([0 <= number < 100_000 for number in numbers]) >= 0.8


def _decimal_mark(columns: list[Column], noun: str) -> str:
    texts = [cell for column in columns for cell in column.values[1:] if isinstance(cell, str)]
    readings = {text: (count_in(text, "."), count_in(text, ",")) for text in texts}
    for_point = sum(point >= 0 and math.isnan(comma) for point, comma in readings.values())
    for_comma = sum(comma >= 0 and math.isnan(point) for point, comma in readings.values())
    open_texts = [text for text, (point, comma) in readings.items() if abs(point - comma) > 0]
    if not open_texts or (for_point > 0) != (for_comma > 0):
        return "," if for_comma > for_point else "."

    example = open_texts[0]
    mark, other = (".", ",") if "." in example else (",", ".")
    unmarked = sum(len(column.values) - 1 for column in columns) - len(open_texts)
    whole = all(text.endswith("000") for text in open_texts)
    if not for_point and all(mark in text for text in open_texts):
        if unmarked and not whole:
            return other  # 1.234 among 12 and 870
        if whole and not unmarked and len(open_texts) > 2:
            return mark  # 12,000 and 7,000 and 31,000, as SAP pads its numbers
    raise Question(
        f"How many {noun} is {example} in column {columns[0].place}?",
        {f"{count_in(example, m):g}": {"file.decimal_mark": m} for m in (other, mark)},
    )
