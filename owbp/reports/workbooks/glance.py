"""The first sheet: the day's answer, over a grid of waves by zones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from openpyxl import Workbook
from openpyxl.formatting.rule import ColorScaleRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from owbp.day import Day
from owbp.notes import to_check
from owbp.planning import Baseline, Plan
from owbp.reports import summary
from owbp.reports.answer import answer_text
from owbp.reports.checklist import entries
from owbp.reports.colours import GRID
from owbp.reports.staffing import late_notes
from owbp.reports.workbooks.paper import fit_to_pages
from owbp.reports.workbooks.sheets import (
    BOLD,
    FACE,
    HEADER,
    RULE,
    TOP,
    add_sheet,
    put,
    restyle,
    text_width,
    wrap_lines,
)
from owbp.shift import Status
from owbp.words import count, listing

_BEFORE_ZONES = {"Wave": 18, "Break": 8, "All zones": 15}  # headers and widths
_AFTER_ZONES = {"Trucks leaving": 8, "Docks in use": 8}
_FIRST_ZONE = len(_BEFORE_ZONES) + 1
_ROOM_FOR_ZONES = 100  # letters; beyond that they get narrow columns, with long names upright
_NUMBER = '#,##0;;"·"'
_CENTRE = Alignment("center", "center", wrap_text=True)
_UPRIGHT = Alignment("center", "bottom", 90, wrap_text=True)
_LINE = Border(bottom=Side("thin", GRID[1:]))


class _Block(NamedTuple):
    """One measure for all waves and zones, with a last row for the whole day."""

    title: str
    unit: str
    values: np.ndarray  # zone by wave
    last_label: str
    last_row: list[float]  # all zones, and then each

    @classmethod
    def added_up(cls, title: str, unit: str, values: np.ndarray) -> "_Block":
        return cls(title, unit, values, "Whole day", [values.sum(), *values.sum(axis=1)])


def add_glance(
    book: Workbook, plan: Plan, baseline: Baseline, stamp: str, status: Status | None
) -> None:
    title = f"Wave plan: {summary.day_text(plan.workday)}"
    answer = answer_text(plan, baseline, status)
    sheet = add_sheet(book, "Day at a glance", title, answer)
    sheet["A2"].font = Font(FACE, 12, b=True)
    put(sheet, 3, 1, _remarks(plan, stamp, status))
    blocks, height = _blocks(plan), plan.workday.day.waves + 2
    _header(sheet, plan.workday.zones, max(max(block.last_row[1:]) for block in blocks))
    for number, block in enumerate(blocks):
        _write_block(sheet, plan.workday.day, block, TOP + 1 + number * height)
    _beside_the_pickers(sheet, plan, TOP + 2)
    sheet.freeze_panes = f"B{TOP + 1}"
    wrap_lines(sheet, [1, 2, 3])
    fit_to_pages(sheet, np.repeat(range(len(blocks)), height))


def _remarks(plan: Plan, stamp: str, status: Status | None) -> str:
    workday, remarks = plan.workday, [stamp, summary.contents_text(plan.workday)]
    if late := status.lateness.trucks if status else plan.figures.late:
        names = listing(workday.truck_labels[each.truck] for each in late)
        remarks.append(f"Expected to be late: {names}")
    if plan.pay.staff.floating.any():
        remarks.append("Floaters work in several zones: see the sheet Crew")
    if workday.settings.shifts and any(shift.breaks for shift in workday.crews.shifts):
        remarks.append("Each shift's own breaks are on the sheet Crew")
    if warnings := len(late_notes(plan)) + len(to_check(plan.warnings)):
        remarks.append(f"The sheet Warnings has {count(warnings, 'thing')} to check")
    return " ".join(f"{remark}." for remark in remarks if remark)


def _blocks(plan: Plan) -> list[_Block]:
    sets, lines = entries(plan), np.zeros_like(plan.work)
    np.add.at(lines, (plan.problem.zone[sets.index], plan.wave[sets.index]), sets.lines.to_numpy())
    so_far, to_come = (" so far", ", with the orders to come") if plan.workday.outlook else ("", "")
    crews = [plan.figures.pickers, *plan.zone_crews]
    return [
        _Block(f"Pickers needed{to_come}", "picker", plan.wave_crews, "Each zone's peak", crews),
        _Block.added_up(f"Lines{so_far}", "line", lines),
        _Block.added_up(f"Minutes of picking{to_come}", "minute", plan.work),
    ]


def _header(sheet: Worksheet, zones: Sequence[str], largest: float) -> None:
    longest, digits = max(map(text_width, zones)), len(f"{largest:,.0f}")
    width = max(min(longest, 18), digits, 6) + 2
    if crowded := width * len(zones) > _ROOM_FOR_ZONES:
        width = max(digits, 3) + 1
    columns = [*_BEFORE_ZONES.items(), *((zone, width) for zone in zones), *_AFTER_ZONES.items()]
    for column, (header, letters) in enumerate(columns, 1):
        put(sheet, TOP, column, header)
        sheet.column_dimensions[get_column_letter(column)].width = letters
    restyle(sheet[TOP], alignment=_CENTRE, **HEADER)
    restyle(sheet[TOP][:1], alignment=Alignment(vertical="center"))
    points = 15 * -(-longest // (width - 2))
    if crowded and longest > width - 2:
        restyle(sheet[TOP][len(_BEFORE_ZONES) : -len(_AFTER_ZONES)], alignment=_UPRIGHT)
        points = 6 * longest + 8
    sheet.row_dimensions[TOP].height = min(max(points, 30), 120)


def _write_block(sheet: Worksheet, day: Day, block: _Block, top: int) -> None:
    put(sheet, top, 1, block.title).font = BOLD
    restyle(sheet[top], fill=PatternFill("solid", fgColor=GRID[1:]))
    sheet.row_dimensions[top].height = 18

    # With its unit in each row, a block can be told wherever it is scrolled to or breaks off.
    with_unit = f'[=1]0 "{block.unit}";#,##0 "{block.unit}s"'
    labels = [*map(day.span, range(day.waves)), block.last_label]
    rows = [*([values.sum(), *values] for values in block.values.T), block.last_row]
    grid = [
        [put(sheet, row, column, value) for column, value in enumerate([label, None, *values], 1)]
        for row, (label, values) in enumerate(zip(labels, rows, strict=True), top + 1)
    ]
    for cells in grid:
        total, *zones = cells[_FIRST_ZONE - 2 :]
        total.number_format, total.font = with_unit, BOLD
        for cell in zones:
            cell.number_format = _NUMBER
        restyle(cells, border=_LINE)
        restyle(cells[1:], alignment=_CENTRE)
    restyle(grid[-1], font=BOLD, border=RULE)


def _beside_the_pickers(sheet: Worksheet, plan: Plan, top: int) -> None:
    """Fill in the breaks, the trucks and the docks, and shade the busy waves."""
    workday, day = plan.workday, plan.workday.day
    after = _FIRST_ZONE + len(workday.zones)
    today = ~workday.trucks.counter & ~day.is_on_a_later_day(workday.trucks.departure)
    leaves = np.searchsorted(day.edges[1:-1], workday.trucks.departure[today])
    columns = {
        2: (day.break_minutes, '0 "min";;'),
        after: (np.bincount(leaves, minlength=day.waves), _NUMBER),
        after + 1: (plan.dock_use, _NUMBER),
    }
    for column, (values, number_format) in columns.items():
        for row, value in enumerate(values, top):
            cell = put(sheet, row, column, value)
            cell.number_format, cell.alignment, cell.border = number_format, _CENTRE, _LINE
    first, last = sheet.cell(top, _FIRST_ZONE), sheet.cell(top + day.waves - 1, after - 1)
    shading = ColorScaleRule("num", 0, "FFFFFF", end_type="max", end_color="B3DAE5")
    sheet.conditional_formatting.add(f"{first.coordinate}:{last.coordinate}", shading)
