"""The changes that save hours, and the price list of cut-offs."""

from collections.abc import Sequence

from openpyxl import Workbook

from owbp.advice import Days, PriceList, Saving
from owbp.reports.what_if import prices as report
from owbp.reports.what_if.effects import basis_text
from owbp.reports.what_if.savings import NOTHING, base_plans, base_text, request_text, savings_table
from owbp.reports.workbooks.sheets import (
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    with_times,
    wrap_lines,
    write_table,
)


def savings_workbook(days: Days, savings: Sequence[Saving]) -> bytes:
    book = new_book()
    _advice(book, days, savings)
    return as_bytes(book)


def prices_workbook(prices: PriceList) -> bytes:
    book, days = new_book(), prices.days
    said = [report.prices_headline(prices), report.MEANING, basis_text(days)]
    sheet = add_sheet(
        book, "Prices", f"Cut-offs, in {report.unit(days)}", " ".join(said), wide=True
    )
    table = with_times(report.prices_table(prices), ["Cut-off", report.FREE, report.NEXT])
    write_table(sheet, table, TOP)
    wrap_lines(sheet, [2])
    _advice(book, days, prices.site_savings)
    return as_bytes(book)


def _advice(book: Workbook, days: Days, savings: Sequence[Saving]) -> None:
    sheet = add_sheet(book, "Advice", "What is worth asking for", base_text(days), wide=True)
    if savings:
        write_table(sheet, savings_table(days, savings), TOP)
    else:
        put(sheet, TOP, 1, NOTHING)
        sheet.column_dimensions["A"].width = 100
    wrap_lines(sheet, [2])
    table = {
        "Day": [day.day.date for day in days.workdays],
        "Paid hours": [plan.paid_hours for plan in base_plans(days)],
        **{request_text(each.request): (0.0 - each.effect.hours).tolist() for each in savings},
    }
    title = "Paid hours per day, and the hours that each change saves"
    write_table(add_sheet(book, "Days", title, wide=True), table, TOP)
