"""The sheets on shifts and the roster."""

import numpy as np
from openpyxl import Workbook

from owbp.planning import Baseline, Plan
from owbp.reports.staffing import saving_text, shift_table, shortfall_table, totals, warnings
from owbp.reports.wall import wall_table
from owbp.reports.workbooks.sheets import TOP, add_sheet, put, rule_groups, times, write_table
from owbp.staffing import Staffing


def add_staffing_sheets(book: Workbook, plan: Plan, baseline: Baseline, subtitle: str) -> None:
    staffing, day = Staffing(plan), plan.workday.day
    sheet = add_sheet(book, "Staffing", "Pickers per shift", subtitle, wide=True)
    last = write_table(sheet, shift_table(staffing), TOP)
    total = ", ".join(f"{name}: {value:,.0f}" for name, value in totals(staffing).items())
    for row, line in enumerate([total, saving_text(plan, baseline), *warnings(staffing)], last + 2):
        put(sheet, row, 1, line)
    if staffing.rostered.any():
        table = shortfall_table(staffing)
        table["Wave"] = times(day, day.edges[np.nonzero(staffing.shortfall)[1]])
        title = "Where the roster falls short" if len(table) else "The roster covers every wave"
        write_table(add_sheet(book, "Roster", title, subtitle), table, TOP)


def add_wall_sheet(book: Workbook, plan: Plan, subtitle: str) -> None:
    table = wall_table(plan)
    sheet = add_sheet(book, "Crew", "Who works where", subtitle, wide=True)
    write_table(sheet, table, TOP)
    rule_groups(sheet, TOP, table.Shift)
