"""Worksheets that are safe to open and fit to print."""

import datetime as dt
import io
import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias
from unicodedata import east_asian_width

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from owbp.clock import EPOCH, time_of
from owbp.day import Day
from owbp.reports.colours import ACCENT

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Columns: TypeAlias = Mapping[str, Sequence[Any]] | pd.DataFrame
TOP = 4  # tables start under the title lines
# Column widths go by the font. Where Calibri is missing, its stand-in shrinks a page by a fifth.
FACE, POINTS = "Arial", 10
RULE = Border(top=Side("thin", "FF7D8B94"))
BOLD = Font(FACE, POINTS, b=True)
HEADER = {
    "font": Font(FACE, POINTS, b=True, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor=ACCENT[1:]),
}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_STEM, _LONGEST_TEXT = 27, 32_767  # a sheet's name has 31, with room for a number
_LINE_POINTS, _TALLEST_ROW = 13, 409
_LONGEST_LINE = 140  # letters: about what a laptop's screen shows
_LEFT, _RIGHT = (Alignment(side, "top", wrap_text=True, indent=1) for side in ("left", "right"))


def new_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book._fonts = IndexedList([Font(FACE, POINTS)])  # the first is that of a cell without a style
    book._named_styles["Normal"].font = book._fonts[0]
    book.properties.creator = "owbp"
    return book


def as_bytes(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _cut(text: str, units: int) -> str:
    """Excel counts UTF-16 units, of which an emoji has two. Half of one is left out."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")


def add_sheet(
    book: Workbook, name: str, title: str = "", subtitle: str = "", *, wide: bool = False
) -> Worksheet:
    """A sheet under the nearest name that Excel allows, one page wide, with its title lines."""
    stem = _cut(re.sub(r"[\[\]:*?/\\'!]", " ", printable(name)), _LONGEST_STEM).strip() or "Sheet"
    taken = {sheet.lower() for sheet in book.sheetnames}
    names = (stem if n == 1 else f"{stem} {n}" for n in range(1, len(taken) + 2))
    sheet = book.create_sheet(next(name for name in names if name.lower() not in taken))
    sheet.page_setup.orientation = "landscape" if wide else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.6, footer=0.3)
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    if title:
        sheet.sheet_view.showGridLines = False
        put(sheet, 1, 1, title).font = Font(FACE, 14, b=True, color=ACCENT[1:])
        sheet.row_dimensions[1].height = 21
        put(sheet, 2, 1, subtitle)
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: Any, *, dates: bool = False) -> Cell:
    """Text is never taken for a formula or an error; numbers and times are real ones."""
    cell = sheet.cell(row, column)
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str):
        if value:
            text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(value))
            cell.value = _cut(text, _LONGEST_TEXT)
            cell.data_type = "s"
            if value[0] in "=+-@":
                cell.quotePrefix = True  # so that it stays text when someone edits the cell
    elif isinstance(value, dt.datetime | dt.time):
        cell.value = value.replace(tzinfo=None)
        cell.number_format = (
            "yyyy-mm-dd hh:mm" if dates and isinstance(value, dt.datetime) else "hh:mm"
        )
    elif isinstance(value, float):
        cell.value = None if math.isnan(value) else round(value, 6)
        cell.number_format = "#,##0.0"
    else:
        cell.value = value
    return cell


def restyle(cells: Sequence[Cell], **styles: Alignment | Border | Font | PatternFill) -> None:
    """Give all cells these styles. openpyxl looks a style up for each cell, which is slow."""
    for name, style in styles.items() if cells else ():
        setattr(cells[0], name, style)
        number = getattr(cells[0]._style, f"{name}Id")
        for cell in cells:
            cell._style = cell._style or StyleArray()
            setattr(cell._style, f"{name}Id", number)


def column_sizes(sheet: Worksheet) -> list[ColumnDimension]:
    return [sheet.column_dimensions[get_column_letter(n + 1)] for n in range(sheet.max_column)]


def wrap_lines(sheet: Worksheet, rows: Iterable[int]) -> None:
    """Wrap the sentences in these rows to the table's width, so that paper shows them whole."""
    edges = np.cumsum([size.width for size in column_sizes(sheet)])
    columns = max(int((edges <= _LONGEST_LINE).sum()), 1)
    for row in rows:
        cell = sheet.cell(row, 1)
        size = cell.font.sz / POINTS
        lines = len(textwrap.wrap(cell.value or "", int(edges[columns - 1] / size)))
        if lines > 1:
            sheet.merge_cells(None, row, 1, row, columns)
            cell.alignment = Alignment(vertical="top", wrap_text=True)
        if lines > 1 or size > 1:
            sheet.row_dimensions[row].height = min(lines * size * _LINE_POINTS + 2, _TALLEST_ROW)


def _show_as_given(cell: Cell, value: Any) -> None:
    """A number from a user's file may be a name, so it is not grouped, rounded or shortened."""
    if isinstance(value, float | int) and not isinstance(value, bool) and math.isfinite(value):
        cell.value = value
        cell.number_format = "0" if value == int(value) else "General"
    elif isinstance(value, dt.datetime | dt.time) and value.second > 0:
        cell.number_format += ":ss"


def times(day: Day, moments: Iterable[float]) -> list[dt.datetime | dt.time | None]:
    """Moments as the site's clocks show them, with their date if the orders had one."""
    walls = day.wall(np.fromiter(moments, float))
    stamps = [None if math.isnan(w) else EPOCH + dt.timedelta(seconds=w) for w in walls]
    return [stamp if day.date or not stamp else stamp.time() for stamp in stamps]


def with_times(table: pd.DataFrame, clocks: Iterable[str]) -> pd.DataFrame:
    """With real times in those of these columns that it has. They hold `14:30`, or nothing."""
    names = [name for name in clocks if name in table]
    return table.assign(**{n: [time_of(c) if c else None for c in table[n]] for n in names})


def write_table(
    sheet: Worksheet,
    columns: Columns,
    top: int = 1,
    *,
    main: bool = True,
    dates: bool = False,
    as_given: bool = False,
    widths: Mapping[str, float] | None = None,
) -> int:
    """Write a table and return its last row. A `main` one gets filters and a header that stays.

    A column is as wide as its contents, unless `widths` has its header.
    """
    last = top
    for number, (header, column) in enumerate(columns.items(), 1):
        values = list(column)
        if all(isinstance(v, float) and v.is_integer() and abs(v) < 1e15 for v in values):
            values = [int(value) for value in values]
        align = _LEFT if any(isinstance(value, str) for value in values) else _RIGHT
        cells, last = [put(sheet, top, number, str(header))], top + len(values)
        restyle(cells, **HEADER)
        for row, value in enumerate(values, top + 1):
            if value is not None:
                cells.append(put(sheet, row, number, value, dates=dates))
                if as_given:
                    _show_as_given(cells[-1], value)
        restyle(cells, alignment=align)
        longest = max(
            [min(len(str(header)), 14) + 2, *(_width(value, dates) for value in values[:2000])]
        )
        size = sheet.column_dimensions[get_column_letter(number)]
        size.width = (widths or {}).get(str(header)) or max(
            min(longest + 4, 100 if len(columns.keys()) == 1 else 48), 0 if main else size.width
        )
        _fit_rows(sheet, top, [str(header), *values], int(size.width) - 2)
    if main:
        sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(columns.keys()))}{last}"
        sheet.freeze_panes = f"A{top + 1}"
        sheet.print_title_rows = f"1:{top}"
    return last


def _fit_rows(sheet: Worksheet, top: int, values: Sequence[Any], letters: int) -> None:
    """Make room for text that wraps: not every spreadsheet program does so on opening."""
    for row, value in enumerate(values, top):
        if isinstance(value, str) and (needed := text_width(value)) > letters:
            per_line = max(letters * len(value) // needed, 1)
            size, lines = sheet.row_dimensions[row], len(textwrap.wrap(value, per_line))
            size.height = min(max(size.height or 0, lines * _LINE_POINTS), _TALLEST_ROW)


@lru_cache(1024)
def text_width(text: str) -> int:
    """In letters of a digit's width. Capitals take a third more, and Chinese characters double."""
    wide = 0 if text.isascii() else sum(east_asian_width(each) == "W" for each in text)
    return len(text) + wide + sum(map(str.isupper, text)) // 3


def _width(value: Any, dates: bool) -> int:
    if isinstance(value, dt.datetime):
        return (19 if value.second else 16) if dates else 5
    if isinstance(value, dt.date):
        return 10
    if isinstance(value, float | int):
        return max(len(f"{value:.0f}"), 7)
    return text_width(value) if isinstance(value, str) else 7


def rule_groups(sheet: Worksheet, top: int, keys: Iterable[Any]) -> None:
    """Draw a line above each row of the table at `top` whose key differs from the one before."""
    previous, columns, cells = None, range(1, sheet.max_column + 1), []
    for row, key in enumerate(keys, top + 1):
        if key != previous:
            cells += [sheet.cell(row, column) for column in columns]
        previous = key
    restyle(cells, border=RULE)


def table_workbook(name: str, columns: Columns) -> bytes:
    book = new_book()
    write_table(add_sheet(book, name, wide=True), columns, dates=True, as_given=True)
    return as_bytes(book)
