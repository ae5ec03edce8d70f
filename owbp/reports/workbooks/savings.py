"""Advice in hours and money."""

from owbp.advice import Savings
from owbp.reports.savings import NOTHING, base_text, request_text, savings_table
from owbp.reports.workbooks.sheets import TOP, add_sheet, as_bytes, new_book, put, write_table


def savings_workbook(savings: Savings) -> bytes:
    book = new_book()
    sheet = add_sheet(book, "Advice", "What is worth asking for", base_text(savings), wide=True)
    if savings.found:
        write_table(sheet, savings_table(savings), TOP)
    else:
        put(sheet, TOP, 1, NOTHING)
    days = {
        "Day": [plan.workday.day.date for plan in savings.base],
        "Paid hours": [plan.paid_hours for plan in savings.base],
        **{request_text(each.request): savings.hours(each).tolist() for each in savings.found},
    }
    title = "Paid hours per day, and the hours that each change saves"
    write_table(add_sheet(book, "Days", title, wide=True), days, TOP)
    return as_bytes(book)
