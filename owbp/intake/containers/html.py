"""Tables in web pages and in web archives (MHTML)."""

import email
import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from owbp.errors import InputError
from owbp.intake import limits
from owbp.intake.containers.encoding import decode, named
from owbp.intake.sheet import Merge, Sheet, build_sheet


def read_archive(data: bytes, encoding: str | None) -> list[Sheet]:
    message = email.message_from_bytes(data)
    pages = [
        decode(page, named(part.get_content_charset("")) or encoding)[0]
        for part in message.walk()
        if part.get_content_type() == "text/html"
        and isinstance(page := part.get_payload(decode=True), bytes)
    ]
    return read("".join(pages))


def read(text: str) -> list[Sheet]:
    limits.check_rows(text.count("<tr") + text.count("<TR"))
    limits.check(text.count("<td") + text.count("<TD"), limits.CELLS, "cells")
    parser = _Parser()
    parser.feed(text)
    if parser.open:
        raise InputError("The file is cut off in the middle of its table. Export it again.")
    return [
        replace(build_sheet(f"Table {number}", table.rows), merges=table.merges)
        for number, table in enumerate(parser.tables, 1)
    ]


@dataclass
class _Table:
    rows: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)  # column: the last row a rowspan covers
    text: list[str] | None = None
    span: int = 1

    def start_cell(self, across: int, down: int) -> None:
        self.end_cell()
        row, number = self.rows[-1], len(self.rows)
        while self.covered.get(len(row), 0) >= number:
            row.append("")
        if down > 1:
            self.merges.append((number, number + down - 1, len(row) + 1))
            self.covered |= dict.fromkeys(range(len(row), len(row) + across), number + down - 1)
        self.text, self.span = [], across

    def end_cell(self) -> None:
        if self.text is not None:
            self.rows[-1] += [" ".join("".join(self.text).split())] + [""] * (self.span - 1)
        self.text = None


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open.append(_Table())
        elif self.open:
            table = self.open[-1]
            if tag == "tr" or (tag in ("td", "th") and not table.rows):
                table.end_cell()
                table.rows.append([])
            if tag in ("td", "th"):
                spans = {k: int(v) for k, v in attrs if v and re.fullmatch(r"[1-9]\d{0,6}", v)}
                table.start_cell(min(spans.get("colspan", 1), 1000), spans.get("rowspan", 1))
            elif tag in ("br", "p", "div"):
                self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag in ("td", "th", "tr", "table"):
            self.open[-1].end_cell()
            if tag == "table":
                self._keep(self.open.pop())

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].text is not None and not self.cdata_elem:
            self.open[-1].text.append(data)

    def _keep(self, table: _Table) -> None:
        """A table that repeats the header of an earlier one is its next page."""
        earlier = next((t for t in self.tables if t.rows[:1] == table.rows[:1]), None)
        if earlier is None:
            self.tables.append(table)
            return
        offset = len(earlier.rows)
        earlier.merges += [(top + offset, end + offset, at) for top, end, at in table.merges]
        earlier.rows += table.rows
