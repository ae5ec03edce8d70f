"""The sheets on shifts and the roster."""

from openpyxl import Workbook

from owbp.planning import Plan
from owbp.reports.staffing import roster_text, shift_table, totals, warnings
from owbp.reports.wall import wall_table
from owbp.reports.workbooks.sheets import TOP, add_sheet, put, rule_groups, write_table
from owbp.staffing import Staffing


def add_staffing_sheet(book: Workbook, plan: Plan, subtitle: str) -> None:
    staffing = Staffing(plan)
    sheet = add_sheet(book, "Staffing", "Pickers per shift", subtitle, wide=True)
    last = write_table(sheet, shift_table(staffing), TOP)
    total = ", ".join(f"{name}: {value:,.0f}" for name, value in totals(staffing).items())
    lines = filter(None, [total, roster_text(plan), *warnings(staffing)])
    for row, line in enumerate(lines, last + 2):
        put(sheet, row, 1, line)


def add_wall_sheet(book: Workbook, plan: Plan, subtitle: str) -> None:
    table = wall_table(plan)
    sheet = add_sheet(book, "Crew", "Who works where", subtitle, wide=True)
    write_table(sheet, table, TOP)
    rule_groups(sheet, TOP, table.Shift)
