"""Each zone's work before and after, on one scale, with a block per truck.

A series is a layer of the stacks, not a truck: Excel allows a chart only 255 series.
"""

import numpy as np
from openpyxl import Workbook

from owbp.planning import Plan, break_load
from owbp.reports.colours import ACCENT, BEFORE
from owbp.reports.workbooks.excel_charts import HATCHED, add_chart_grid, round_up, wave_chart
from owbp.reports.workbooks.sheets import add_sheet, put, times, wrap_lines
from owbp.solver import Floats

CHART_DATA = "Chart data"
MOST_LAYERS = 60  # more would be thinner than a line
_SHADES = {"before": ("#66757F", BEFORE), "after": (ACCENT, "#6DB6C9")}
_EXPECTED = "#EBD9A0"


def add_stacked_charts(book: Workbook, plan: Plan, before: Plan, subtitle: str) -> None:
    """Add the charts, and a hidden sheet with their numbers."""
    workday, day = plan.workday, plan.workday.day
    sheet = add_sheet(book, "Charts", "Before and after, zone by zone", subtitle)
    data = add_sheet(book, CHART_DATA)
    data.sheet_state = "hidden"
    for row, start in enumerate(times(day, day.edges[:-1]) * len(workday.zones), 1):
        put(data, row, 1, start)

    sides = {"before": (before, _stacks(before)), "after": (plan, _stacks(plan))}
    breaks, charts = break_load(workday), []
    for zone, name in enumerate(workday.zones):
        rows, column = range(1 + zone * day.waves, 1 + (zone + 1) * day.waves), 1
        top = round_up(max(before.zone_peaks[zone], plan.zone_peaks[zone]))
        for side, (each, stacks) in sides.items():
            series = {
                f"Truck {number + 1} of the wave": (minutes, _SHADES[side][number % 2])
                for number, minutes in enumerate(stacks[zone])
                if minutes.any()
            }
            if workday.outlook:
                series["Not ordered yet"] = each.expected_work[zone], _EXPECTED
            series["Break"] = breaks[zone], HATCHED
            bars = {}
            for label, (minutes, colour) in series.items():
                column += 1
                bars[label] = column, colour
                for wave in np.flatnonzero(minutes).tolist():
                    data.cell(rows[wave], column, round(float(minutes[wave]), 6))
            title = f"{name}, {side}"
            chart = wave_chart(
                data, rows, 1, bars, title=title, unit="Minutes of picking", top=top, stacked=True
            )
            chart.legend = None
            charts.append(chart)
    add_chart_grid(sheet, charts)
    put(sheet, 3, 1, _key(plan, any(stacks[:, -1].any() for _, stacks in sides.values())))
    sheet.cell(3, 2)  # the lines above the charts span both columns
    wrap_lines(sheet, [2, 3])
    sheet.print_title_rows = "1:3"


def _stacks(plan: Plan) -> Floats:
    """Zone by layer by wave: each truck's minutes, in the order of the checklist."""
    sets = plan.order_sets[plan.order_sets.minutes > 0]
    keys = [of[sets.index] for of in (plan.problem.zone, plan.wave, plan.problem.truck)]
    blocks = sets.minutes.groupby(keys, sort=False).sum()
    zone, wave = (blocks.index.get_level_values(level).to_numpy() for level in (0, 1))
    layer = blocks.groupby([zone, wave]).cumcount().clip(upper=MOST_LAYERS - 1).to_numpy()
    stacks = np.zeros((len(plan.workday.zones), MOST_LAYERS, plan.workday.day.waves))
    np.add.at(stacks, (zone, layer, wave), blocks.to_numpy())
    return stacks


def _key(plan: Plan, crowded: bool) -> str:
    parts = ["Each block is a truck, with the checklist's first at the bottom."]
    if crowded:
        parts.append(f"In a stack of {MOST_LAYERS}, the top block is all the other trucks.")
    if plan.workday.outlook:
        parts.append("Yellow is not ordered yet.")
    if plan.workday.day.break_minutes.any():
        parts.append("Hatched is a break.")
    return " ".join(parts)
