"""Scenarios beside the base."""

import numpy as np
import pandas as pd
from openpyxl import Workbook

from owbp.advice import Comparison
from owbp.clock import time_of
from owbp.planning import whole
from owbp.reports import staffing, summary
from owbp.reports.colours import SERIES
from owbp.reports.comparison import (
    figures_meaning,
    figures_table,
    late_table,
    moved_table,
    titled,
    zones_table,
)
from owbp.reports.workbooks.excel_charts import add_chart_grid, wave_chart
from owbp.reports.workbooks.sheets import (
    TOP,
    add_sheet,
    as_bytes,
    new_book,
    rule_groups,
    times,
    write_table,
)
from owbp.staffing import Staffing


def comparison_workbook(comparison: Comparison) -> bytes:
    book, when = new_book(), summary.day_text(comparison.base.workday)
    sheet = add_sheet(
        book,
        "Comparison",
        "What-if comparison",
        f"{when}. {figures_meaning(comparison)}",
        wide=True,
    )
    figures = figures_table(comparison)
    last = write_table(sheet, {"": list(figures.index), **figures.to_dict("list")}, TOP, main=False)
    changes = [(s.name, line) for s in comparison.scenarios for line in s.describe()]
    write_table(sheet, pd.DataFrame(changes, columns=["Scenario", "Change"]), last + 2, main=False)
    write_table(add_sheet(book, "Zones", "Zone by zone", when), zones_table(comparison), TOP)
    _workload(book, comparison, when)

    scenarios = list(titled(comparison).items())[1:]
    for name, title, tables in (
        (
            "Moved",
            "Order sets in another wave than in the base",
            {n: moved_table(comparison, p) for n, p in scenarios},
        ),
        (
            "Late lines",
            "Lines that arrive after an earlier cut-off",
            {n: late_table(comparison, p) for n, p in scenarios},
        ),
        (
            "Staffing",
            "Pickers per shift",
            {n: staffing.shift_table(Staffing(p)) for n, p in titled(comparison).items()},
        ),
    ):
        table = pd.concat(tables, names=["Plan"]).reset_index(level=0)
        for clocks in table.columns.intersection(["From", "To", "New cut-off"]):
            table[clocks] = [time_of(clock) for clock in table[clocks]]
        if len(table):
            write_table(add_sheet(book, name, title, when), table, TOP)
    return as_bytes(book)


def _workload(book: Workbook, comparison: Comparison, when: str) -> None:
    plans, workday = titled(comparison), comparison.base.workday
    day, zones = workday.day, np.repeat(np.array(workday.zones, object), workday.day.waves)
    data = add_sheet(book, "Workload", "Minutes of work and pickers per wave", when)
    table = {"Zone": zones, "Wave": times(day, day.edges[:-1]) * len(workday.zones)}
    table |= {f"Work: {name}": plan.work.ravel() for name, plan in plans.items()}
    table |= {f"Pickers: {name}": whole(plan.pickers).ravel() for name, plan in plans.items()}
    write_table(data, table, TOP)
    rule_groups(data, TOP, zones)

    bars = {name: (3 + at, SERIES[at % len(SERIES)]) for at, name in enumerate(plans)}
    charts = [
        wave_chart(data, range(first, first + day.waves), 2, bars, title=name, unit="Minutes")
        for zone, name in enumerate(workday.zones)
        for first in [TOP + 1 + zone * day.waves]
    ]
    add_chart_grid(add_sheet(book, "Charts", "Work per wave, zone by zone", when), charts)
