"""Balance against docks and cut-offs."""

from collections.abc import Mapping

import plotly.graph_objects as go

from owbp.advice import Curve
from owbp.reports.charts.style import styled
from owbp.reports.colours import ACCENT, ALERT
from owbp.words import count


def curve_chart(curve: Curve, now: int, title: str, labels: Mapping[int, str]) -> go.Figure:
    goal = curve[now].goal
    figure = go.Figure()
    figure.add_scatter(
        x=list(curve),
        y=[plan.value for plan in curve.values()],
        mode="lines+markers+text",
        text=["now" if x == now else "" for x in curve],
        textposition="top center",
        cliponaxis=False,
        line_color=ACCENT,
        marker={
            "size": [13 if x == now else 7 for x in curve],
            "color": [ALERT if x == now else ACCENT for x in curve],
        },
        hovertext=[
            f"{labels[x]}<br>Range {p.range:,.0f}, peak {p.peak:,.0f}, {count(p.crew, 'picker')}"
            for x, p in curve.items()
        ],
        hoverinfo="text",
    )
    figure.update_xaxes(
        title=title, tickvals=list(curve), ticktext=[labels[x] for x in curve], title_standoff=10
    )
    return styled(figure, 300, f"{goal.capitalize()} (minutes)").update_yaxes(rangemode="tozero")
