"""Pickers needed against pickers present."""

import numpy as np
import plotly.graph_objects as go

from owbp.reports.charts.style import styled, wave_axis
from owbp.reports.colours import ACCENT, ALERT, INK
from owbp.staffing import Staffing


def staffing_chart(staffing: Staffing, zone: int | None) -> go.Figure:
    """Pickers needed per wave, under the roster or else under the proposed shifts."""
    plan, day = staffing.plan, staffing.plan.workday.day
    zones = slice(None) if zone is None else [zone]
    minutes = day.picking_minutes
    short = staffing.shortfall[zones].sum(axis=0) / minutes
    present = np.where(
        day.working_minutes > 0, staffing.present[zones].sum(axis=0) / minutes, np.nan
    )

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
