"""The changes that save paid hours."""

from owbp.reports.what_if.savings import NOTHING, Savings, base_text, savings_table
from owbp.reports.workbooks.sheets import (
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    wrap_lines,
    write_table,
)


def savings_workbook(savings: Savings) -> bytes:
    book, (days, plans, suggestions) = new_book(), savings
    sheet = add_sheet(book, "Advice", "What is worth asking for", base_text(savings), wide=True)
    if suggestions:
        write_table(sheet, savings_table(savings), TOP)
    else:
        put(sheet, TOP, 1, NOTHING)
        sheet.column_dimensions["A"].width = 100
    wrap_lines(sheet, [2])
    table = {
        "Day": [day.day.date for day in days.workdays],
        "Paid hours": [plan.paid_hours for plan in plans],
        **{savings.title(each): (0.0 - each.effect.hours).tolist() for each in suggestions},
    }
    title = "Paid hours per day, and the hours that each change saves"
    write_table(add_sheet(book, "Days", title, wide=True), table, TOP)
    return as_bytes(book)
