"""Text with separators, and the pipe-framed lists that SAP prints."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from owbp.intake import limits
from owbp.intake.containers.records import LINE, MOMENT, Splitter
from owbp.intake.headers import role_of
from owbp.intake.sheet import Sheet, build_sheet

SEPARATORS = "\t;|,^~¦\x1f"


def read(text: str, notes: Sequence[str]) -> Sheet:
    limits.check_rows(text.count("\n") or text.count("\r"))
    if declared := re.match(r'(?i)"?sep=([^"\r\n])"?[^\w\r\n]*(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    limits.check(text.count(separator), 4 * limits.CELLS, "cells")
    records = _splitter(text, separator).records(text)
    return replace(build_sheet("", records, count_fields=True), notes=notes)


def _first_lines(text: str) -> list[str]:
    return [found[0] for found in islice(LINE.finditer(text, 0, 200_000), 200)]


def _headers(row: list[str]) -> int:
    """How many headers a row has, if it has several."""
    found = sum(role_of(cell) is not None for cell in row[:200])
    return found if found > 1 else 0


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """The headers that a separator brings out; then how many rows it cuts alike, and into what."""
    rows = list(map(Splitter(separator).cells, _first_lines(text)))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    alike, width = max(((rows, width) for width, rows in widths.items()), default=(0, 0))
    return max(map(_headers, rows[:30]), default=0), alike, width


def _splitter(text: str, separator: str) -> Splitter:
    """A whole row is as wide as the header or the usual rows: writers add and drop empty cells."""
    ditto = Splitter(separator).ditto
    lines = (line for line in _first_lines(text) if not ditto.search(line))
    rows: list[list[str]] = []
    with suppress(csv.Error):  # an overlong field ends the sample
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            if len(row) > 1:
                rows.append(row)
    seen = Counter(len(row) for row in rows if not any('"' in cell for cell in row))
    header = max(rows[:30], key=lambda row: (_headers(row), seen[len(row)]), default=[])
    often = max(2, len(rows) / 10)
    usual = {width for width, n in seen.items() if n >= often and width > len(header) / 2}
    widths = usual | {len(header)}
    lines_alone = map(Splitter(separator, widths).cells, _first_lines(text))
    timed = [
        [at for at, cell in enumerate(row) if MOMENT.search(cell[:20])]
        for row in (*rows, *lines_alone)
        if len(row) in widths
    ]
    columns, body = Counter(chain.from_iterable(timed)), sum(map(bool, timed))
    return Splitter(separator, widths, [at for at, n in columns.items() if 2 * n >= body])
