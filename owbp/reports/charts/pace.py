"""The minutes that picks took, against those that a pace expects."""

import pandas as pd
import plotly.graph_objects as go

from owbp.forecast import MeasuredZone
from owbp.reports.charts.style import styled
from owbp.reports.colours import ACCENT, ALERT, BEFORE, INK

GROUPS, DOTS = 8, 600


def pace_chart(zone: MeasuredZone) -> go.Figure:
    """A dot per timed order, and the means of orders of like size. A right pace is on the line."""
    assert zone.points is not None
    points = zone.points
    work, shown = points[points.is_work], points[:: -(-len(points) // DOTS)]
    sizes = pd.qcut(work.measured.rank(pct=True), GROUPS, labels=False, duplicates="drop")
    means = work.groupby(sizes.fillna(0)).mean()
    most = 1.5 * means[["minutes", "measured", "entered"]].max(axis=None)

    figure = go.Figure()
    for name, rows, marker in (
        ("An order", shown[shown.is_work], {"color": ACCENT, "opacity": 0.2}),
        (
            "Left out: a wait, or bulk",
            shown[~shown.is_work],
            {"color": BEFORE, "symbol": "x-thin-open"},
        ),
    ):
        dots = {"x": rows.measured, "y": rows.minutes, "marker": marker | {"size": 5}}
        figure.add_scatter(name=name, mode="markers", hoverinfo="skip", **dots)
    line = {"color": INK, "width": 1, "dash": "dot"}
    figure.add_scatter(
        x=[0, most], y=[0, most], name="As expected", mode="lines", line=line, hoverinfo="skip"
    )
    for name, column, colour, symbol in (
        ("By the settings", "entered", ALERT, "diamond"),
        ("By the measured pace", "measured", ACCENT, "circle"),
    ):
        figure.add_scatter(
            x=means[column],
            y=means.minutes,
            name=name,
            mode="lines+markers",
            line={"color": colour},
            marker={"size": 9, "symbol": symbol},
            hovertemplate=f"{name} %{{x:.1f}} minutes, and took %{{y:.1f}}<extra></extra>",
        )
    figure.update_xaxes(title="Minutes expected", range=[0, most]).update_yaxes(range=[0, most])
    return styled(figure, 380, "Minutes taken")
