"""Replayed days."""

from collections.abc import Sequence

import pandas as pd

from owbp.clock import date_text
from owbp.replay import Replayed
from owbp.reports import replay as report
from owbp.reports.workbooks.sheets import (
    BOLD,
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    put,
    rule_groups,
    wrap_lines,
    write_table,
)


def replay_workbook(days: Sequence[Replayed], *, made_up: bool = False) -> bytes:
    """The verdict with its method on one page, and then a sheet for each table."""
    period = " to ".join(dict.fromkeys(date_text(day.date) for day in (days[0], days[-1])))
    about = f"{period}{', from a made-up history' if made_up else ''}. {report.crew_text(days)}"
    book = new_book()
    sheet = add_sheet(book, "Verdict", "Our plan against next truck first", about, wide=True)
    answer = [report.verdict(days), *report.findings(days)]
    last = write_table(sheet, report.ways_table(days), TOP + len(answer) + 1, main=False)
    method = ["How the two were compared", *report.method(days[0].workday.settings.variation)]
    lines = dict(enumerate(answer, TOP)) | dict(enumerate(method, last + 2))
    for row, line in lines.items():
        put(sheet, row, 1, line)
    sheet.cell(TOP, 1).font = sheet.cell(last + 2, 1).font = BOLD
    wrap_lines(sheet, [2, *lines])

    late = pd.concat({day.date: report.trucks_table(day) for day in days}, names=["Day"])
    tables = {
        "Days": ("Day by day", report.days_table(days).assign(Day=[day.date for day in days])),
        "Crews": ("The pickers that each day had", report.crews_table(days)),
        "Late trucks": (
            "Trucks that can be late" if len(late) else "No truck is late at any drawn pace",
            late.reset_index("Day"),
        ),
    }
    for name, (title, table) in tables.items():
        sheet = add_sheet(book, name, title, about, wide=True)
        write_table(sheet, table, TOP, widths={"Day": 14})
        rule_groups(sheet, TOP, table.Day)
        wrap_lines(sheet, [2])
    return as_bytes(book)
