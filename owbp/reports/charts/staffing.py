"""What a crew costs, against the trucks that it gets away on time."""

from collections.abc import Sequence

import plotly.graph_objects as go

from owbp.reports.charts.style import literal, styled
from owbp.reports.colours import ACCENT, ALERT, INK
from owbp.reports.crew_curve import Point
from owbp.words import on_time_share


def curve_chart(curve: Sequence[Point], pay_name: str, target: float | None) -> go.Figure:
    """A dot for each picker. The `target` is in percent."""
    figure = go.Figure()
    figure.add_scatter(
        x=[each.pay for each in curve],
        y=[100 * each.on_time for each in curve],
        mode="lines+markers+text",
        line={"color": ACCENT},
        marker={
            "size": [14 if each.is_the_plans else 8 for each in curve],
            "color": [ALERT if each.is_the_plans else ACCENT for each in curve],
        },
        text=["This plan" * each.is_the_plans for each in curve],
        textposition="top left",
        cliponaxis=False,
        hovertext=[
            f"{on_time_share(each.on_time)} for {each.pay:,.0f}<br>{literal(each.change)}"
            for each in curve
        ],
        hoverinfo="text",
    )
    if target:
        line = {"color": INK, "dash": "dash", "width": 1}
        place = {"annotation_text": f"Target: {target:g}%", "annotation_position": "top left"}
        figure.add_hline(target, line=line, **place)
    figure.update_xaxes(title_text=literal(pay_name), tickformat=",.0f")
    return styled(figure, 300, "Trucks on time (%)", top=16)
