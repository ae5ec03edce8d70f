"""Next week's crew: the table of the page, and the same as a list."""

from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from owbp.clock import time_of
from owbp.reports import next_week as report
from owbp.reports.workbooks.sheets import (
    BOLD,
    HEADER,
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    restyle,
    rule_groups,
    text_width,
    wrap_lines,
    write_table,
)
from owbp.staffing import NextWeek

CENTRED = Alignment("center", "center", wrap_text=True)
SHADE = PatternFill("solid", fgColor="E9F3F6")


def next_week_workbook(week: NextWeek, *, made_up: bool = False) -> bytes:
    book, title = new_book(), report.title(week) + (", from a made-up history" if made_up else "")
    sheet = add_sheet(book, "Next week", title, report.answer(week), wide=True)
    last = _write_crews(sheet, week)
    notes = dict(enumerate([report.basis(week), *report.warnings(week)], last + 2))
    for row, note in notes.items():
        put(sheet, row, 1, note)
    wrap_lines(sheet, [2, *notes])

    table, sheet = (
        report.crew_list(week),
        add_sheet(book, "List", "Pickers by date, shift and zone"),
    )
    times = {column: table[column].map(time_of) for column in ("Starts", "Ends")}
    write_table(sheet, table.assign(**times), TOP, widths={"Date": 14})
    rule_groups(sheet, TOP, table.Date)
    return as_bytes(book)


def _write_crews(sheet: Worksheet, week: NextWeek) -> int:
    """Write the table and return its last row."""
    days, rows = report.headers(week), report.rows(week)
    for column, day in enumerate(days, 2):
        put(sheet, TOP, column, day)
        sheet.column_dimensions[get_column_letter(column)].width = 16
    restyle(sheet[TOP], alignment=CENTRED, **HEADER)

    for number, row in enumerate(rows, TOP + 1):
        for column, value in enumerate([row.label, *row.cells], 1):
            cell = put(sheet, number, column, value)
            if isinstance(value, int | float):
                cell.number_format = "#,##0" if value == round(value) else "#,##0.0"
        restyle(sheet[number][1:], alignment=CENTRED)
        if row.kind == "shift":
            restyle(sheet[number], font=BOLD, fill=SHADE)
            if any(isinstance(cell, str) and text_width(cell) > 16 for cell in row.cells):
                sheet.row_dimensions[number].height = 28
        elif row.kind == "total":
            restyle(sheet[number], font=BOLD)
    rule_groups(sheet, TOP, (row.kind == "total" for row in rows))
    sheet.column_dimensions["A"].width = min(max(text_width(row.label) for row in rows) + 4, 48)
    sheet.freeze_panes, sheet.print_title_rows = f"B{TOP + 1}", f"{TOP}:{TOP}"
    return TOP + len(rows)
