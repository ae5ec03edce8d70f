"""XML Spreadsheet 2003, which many systems save under the name .xls."""

import datetime as dt
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from xml.etree.ElementTree import Element

from owbp.intake import limits
from owbp.intake.containers.xml_rows import sheets_of
from owbp.intake.containers.zeros import padded, width_of
from owbp.intake.sheet import Cell, Merge, Sheet, build_sheet

SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_FORMAT = re.compile(
    r'Style [^>]*ID="([^"]+)"(?:(?![<:]Style ).)*?NumberFormat [^>]*="([^"]*)', re.S
)


def read(text: str) -> list[Sheet]:
    styles = _FORMAT.findall(text, 0, text.rfind("Styles>"))
    widths = {style: width_of(number_format) for style, number_format in styles}
    sheets = []
    for worksheet, rows in sheets_of(io.StringIO(text.lstrip()), f"{SS}Worksheet", f"{SS}Row"):
        merges: list[Merge] = []
        hidden: list[int] = []
        cells = _rows(rows, merges, hidden, widths, _column_styles(worksheet))
        sheet = build_sheet(worksheet.get(f"{SS}Name", ""), cells)
        sheets.append(
            replace(
                sheet,
                merges=merges,
                hidden_rows=hidden,
                counts_from_1904="<Date1904" in text[:5000],
            )
        )
    return sheets


def _column_styles(worksheet: Element) -> dict[int, str]:
    styles: dict[int, str] = {}
    last = 0
    for column in worksheet.iterfind(f"{SS}Table/{SS}Column"):
        first = int(column.get(f"{SS}Index", last + 1))
        last = min(first + int(column.get(f"{SS}Span", 0)), 16_384)
        styles |= dict.fromkeys(range(first, last + 1), column.get(f"{SS}StyleID", ""))
    return styles


def _rows(
    rows: Iterator[Element],
    merges: list[Merge],
    hidden: list[int],
    widths: dict[str, int],
    styles: dict[int, str],
) -> Iterator[list[Cell]]:
    number = 0
    for row in rows:
        index = int(row.get(f"{SS}Index", number + 1))
        limits.check_rows(index)
        yield from repeat([], index - number - 1)
        number = index
        if row.get(f"{SS}Hidden") in ("1", "true"):
            hidden.append(number)
        cells: list[Cell] = []
        column = 0
        for cell in row.iterfind(f"{SS}Cell"):
            column = int(cell.get(f"{SS}Index", column + 1))
            limits.check(column, 16_384, "columns")
            width = widths.get(cell.get(f"{SS}StyleID", styles.get(column, "")), 0)
            value = padded(_value(cell.find(f"{SS}Data")), width)
            cells += [""] * (column - 1 - len(cells)) + [value]
            if down := int(cell.get(f"{SS}MergeDown", 0)):
                merges.append((number, number + down, column))
            column += int(cell.get(f"{SS}MergeAcross", 0))
        yield cells


def _value(data: Element | None) -> Cell:
    if data is None:
        return ""
    text, kind = "".join(data.itertext()), data.get(f"{SS}Type")
    try:
        if kind == "Number":
            return float(text)
        return dt.datetime.fromisoformat(text) if kind == "DateTime" else text
    except ValueError:
        return text
