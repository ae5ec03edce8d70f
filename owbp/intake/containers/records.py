"""Delimited text to records, where a quote may also be an inch mark, a ditto mark or a slip.

The width of the table decides between the readings of a quote, record by record.
"""

import csv
import re
from collections.abc import Collection, Iterator

LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
MOMENT = re.compile(r"\d[:./-]\d")
_FRAME = re.compile(r"[-|+=:\s]*")
_TIME_OR_DITTO = re.compile(r'\d|^\s*"\s*$')


class Splitter:
    """A whole row has one of the `widths`, and a date or time in the columns `times`."""

    def __init__(
        self, separator: str, widths: Collection[int] = (), times: Collection[int] = ()
    ) -> None:
        self.times = times
        self.separator, self.widths, self.widest = separator, widths, max(widths, default=0)
        self.dialect = csv.reader(
            [], delimiter=separator, skipinitialspace=True, strict=True
        ).dialect
        mark = re.escape(separator)
        pad = "" if separator == " " else " *+"
        end, rest = rf"(?![^{mark}\r\n])", rf"[^{mark}\r\n]*"
        ditto = rf'{pad}"{pad}{end}'
        quoted = rf'{pad}"((?:[^"]++|"")*+)"{pad}{end}'
        begins_quoted = rf'{pad}"[^"\r\n]*+"{rest}'
        self.ditto = re.compile(rf"(?:^|{mark}){ditto}")
        # Each matches one field. Its group is the text between quotes that enclose the field.
        self.readings = (
            re.compile(f"{quoted}|{begins_quoted}|{rest}"),
            re.compile(f"{ditto}|{quoted}|{begins_quoted}|{rest}"),
            re.compile(f"{ditto}|{quoted}|{rest}"),
        )

    def records(self, text: str) -> Iterator[list[str]]:
        separator, resume = self.separator, 0
        for found in LINE.finditer(text):
            if resume:
                resume = resume if found.end() < resume else 0
                continue
            line = found[0]
            if '"' not in line:
                framed = separator == "|" and _FRAME.fullmatch(line)
                yield [] if framed else line.rstrip("\r\n").split(separator)
            elif cells := self._regular(line):
                yield cells
            elif joined := self._joined(text, found):
                cells, resume = joined
                yield cells
            else:
                yield self.cells(line)

    def cells(self, line: str) -> list[str]:
        """One line on its own."""
        if '"' not in line:
            return line.rstrip("\r\n").split(self.separator)
        if cells := self._regular(line):
            return cells
        readings = [self._fields(reading, line, 0, len(line))[0] for reading in self.readings]
        whole = [cells for cells in readings if len(cells) in self.widths]
        return max(whole, key=lambda cells: (len(cells), cells.count('"')), default=readings[1])

    def _regular(self, line: str) -> list[str] | None:
        """The cells of a line whose quotes leave no doubt."""
        try:
            cells = next(csv.reader((line,), self.dialect))
        except csv.Error:
            return None
        return cells if len(cells) == self.widest or not self.ditto.search(line) else None

    def _fields(
        self, reading: re.Pattern[str], text: str, at: int, most: int
    ) -> tuple[list[str], int]:
        """The record that starts `at`, up to one field more than `most`, and where that ends."""
        cells: list[str] = []
        while len(cells) <= most and (field := reading.match(text, at)):
            cells.append(field[0] if field[1] is None else field[1].replace('""', '"'))
            at = field.end() + 1
            if text[at - 1 : at] != self.separator:
                break
        return cells, at - 1

    def _joined(self, text: str, line: re.Match[str]) -> tuple[list[str], int] | None:
        """The record that goes on after this line, and its end, unless it would swallow rows."""
        first = self.cells(line[0])
        is_ditto = '"' in first and len(first) in self.widths
        if is_ditto and self._has_times(first):
            following = LINE.match(text, line.end())
            if following and self._is_row(self.cells(following[0]), blank=True):
                return None
        most = 2 * self.widest + 20  # so that a chain of quotes is not followed to the file's end
        found = []
        for reading in self.readings[:2]:
            cells, end = self._fields(reading, text, line.start(), most)
            if end > line.end() and len(cells) <= most:
                if self._swallows_rows(cells, first, text[line.end() : end]):
                    continue
                if len(cells) in self.widths:
                    return cells, end
                found.append((cells, end))
        return found[0] if found and not is_ditto else None

    def _swallows_rows(self, joined: list[str], first: list[str], rest: str) -> bool:
        """A line of a note may have as many separators as a row, but not its dates and times."""
        if len(first) > self.widest:
            is_row = any(map(MOMENT.search, first))
        else:
            timed = self._has_times(first) or not self._has_times(joined)
            is_row = timed and len(first) in self.widths
        if not is_row and not self.times:
            return False
        lines = [self.cells(line) for line in LINE.findall(rest) if not _FRAME.fullmatch(line)]
        rows = is_row + sum(self._is_row(cells, blank=is_row) for cells in lines)
        return rows >= 2 and (2 * rows > len(lines) or len(joined) not in self.widths)

    def _has_times(self, cells: list[str]) -> bool:
        found = (_TIME_OR_DITTO.search(cells[at]) for at in self.times if at < len(cells))
        return not self.times or any(found)

    def _is_row(self, cells: list[str], *, blank: bool) -> bool:
        """With `blank`, its times may also be left to the row above."""
        return len(cells) in self.widths and (
            self._has_times(cells)
            or (blank and not any(cells[at].strip() for at in self.times if at < len(cells)))
        )
