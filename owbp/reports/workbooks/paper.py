"""Fits a sheet to as few pages of A4 as stay legible.

A sheet prints one page wide, so its width sets its scale. Widening the columns is the one way to
shrink it under which Excel keeps both to the page's width and to page breaks.
"""

import math
from collections.abc import Iterable
from itertools import accumulate, groupby
from typing import Literal, NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from owbp.reports.workbooks.sheets import TOP, column_sizes, wrap_lines

Orientation = Literal["portrait", "landscape"]
# Points across and down inside the margins. A little height is kept back, as printers differ.
_PAGES: dict[Orientation, tuple[int, int]] = {"portrait": (538, 750), "landscape": (784, 508)}
_LETTER_POINTS, _ROW_POINTS = 5.5, 13
_SCALES = (1.0, 0.92, 0.85, 0.8, 0.75)  # the last gives letters of 7.5 points
_SMALLEST_SCALE = 0.6  # a table that is too wide even for this goes on pages side by side
WIDEST = int(_PAGES["landscape"][0] / _SCALES[-1] / _LETTER_POINTS)  # legible, in letters


class _Layout(NamedTuple):
    orientation: Orientation
    scale: float
    breaks: list[int]  # the last row of each page but the last


def fit_to_pages(sheet: Worksheet, groups: Iterable[object] = (), top: int = TOP) -> None:
    """Print a finished sheet on the fewest pages, and on those as large as possible.

    The rows down to `top` are on every page. `groups` has a key for each row below: rows with the
    same key stay on one page, unless they are more than a page.
    """
    _apply(sheet, _best_layout(sheet, groups, top), top)


def print_if_short(sheet: Worksheet, groups: Iterable[object] = (), always: int = 2) -> None:
    """A list of over a page is for the screen: only rows down to `always` print, and say so."""
    wrap_lines(sheet, [2])
    layout = _best_layout(sheet, groups, TOP)
    if not layout.breaks:
        _apply(sheet, layout, TOP)
        return
    sheet["A2"] = (
        f"{sheet['A2'].value.removesuffix('.')}. The list is too long for a page, so it is not"
        " printed. To print it, clear the print area."
    )
    wrap_lines(sheet, [2])
    sheet.print_area = f"A1:{get_column_letter(sheet.max_column)}{always}"


def _width(sheet: Worksheet) -> float:
    return _LETTER_POINTS * sum(size.width for size in column_sizes(sheet))


def _best_layout(sheet: Worksheet, groups: Iterable[object], top: int) -> _Layout:
    width, sizes = _width(sheet), sheet.row_dimensions
    given = {row: size.height for row, size in sizes.items()}
    heights = [given.get(row + 1) or _ROW_POINTS for row in range(sheet.max_row)]
    runs = [len(list(run)) for _, run in groupby(groups)] or [1] * (len(heights) - top)
    options: list[tuple[Orientation, float]] = [
        (orientation, min(scale, across / width))
        for orientation, (across, _) in _PAGES.items()
        for scale in _SCALES
        if across / width >= _SCALES[-1]
    ]
    if not options:
        scale = _PAGES["landscape"][0] / width
        options = [("landscape", scale if scale >= _SMALLEST_SCALE else _SCALES[-1])]
    layouts = [
        _Layout(orientation, scale, _breaks(heights, runs, top, _PAGES[orientation][1] / scale))
        for orientation, scale in options
    ]
    ends = set(accumulate(runs, initial=top))

    def rank(layout: _Layout) -> tuple[int, int, bool, float]:
        split = len(set(layout.breaks) - ends)
        return split, len(layout.breaks), layout.orientation != "portrait", -layout.scale

    return min(layouts, key=rank)


def _breaks(heights: list[float], runs: list[int], top: int, page: float) -> list[int]:
    """Where pages end. `runs` counts the rows of each group."""
    room = page - sum(heights[:top])
    breaks, used, row = [], 0.0, top
    for run in runs:
        rows = heights[row : row + run]
        for piece in [rows] if sum(rows) <= room else [[height] for height in rows]:
            if used and used + sum(piece) > room:
                breaks.append(row)
                used = 0
            used += sum(piece)
            row += len(piece)
    return breaks


def _apply(sheet: Worksheet, layout: _Layout, top: int) -> None:
    sheet.page_setup.orientation, sheet.print_title_rows = layout.orientation, f"1:{top}"
    sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = _ROW_POINTS, True
    stretch = _PAGES[layout.orientation][0] / layout.scale / _width(sheet)
    if stretch < 0.999:
        sheet.page_setup.fitToWidth = math.ceil(1.1 / stretch)  # with the repeated column
        sheet.page_setup.fitToHeight, sheet.print_title_cols = len(layout.breaks) + 1, "A:A"
        return
    for size in column_sizes(sheet):
        size.width *= stretch
    sheet.page_setup.fitToHeight = 0 if layout.breaks else 1
    for row in layout.breaks:
        sheet.row_breaks.append(Break(row))
