"""The sheets on shifts and the roster."""

import numpy as np
from openpyxl import Workbook

from owbp.planning import Plan, whole
from owbp.reports.staffing import roster_text, shift_table, totals, warnings
from owbp.reports.wall import wall_table
from owbp.reports.workbooks.sheets import TOP, add_sheet, put, rule_groups, times, write_table
from owbp.staffing import Staffing


def add_staffing_sheet(book: Workbook, plan: Plan, subtitle: str) -> None:
    staffing = Staffing(plan)
    sheet = add_sheet(book, "Staffing", "Pickers per shift", subtitle, wide=True)
    last = write_table(sheet, shift_table(staffing), TOP)
    total = ", ".join(f"{name}: {value:,.0f}" for name, value in totals(staffing).items())
    lines = filter(None, [total, roster_text(plan), *warnings(staffing)])
    for row, line in enumerate(lines, last + 2):
        put(sheet, row, 1, line)
    if staffing.rostered.any():
        _add_roster_sheet(book, staffing, subtitle)


def _add_roster_sheet(book: Workbook, staffing: Staffing, subtitle: str) -> None:
    """The waves whose work runs on into the next. That need not make a truck late."""
    plan, day = staffing.plan, staffing.plan.workday.day
    over = plan.work - staffing.crews.numbers.capacity(staffing.rostered_teams)
    zone, wave = cells = np.nonzero((over > 1e-6) & staffing.checked[:, None])
    table = {
        "Zone": [plan.workday.zones[each] for each in zone],
        "Wave": times(day, day.edges[wave]),
        "Work (minutes)": plan.work[cells],
        "Short (minutes)": over[cells],
        "More pickers needed": whole((over / staffing.crews.picking_minutes)[cells]),
    }
    title = "Waves whose work runs on" if len(zone) else "The roster covers every wave"
    write_table(add_sheet(book, "Roster", title, subtitle), table, TOP)


def add_wall_sheet(book: Workbook, plan: Plan, subtitle: str) -> None:
    table = wall_table(plan)
    sheet = add_sheet(book, "Crew", "Who works where", subtitle, wide=True)
    write_table(sheet, table, TOP)
    rule_groups(sheet, TOP, table.Shift)
