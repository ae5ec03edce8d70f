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
    said = " ".join([*report.answer(week), report.waiting_text(week)]).strip()
    sheet = add_sheet(book, "Next week", title, said, wide=True)
    last = _write_crews(sheet, week)
    meanings = [f"{word}: {meaning}" for word, meaning in report.meanings(week).items()]
    notes = dict(enumerate([*meanings, *report.warnings(week)], last + 2))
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
    columns = range(2, 2 * len(days) + 2, 2)

    def across_both(row: int, column: int, text: str | None) -> None:
        put(sheet, row, column, text)
        sheet.merge_cells(None, row, column, row, column + 1)

    for column, day in zip(columns, days, strict=True):
        across_both(TOP, column, day)
        for at, level in enumerate(("Likely", "Safe"), column):
            put(sheet, TOP + 1, at, level)
            sheet.column_dimensions[get_column_letter(at)].width = 9
    restyle([*sheet[TOP], *sheet[TOP + 1]], alignment=CENTRED, **HEADER)

    for number, row in enumerate(rows, TOP + 2):
        put(sheet, number, 1, row.label)
        for column, cell in zip(columns, row.cells, strict=False):
            if isinstance(cell, report.Pair):
                for at, value in enumerate(cell, column):
                    shown = "#,##0" if value == round(value) else "#,##0.0"
                    put(sheet, number, at, value).number_format = shown
            else:
                across_both(number, column, cell)
        restyle(sheet[number][1:], alignment=CENTRED)
        if row.kind == "shift":
            restyle(sheet[number], font=BOLD, fill=SHADE)
            if any(isinstance(cell, str) and text_width(cell) > 16 for cell in row.cells):
                sheet.row_dimensions[number].height = 28
        elif row.kind == "total":
            restyle(sheet[number], font=BOLD)
    rule_groups(sheet, TOP + 1, (row.kind == "total" for row in rows))
    sheet.column_dimensions["A"].width = min(max(text_width(row.label) for row in rows) + 4, 48)
    sheet.freeze_panes, sheet.print_title_rows = f"B{TOP + 2}", f"{TOP}:{TOP + 1}"
    return TOP + 1 + len(rows)
