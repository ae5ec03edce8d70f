"""Scenarios beside the base, as tables and as a workbook."""

import numpy as np
import pandas as pd
from openpyxl import Workbook

from owbp.clock import time_of
from owbp.planning.plan import Plan, set_name, whole
from owbp.planning.scenario import late_lines
from owbp.planning.staffing import Staffing
from owbp.planning.what_if import Comparison, waves_for
from owbp.reports import staffing, summary
from owbp.reports.colours import SERIES
from owbp.reports.sheet_charts import add_chart_grid, wave_chart
from owbp.reports.sheets import TOP, add_sheet, as_bytes, new_book, rule_groups, times, write_table
from owbp.words import count

BASE = "Base"
BASE_MEANING = "Base is the current plan, given the same extra search as each scenario."


def titled(comparison: Comparison) -> dict[str, Plan]:
    names = [scenario.name for scenario in comparison.scenarios]
    return {BASE: comparison.base} | dict(zip(names, comparison.plans, strict=True))


def figures_table(comparison: Comparison) -> pd.DataFrame:
    """A row per figure, a column per plan."""
    return pd.DataFrame(
        {
            name: summary.headline(plan)
            | staffing.totals(Staffing.of(plan))
            | {"Order sets moved": len(comparison.moved(plan))}
            for name, plan in titled(comparison).items()
        }
    )


def zones_table(comparison: Comparison) -> pd.DataFrame:
    tables = (
        pd.DataFrame(
            {
                "Zone": plan.workday.zones,
                "Plan": name,
                "Range": plan.zone_ranges,
                "Peak": plan.zone_peaks,
                "Pickers": plan.zone_crews,
            }
        )
        for name, plan in titled(comparison).items()
    )
    return pd.concat(tables).sort_index(kind="stable")


def moved_table(comparison: Comparison, plan: Plan) -> pd.DataFrame:
    sets = plan.order_sets[plan.order_sets.index.isin(comparison.moved(plan))]
    labels = np.array(plan.workday.day.labels)
    return pd.DataFrame(
        {
            "Truck": list(map(set_name, sets.truck, sets.part)),
            "Zone": sets.zone,
            "Minutes": sets.minutes,
            "From": labels[waves_for(comparison.base, plan.workday)[sets.index]],
            "To": labels[plan.wave[sets.index]],
        }
    )


def late_table(comparison: Comparison, plan: Plan) -> pd.DataFrame:
    workday, late = plan.workday, late_lines(comparison.base.workday, plan.workday)
    return pd.DataFrame(
        {
            "Truck": [workday.truck_labels[truck] for truck in late.index],
            "New cut-off": workday.day.clocks(workday.trucks.release[late.index]),
            "Lines entered after it": late.late.to_numpy(),
            "Of all its lines": late.lines.to_numpy(),
        }
    )


def late_text(table: pd.DataFrame) -> str:
    late, lines = table.iloc[:, 2].sum(), table.iloc[:, 3].sum()
    whose = f"{table.Truck[0]}'s" if len(table) == 1 else f"these {len(table)} trucks'"
    return (
        f"{late:,.0f} of {whose} {count(lines, 'line')} ({late / lines:.0%}) now arrive after the"
        " new cut-off."
    )


def comparison_workbook(comparison: Comparison) -> bytes:
    book, when = new_book(), summary.day_text(comparison.base.workday)
    sheet = add_sheet(
        book, "Comparison", "What-if comparison", f"{when}. {BASE_MEANING}", wide=True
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
            {n: staffing.shift_table(Staffing.of(p)) for n, p in titled(comparison).items()},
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
