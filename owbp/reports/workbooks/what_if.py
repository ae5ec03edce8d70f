"""A what-if to hand over: the verdict, and then the tables behind it."""

from collections.abc import Sequence

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment

from owbp.advice import Comparison, Doubts, Hit, Verdict
from owbp.reports.colours import SERIES
from owbp.reports.what_if import ideal_crew, tables
from owbp.reports.what_if.crew import crew_name, crew_table
from owbp.reports.what_if.period import basis_text, days_text
from owbp.reports.what_if.verdict import capital, cautions, customers_text, grounds, headline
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


def what_if_workbook(
    verdict: Verdict,
    hit: Hit,
    doubts: Doubts | None = None,
    comparison: Comparison | None = None,
    more: Sequence[str] = (),
) -> bytes:
    """With the ideal crew's hours if there is a `comparison`, and `more` to say of an offer."""
    book, days = new_book(), verdict.days
    said = [*cautions(verdict, doubts), *more, grounds(verdict), customers_text(verdict)]
    _verdict(book, headline(verdict), [*filter(None, said), basis_text(days)], comparison)
    sheets = [
        ("Changes", "The trucks with new times", "", tables.times_table(days, verdict.what_if)),
        ("Staffing", capital(crew_name(verdict.crew)), "", crew_table(verdict.crew)),
        ("Late trucks", "Late with this crew", days_text(days), tables.late_table(verdict)),
        (
            "Late lines",
            "Lines after an earlier cut-off",
            days_text(days),
            tables.missed_table(verdict),
        ),
    ]
    if verdict.more:
        table = crew_table(verdict.more.crew)
        sheets.insert(2, ("More pickers", "The crew that restores it", "", table))
    if comparison:
        table = ideal_crew.days_table(comparison)
        sheets.append(("Days", "The ideal crew, day by day", ideal_crew.MEANING, table))
    for name, title, about, table in sheets:
        if len(table):
            sheet = add_sheet(book, name, title, about)
            write_table(
                sheet, with_times(table, tables.CLOCKS) if name == "Changes" else table, TOP
            )
            wrap_lines(sheet, [2])
    _workload(book, hit)
    return as_bytes(book)


def _verdict(book: Workbook, answer: str, said: list[str], comparison: Comparison | None) -> None:
    sheet = add_sheet(book, "Comparison", "What-if", answer)
    sheet.cell(2, 1).font = BOLD
    sheet.column_dimensions["A"].width = 100
    if comparison and (hours := ideal_crew.hours_text(comparison)):
        said = [*said, hours]
    rows = range(TOP, TOP + len(said))
    for row, text in zip(rows, said, strict=True):
        put(sheet, row, 1, text).alignment = Alignment(vertical="top")
    if comparison:
        figures, top = ideal_crew.figures_table(comparison), rows.stop + 1
        widths = {name: 18 if name else 44 for name in figures}
        last = write_table(sheet, figures, top, main=False, widths=widths)
        for cells in sheet.iter_rows(top + 1, last, 2):
            for cell in cells:
                cell.number_format = "#,##0" if cell.value % 1 == 0 else "#,##0.00"
    wrap_lines(sheet, [2, *rows])


def _workload(book: Workbook, hit: Hit) -> None:
    plans = {ideal_crew.NOW: hit.before, ideal_crew.CHANGED: hit.after}
    workday = hit.before.workday
    when = ideal_crew.day_name(workday)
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
