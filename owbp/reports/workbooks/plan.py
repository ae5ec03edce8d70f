"""The workbook to print and hand out."""

import numpy as np
import pandas as pd
from openpyxl import Workbook

from owbp.orders import PART
from owbp.planning import BASELINES, Baseline, Plan, break_load, set_name, whole
from owbp.reports import summary
from owbp.reports.checklist import LEFT, orders_text, progress_text
from owbp.reports.colours import ACCENT, BEFORE
from owbp.reports.reasons import why
from owbp.reports.rows import EXCEL_ROWS, beside
from owbp.reports.staffing import lateness_lines
from owbp.reports.wall import has_a_wall_sheet
from owbp.reports.workbooks.excel_charts import (
    HATCHED,
    add_chart_grid,
    add_limit,
    round_up,
    wave_chart,
)
from owbp.reports.workbooks.settings import settings_table
from owbp.reports.workbooks.sheets import (
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    rule_groups,
    times,
    write_table,
)
from owbp.reports.workbooks.staffing import add_staffing_sheets, add_wall_sheet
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
    _summary(book, plan, before, named)
    _wave_plan_and_checklists(book, plan, when, status)
    _workload(book, plan, before, named)
    _docks(book, plan, before, named)
    add_staffing_sheets(book, plan, baseline, when)
    if has_a_wall_sheet(plan):
        add_wall_sheet(book, plan, when)
    if plan.workday.outlook:
        _expected(book, plan, when)
    if not plan.workday.strategy.cuts_visits:
        _reasons(book, plan, when)
    sheet = add_sheet(book, "Settings", "Settings used", when)
    write_table(sheet, settings_table(plan), TOP)
    for (cell,) in sheet.iter_rows(min_col=3, max_col=3):
        if isinstance(cell.value, float):
            cell.number_format = "General"
    warnings = {"Warning": [*lateness_lines(plan), *plan.warnings] or ["None."]}
    write_table(add_sheet(book, "Warnings", "Warnings", when), warnings, TOP)
    if source_rows:
        _source_rows(book, plan, when)
    return as_bytes(book)


def _summary(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    sheet = add_sheet(book, "Summary", "Wave plan", subtitle, wide=True)
    put(sheet, 3, 1, summary.contents_text(plan.workday))
    figures = [summary.headline(each) for each in (before, plan)]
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
    write_table(sheet, summary.zone_table(plan, before), last + len(lines) + 3, main=False)


def _order_sets(plan: Plan) -> pd.DataFrame:
    workday, sets = plan.workday, plan.order_sets
    day, wave, truck = workday.day, plan.wave[sets.index], plan.problem.truck[sets.index]
    table = pd.DataFrame(
        {
            "Wave": times(day, day.edges[wave]),
            "Until": times(day, day.edges[wave + 1]),
            "Zone": sets.zone,
            "Truck": list(map(set_name, sets.truck, sets.part)),
            "Lines": sets.lines,
            "Minutes": sets.minutes,
            "Departure": times(day, workday.trucks.departure.to_numpy()[truck]),
            "Dock": 0 if plan.dock_numbers is None else plan.dock_numbers[truck],
            "Earliest wave": times(day, day.edges[workday.set_earliest[sets.index]]),
            "Latest wave": times(day, day.edges[workday.latest[truck]]),
        },
        index=sets.index,
    )
    return table.drop(columns="Dock") if plan.dock_numbers is None else table


def _wave_plan_and_checklists(
    book: Workbook, plan: Plan, subtitle: str, status: Status | None
) -> None:
    sheet, table = (
        add_sheet(book, "Wave plan", "All order sets by wave", subtitle, wide=True),
        _order_sets(plan),
    )
    write_table(sheet, table, TOP)
    rule_groups(sheet, TOP, plan.wave[table.index])
    for zone, name in enumerate(plan.workday.zones):
        sets = table[plan.problem.zone[table.index] == zone]
        sheet = add_sheet(book, f"Checklist {name}", f"Checklist: {name}", subtitle)
        columns = ["Wave", "Until", "Truck", "Lines", "Minutes", "Departure", "Dock"]
        checklist = sets.filter(columns)
        if plan.workday.strategy.cuts_visits and plan.workday.progress.orders:
            checklist["Orders"] = [orders_text(plan, order_set) for order_set in sets.index]
        if any(news := [progress_text(plan, order_set) for order_set in sets.index]):
            checklist["Note"] = news
        boxes = np.where(plan.workday.progress.finished[sets.index], "☑", "☐")
        if status:
            boxes = np.select(
                [status.done[sets.index], status.to_pick[sets.index]], ["☑", "☐"], LEFT
            )
        write_table(sheet, checklist.assign(Done=boxes), TOP)
        rule_groups(sheet, TOP, plan.wave[sets.index])


def _source_rows(book: Workbook, plan: Plan, subtitle: str) -> None:
    """Lines that stay in a replan although the newest export lacks them have no source row."""
    origin = plan.workday.origin
    rows = origin.rows[origin.rows.order_set.isin(plan.rows)].sort_values("row", kind="stable")
    sets = _order_sets(plan).loc[rows.order_set]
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
    data = add_sheet(book, "Workload", "Workload per wave, in minutes", subtitle)
    zones = np.repeat(np.array(workday.zones, object), day.waves)
    table = {
        "Zone": zones,
        "Wave": times(day, day.edges[:-1]) * len(workday.zones),
        "Work before": before.ordered_work.ravel(),
        "Work after": plan.ordered_work.ravel(),
        "Break load": break_load(workday).ravel(),
        "Pickers before": whole(before.pickers).ravel(),
        "Pickers after": whole(plan.pickers).ravel(),
    }
    if workday.outlook:
        table["Expected before"] = before.expected_work.ravel()
        table["Expected after"] = plan.expected_work.ravel()
    write_table(data, table, TOP)
    rule_groups(data, TOP, zones)

    charts = []
    for zone, name in enumerate(workday.zones):
        rows = range(TOP + 1 + zone * day.waves, TOP + 1 + (zone + 1) * day.waves)
        top = round_up(max(before.zone_peaks[zone], plan.zone_peaks[zone]))
        for column, side, colour in ((3, "before", BEFORE), (4, "after", ACCENT)):
            bars = {"Work": (column, colour)}
            if workday.outlook:
                bars["Expected"] = column + 5, "#EBD9A0"
            bars["Break"] = 5, HATCHED
            title = f"{name}, {side}"
            charts.append(
                wave_chart(data, rows, 2, bars, title=title, unit="Minutes", top=top, stacked=True)
            )
    add_chart_grid(add_sheet(book, "Charts", "Before and after, zone by zone", subtitle), charts)


def _expected(book: Workbook, plan: Plan, subtitle: str) -> None:
    day, sets = plan.workday.day, plan.expected
    sheet = add_sheet(book, "Expected", "Lines that are not ordered yet: a forecast", subtitle)
    last = write_table(sheet, summary.crew_table(plan), TOP, main=False)
    table = {
        "Truck": sets.truck,
        "Zone": sets.zone,
        "Wave": times(day, day.edges[plan.wave[sets.index]]),
        "Lines": sets.lines,
        "Minutes": sets.minutes,
    }
    write_table(sheet, table, last + 2, main=False)


def _reasons(book: Workbook, plan: Plan, subtitle: str) -> None:
    rows = [
        (name, wave, " ".join(reasons))
        for zone, name in enumerate(plan.workday.zones)
        for wave, reasons in why(plan, zone).items()
    ]
    sheet = add_sheet(book, "Peaks", "What holds each peak and trough", subtitle, wide=True)
    write_table(sheet, pd.DataFrame(rows, columns=["Zone", "Wave", "Reason"]), TOP)


def _docks(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    day, docks = plan.workday.day, plan.workday.settings.docks
    sheet = add_sheet(book, "Docks", "Docks in use", subtitle, wide=True)
    table = {"Wave": times(day, day.edges[:-1]), "Before": before.dock_use, "After": plan.dock_use}
    last = write_table(sheet, table | ({"Limit": [docks] * day.waves} if docks else {}), TOP)
    rows = range(TOP + 1, last + 1)
    bars = {"Before": (2, BEFORE), "After": (3, ACCENT)}
    chart = wave_chart(sheet, rows, 1, bars, title="Docks in use", unit="Docks")
    if docks:
        add_limit(chart, sheet, rows, 4, "Limit")
    chart.width = 17
    sheet.add_chart(chart, f"F{TOP + 1}")
