"""A what-if to hand over: the verdict, and then the tables behind it."""

from collections.abc import Sequence

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment

from owbp.advice import Comparison, Departure
from owbp.reports.colours import SERIES
from owbp.reports.what_if import tables as report
from owbp.reports.what_if.effects import basis_text, days_text
from owbp.reports.what_if.prices import departures_headline, departures_table
from owbp.reports.what_if.verdict import cautions, grounds, headline, sides
from owbp.reports.workbooks.excel_charts import add_chart_grid, wave_chart
from owbp.reports.workbooks.sheets import (
    BOLD,
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    rule_groups,
    times,
    with_times,
    wrap_lines,
    write_table,
)

CLOCKS = ["Cut-off", "New cut-off", "Departure", "New departure", "Leaves"]


def comparison_workbook(comparison: Comparison, departures: Sequence[Departure] = ()) -> bytes:
    book, days = new_book(), comparison.days
    _verdict(book, comparison)
    day = report.day_name(comparison.trials[comparison.telling_day].before)
    crew = "the roster" if comparison.has_roster else "the crew as it is"
    sheets = [
        ("Changes", "The trucks that are moved", "", report.changes_table(comparison)),
        ("Days", "Day by day", days_text(days), report.days_table(comparison)),
        ("Staffing", "Pickers needed", day, report.crew_table(comparison)),
        ("Late trucks", f"Late with {crew}", days_text(days), report.late_table(comparison)),
        (
            "Late lines",
            "Lines after an earlier cut-off",
            days_text(days),
            report.missed_table(comparison),
        ),
    ]
    if departures:
        about = departures_headline(days, departures)
        sheets.append(("Departures", "Each departure", about, departures_table(days, departures)))
    for name, title, about, table in sheets:
        if len(table):
            write_table(
                sheet := add_sheet(book, name, title, about), with_times(table, CLOCKS), TOP
            )
            wrap_lines(sheet, [2])
    _workload(book, comparison, day)
    return as_bytes(book)


def _verdict(book: Workbook, comparison: Comparison) -> None:
    sheet = add_sheet(book, "Comparison", "What-if", headline(comparison))
    sheet.cell(2, 1).font = BOLD
    put(sheet, 3, 1, " ".join([*cautions(comparison), *grounds(comparison)]))
    figures = report.figures_table(comparison)
    widths = {name: 18 if name else 44 for name in figures}
    last = write_table(sheet, figures, TOP + 1, main=False, widths=widths)
    for cells in sheet.iter_rows(TOP + 2, last, 2):
        for cell in cells:
            cell.number_format = "#,##0" if cell.value % 1 == 0 else "#,##0.00"
    said = [f"{heading}: {text}" for heading, text in sides(comparison).items()]
    rows = range(last + 2, last + 4 + 2 * len(said), 2)
    for row, text in zip(rows, [*said, basis_text(comparison.days)], strict=True):
        put(sheet, row, 1, text).alignment = Alignment(vertical="top")
    wrap_lines(sheet, [2, 3, *rows])


def _workload(book: Workbook, comparison: Comparison, when: str) -> None:
    plans = dict(zip((report.NOW, report.CHANGED), comparison.levelled, strict=True))
    workday = comparison.levelled[0].workday
    day, zones = workday.day, np.repeat(np.array(workday.zones, object), workday.day.waves)
    data = add_sheet(book, "Workload", "Minutes of work per wave", when)
    table = {"Zone": zones, "Wave": times(day, day.edges[:-1]) * len(workday.zones)}
    write_table(data, table | {name: plan.work.ravel() for name, plan in plans.items()}, TOP)
    rule_groups(data, TOP, zones)

    bars = {name: (3 + at, SERIES[at]) for at, name in enumerate(plans)}
    charts = [
        wave_chart(data, range(first, first + day.waves), 2, bars, title=name, unit="Minutes")
        for zone, name in enumerate(workday.zones)
        for first in [TOP + 1 + zone * day.waves]
    ]
    add_chart_grid(add_sheet(book, "Charts", "Work per wave, zone by zone", when), charts)
