"""OpenDocument spreadsheets. Calamine would hide their error cells and merged ranges."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from owbp.errors import InputError
from owbp.intake import limits
from owbp.intake.containers.xls import PROTECTED
from owbp.intake.containers.xml_rows import sheets_of
from owbp.intake.sheet import Cell, Merge, Sheet, build_sheet

TABLE, OFFICE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def read(archive: ZipFile) -> list[Sheet]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(PROTECTED)
    sheets = []
    with archive.open("content.xml") as xml:
        for table, rows in sheets_of(xml, f"{TABLE}table", f"{TABLE}table-row"):
            merges: list[Merge] = []
            hidden: list[int] = []
            sheet = build_sheet(table.get(f"{TABLE}name", ""), _rows(rows, merges, hidden))
            sheets.append(replace(sheet, merges=merges, hidden_rows=hidden))
    return sheets


def _rows(rows: Iterator[Element], merges: list[Merge], hidden: list[int]) -> Iterator[list[Cell]]:
    number = given = 0  # empty rows and cells are only spelled out when something follows them
    for row in rows:
        cells: list[Cell] = []
        column = 0
        for cell in row:
            times = int(cell.get(f"{TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) != "":
                limits.check(column + times, 16_384, "columns")
                cells += [""] * (column - len(cells)) + [value] * times
            if (span := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                merges.append((number + 1, number + span, column + 1))
            column += times
        times = int(row.get(f"{TABLE}number-rows-repeated", 1))
        if cells:
            limits.check_rows(number + times)
            if row.get(f"{TABLE}visibility") in ("collapse", "filter"):
                hidden += range(number + 1, number + times + 1)
            yield from repeat([], number - given)
            yield from repeat(cells, times)
            given = number + times
        number += times


def _value(cell: Element) -> Cell:
    if number := cell.get(f"{OFFICE}value"):
        shown = "".join(cell.itertext()).strip()
        return shown if re.fullmatch(r"0\d+|#.*|Err:\d+", shown) else float(number)
    if date := cell.get(f"{OFFICE}date-value"):
        return dt.datetime.fromisoformat(date) if "T" in date else dt.date.fromisoformat(date)
    if time := _DURATION.fullmatch(cell.get(f"{OFFICE}time-value", "")):
        return dt.timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
    return "\n".join(map(_text, cell.iterfind(f"{TEXT}p")))


def _text(element: Element) -> str:
    if element.tag == f"{TEXT}s":
        return " " * min(int(element.get(f"{TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
