"""The workbook to print and hand out: the floor's sheets first, and the analysis last."""

import numpy as np
import pandas as pd
from openpyxl import Workbook

from owbp.notes import asides, to_check
from owbp.orders import PART
from owbp.planning import BASELINES, Baseline, Plan, break_load
from owbp.reports import summary
from owbp.reports.colours import ACCENT, BEFORE
from owbp.reports.reasons import why
from owbp.reports.rows import EXCEL_ROWS, beside
from owbp.reports.staffing import late_notes
from owbp.reports.wall import has_a_wall_sheet
from owbp.reports.workbooks.checklists import add_checklists, add_wave_plan, sets_table
from owbp.reports.workbooks.excel_charts import add_limit, wave_chart
from owbp.reports.workbooks.glance import add_glance
from owbp.reports.workbooks.paper import fit_to_pages, print_if_short
from owbp.reports.workbooks.settings import settings_table
from owbp.reports.workbooks.sheets import (
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    rule_groups,
    times,
    wrap_lines,
    write_table,
)
from owbp.reports.workbooks.stacked_charts import CHART_DATA, add_stacked_charts
from owbp.reports.workbooks.staffing import add_staffing_sheet, add_wall_sheet
from owbp.shift import Status


def plan_workbook(
    plan: Plan,
    baseline: Baseline = "deadline",
    *,
    source_rows: bool = False,
    stamp: str = "",
    status: Status | None = None,
) -> bytes:
    """The `stamp` tells it from other workbooks of the day. A published plan has a `status`."""
    book, before = new_book(), plan.baseline(baseline)
    when = ". ".join(filter(None, [summary.day_text(plan.workday), stamp]))
    named = f"{when}. Before is {BASELINES[baseline]}."
    add_glance(book, plan, baseline, stamp, status)
    add_checklists(book, plan, when, status)
    if has_a_wall_sheet(plan):
        add_wall_sheet(book, plan, when)
    add_stacked_charts(book, plan, before, named)
    _docks(book, plan, before, named)
    add_staffing_sheet(book, plan, when)
    _warnings(book, plan, when)
    add_wave_plan(book, plan, when, status)
    if plan.workday.outlook:
        _expected(book, plan, when)
    _summary(book, plan, before, named)
    _workload(book, plan, before, named)
    if not plan.workday.strategy.cuts_visits:
        _reasons(book, plan, when)
    _settings(book, plan, when)
    if source_rows:
        _source_rows(book, plan, when)
    book.move_sheet(CHART_DATA, len(book.sheetnames))
    return as_bytes(book)


def _warnings(book: Workbook, plan: Plan, subtitle: str) -> None:
    said = plan.warnings
    notes: list[str] = [*late_notes(plan), *to_check(said), *asides(said)]
    warnings = {"Warning": notes or ["None."]}
    write_table(add_sheet(book, "Warnings", "Worth checking", subtitle), warnings, TOP)


def _settings(book: Workbook, plan: Plan, subtitle: str) -> None:
    sheet = add_sheet(book, "Settings", "What the plan was made with", subtitle)
    write_table(sheet, settings_table(plan), TOP)
    for (cell,) in sheet.iter_rows(min_col=3, max_col=3):
        if isinstance(cell.value, float):
            cell.number_format = "General"
    wrap_lines(sheet, [2])
    fit_to_pages(sheet)


def _summary(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    sheet = add_sheet(book, "Summary", "Before and after, in figures", subtitle)
    put(sheet, 3, 1, summary.contents_text(plan.workday))
    figures = [summary.headline(before, is_paid=False), summary.headline(plan)]
    columns = {
        "All zones": list(figures[0]),
        "Before": [*figures[0].values()],
        "After": [*figures[1].values()],
    }
    last = write_table(sheet, columns, TOP + 1, main=False)
    lines = [
        *summary.outlook_lines(plan),
        summary.quality_text(plan),
        f"Range is {summary.RANGE_MEANING}. Peak is {summary.PEAK_MEANING}.",
        f"Pickers at the peak are {summary.CREW_MEANING}.",
    ]
    for row, line in enumerate(lines, last + 2):
        put(sheet, row, 1, line)
    zones = summary.zone_table(plan, before)
    narrow = dict.fromkeys(zones.columns[1:], 12)
    write_table(sheet, zones, last + len(lines) + 3, main=False, widths=narrow)
    wrap_lines(sheet, [2, 3, *range(last + 2, last + 2 + len(lines))])
    fit_to_pages(sheet, top=2)


def _source_rows(book: Workbook, plan: Plan, subtitle: str) -> None:
    """Lines that stay in a replan although the newest export lacks them have no source row."""
    origin, rows = plan.workday.origin, plan.workday.progress.wanted_rows
    rows = rows[rows.order_set.isin(plan.rows)].sort_values("row", kind="stable")
    sets = sets_table(plan).loc[rows.order_set]
    table = pd.DataFrame(
        {
            "Source row": [row % PART or None for row in rows.row.tolist()],
            "Order": rows.order.to_numpy(),
            **{name: sets[name].to_numpy() for name in ("Truck", "Zone", "Wave")},
            "Lines": rows.lines.to_numpy(),
        }
    )
    if origin.cells and rows.row.all():
        table = beside(table, origin.cells(rows.row))
    for first in range(0, len(table), EXCEL_ROWS):
        sheet = add_sheet(book, "Rows", "Each row of the export and its wave", subtitle, wide=True)
        write_table(sheet, table[first : first + EXCEL_ROWS], TOP, dates=True, as_given=True)


def _workload(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    workday, day = plan.workday, plan.workday.day
    about = f"{subtitle} Break load is the picking that the zone's crew could do during the break."
    data = add_sheet(book, "Workload", "Minutes of picking per wave", about)
    zones = np.repeat(np.array(workday.zones, object), day.waves)
    table = {
        "Zone": zones,
        "Wave": times(day, day.edges[:-1]) * len(workday.zones),
        "Work before": before.ordered_work.ravel(),
        "Work after": plan.ordered_work.ravel(),
        "Break load": break_load(workday).ravel(),
        "Pickers before": before.wave_crews.ravel(),
        "Pickers after": plan.wave_crews.ravel(),
    }
    if workday.outlook:
        table["Expected before"] = before.expected_work.ravel()
        table["Expected after"] = plan.expected_work.ravel()
    write_table(data, table, TOP)
    rule_groups(data, TOP, zones)
    print_if_short(data, zones)


def _expected(book: Workbook, plan: Plan, subtitle: str) -> None:
    day, sets = plan.workday.day, plan.expected
    sheet = add_sheet(book, "Expected", "Lines that are not ordered yet: a forecast", subtitle)
    last = write_table(sheet, summary.outlook_table(plan), TOP, main=False)
    table = {
        "Truck": sets.truck,
        "Zone": sets.zone,
        "Wave": times(day, day.edges[plan.wave[sets.index]]),
        "Lines": sets.lines,
        "Minutes": sets.minutes,
    }
    write_table(sheet, table, last + 2, main=False)
    print_if_short(sheet, always=last)


def _reasons(book: Workbook, plan: Plan, subtitle: str) -> None:
    rows = [
        (name, wave, " ".join(reasons))
        for zone, name in enumerate(plan.workday.zones)
        for wave, reasons in why(plan, zone).items()
    ]
    sheet = add_sheet(book, "Peaks", "Why some waves are busier than others", subtitle)
    table = pd.DataFrame(rows, columns=["Zone", "Wave", "Reason"])
    write_table(sheet, table, TOP, widths={"Wave": 30, "Reason": 80})
    rule_groups(sheet, TOP, table.Zone)
    print_if_short(sheet, table.Zone)


def _docks(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    day, docks = plan.workday.day, plan.workday.settings.docks
    sheet = add_sheet(book, "Docks", "Docks in use", subtitle)
    table = {"Wave": times(day, day.edges[:-1]), "Before": before.dock_use, "After": plan.dock_use}
    last = write_table(sheet, table | ({"Limit": [docks] * day.waves} if docks else {}), TOP)
    rows = range(TOP + 1, last + 1)
    bars = {"Before": (2, BEFORE), "After": (3, ACCENT)}
    chart = wave_chart(sheet, rows, 1, bars, title="Docks in use", unit="Docks")
    if docks:
        add_limit(chart, sheet, rows, 4, "Limit")
    sheet.column_dimensions["E"].width, sheet.column_dimensions["F"].width = 3, 72
    sheet.add_chart(chart, f"F{TOP + 1}")
