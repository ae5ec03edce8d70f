"""Text with separators, and the pipe-framed lists that SAP prints."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from owbp.intake import limits
from owbp.intake.headers import role_of
from owbp.intake.sheet import Sheet, build_sheet

SEPARATORS = "\t;|,"
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_FRAME = re.compile(r"[-|+=:\s]*")


def read(text: str, notes: Sequence[str]) -> Sheet:
    limits.check_rows(text.count("\n") or text.count("\r"))
    if declared := re.match(r'(?i)"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    limits.check(text.count(separator), 4 * limits.CELLS, "cells")
    try:
        sheet = build_sheet("", _rows(text, separator, strict=True), count_fields=True)
    except csv.Error:  # a stray quote, which must not swallow the rows after it
        sheet = build_sheet("", _rows(text, separator, strict=False), count_fields=True)
    return replace(sheet, notes=notes)


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = (found[0] for found in _LINE.finditer(text))
    if separator == "|":
        lines = ("" if _FRAME.fullmatch(line) else line for line in lines)
    if strict:
        return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    return (_split(line.rstrip("\r\n"), separator) for line in lines)


def _split(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """The headers that a separator brings out; then how many rows it cuts alike, and into what."""
    rows = list(islice(_rows(text[:200_000], separator, strict=False), 200))
    headers = max(
        (sum(role_of(cell) is not None for cell in row[:200]) for row in rows[:30]), default=0
    )
    widths = Counter(len(row) for row in rows if len(row) > 1)
    alike, width = max(((rows, width) for width, rows in widths.items()), default=(0, 0))
    return headers if headers > 1 else 0, alike, width
