"""Staffing as tables, a chart and worksheets."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from openpyxl import Workbook

from owbp.planning.plan import BASELINES, Baseline, Plan, whole
from owbp.planning.staffing import Staffing
from owbp.reports.charts import styled, wave_axis
from owbp.reports.colours import ACCENT, ALERT, INK
from owbp.reports.sheets import TOP, add_sheet, put, times, write_table
from owbp.words import count, listing


def totals(staffing: Staffing) -> dict[str, float]:
    figures = {"Picker hours": staffing.hours, "Utilisation (%)": 100 * staffing.utilisation}
    return figures if staffing.cost is None else figures | {"Cost": staffing.cost}


def saving_text(staffing: Staffing, baseline: Baseline) -> str:
    before = Staffing.of(staffing.plan.baseline(baseline))
    saved = before.hours - staffing.hours
    rate = staffing.plan.workday.settings.hourly_cost
    money = f" (worth {abs(saved) * rate:,.0f})" if rate else ""
    return (
        f"That is {count(abs(saved), 'picker hour')}"
        f" {'fewer' if saved >= 0 else 'more'}{money} than"
        f" picking {BASELINES[baseline]}, which is an extreme and not how you pick today."
    )


def warnings(staffing: Staffing) -> list[str]:
    spans = listing(map(staffing.plan.workday.day.span, staffing.unmanned.tolist()))
    return [f"No shift picks during {spans}, so that work is not in these figures."] * bool(spans)


def shift_table(staffing: Staffing) -> pd.DataFrame:
    zones, shifts = staffing.plan.workday.zones, staffing.shifts
    offered, hours = staffing.offered, staffing.needed * staffing.paid_hours
    rate = staffing.plan.workday.settings.hourly_cost
    has_roster = staffing.rostered.any(axis=1, keepdims=True)
    table = {
        "Zone": np.repeat(np.array(zones, object), len(shifts)),
        "Shift": [f"{s.name}, {s.start}–{s.end}" for s in shifts] * len(zones),
        "Pickers needed": staffing.needed.ravel(),
        "Rostered": np.where(has_roster, staffing.rostered, np.nan).ravel()
        if has_roster.any()
        else None,
        "Utilisation (%)": (100 * staffing.busy / np.where(offered > 0, offered, np.nan)).ravel(),
        "Picker hours": hours.ravel(),
        "Cost": None if rate is None else rate * hours.ravel(),
    }
    return pd.DataFrame({name: column for name, column in table.items() if column is not None})


def wave_table(plan: Plan) -> pd.DataFrame:
    """Pickers by zone and wave."""
    table = pd.DataFrame(plan.pickers, columns=plan.workday.day.labels)
    table.insert(0, "Zone", plan.workday.zones)
    return table


def shortfall_table(staffing: Staffing) -> pd.DataFrame:
    plan, day = staffing.plan, staffing.plan.workday.day
    zone, wave = np.nonzero(staffing.shortfall)
    short = staffing.shortfall[zone, wave]
    return pd.DataFrame(
        {
            "Zone": [plan.workday.zones[z] for z in zone],
            "Wave": [day.span(w) for w in wave.tolist()],
            "Work (minutes)": plan.work[zone, wave],
            "Short (minutes)": short,
            "More pickers needed": whole(short * plan.pickers[zone, wave] / plan.work[zone, wave]),
        }
    )


def staffing_chart(staffing: Staffing, zone: int | None) -> go.Figure:
    """Pickers needed per wave, under the roster or else under the proposed shifts."""
    plan, day = staffing.plan, staffing.plan.workday.day
    zones = slice(None) if zone is None else [zone]
    minutes = np.where(day.working_minutes > 0, day.working_minutes, day.wave_minutes)
    short = staffing.shortfall[zones].sum(axis=0) / minutes
    crews = staffing.crews[zones].sum(axis=0)
    present = np.where(day.working_minutes > 0, staffing.available @ crews / minutes, np.nan)

    figure, hover = go.Figure(), "%{y:.1f} pickers<extra></extra>"
    figure.add_bar(
        y=plan.pickers[zones].sum(axis=0) - short,
        name="Needed",
        marker_color=ACCENT,
        hovertemplate=hover,
    )
    if short.any():
        figure.add_bar(
            y=short, name="Needed, but not rostered", marker_color=ALERT, hovertemplate=hover
        )
    figure.add_scatter(
        x=np.arange(day.waves + 1) - 0.5,
        y=[*present, present[-1]],
        mode="lines",
        line={"shape": "hv", "color": INK, "width": 2},
        name="On shift",
        hoverinfo="skip",
    )
    figure.update_xaxes(wave_axis(day))
    return styled(figure, 300, "Pickers").update_layout(barmode="stack", legend_traceorder="normal")


def add_staffing_sheets(book: Workbook, plan: Plan, baseline: Baseline, subtitle: str) -> None:
    staffing, day = Staffing.of(plan), plan.workday.day
    sheet = add_sheet(book, "Staffing", "Pickers per shift", subtitle, wide=True)
    last = write_table(sheet, shift_table(staffing), TOP)
    total = ", ".join(f"{name}: {value:,.0f}" for name, value in totals(staffing).items())
    for row, line in enumerate(
        [total, saving_text(staffing, baseline), *warnings(staffing)], last + 2
    ):
        put(sheet, row, 1, line)
    if staffing.rostered.any():
        table = shortfall_table(staffing)
        table["Wave"] = times(day, day.edges[np.nonzero(staffing.shortfall)[1]])
        title = "Where the roster falls short" if len(table) else "The roster covers every wave"
        write_table(add_sheet(book, "Roster", title, subtitle), table, TOP)
