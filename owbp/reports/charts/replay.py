"""One replayed day, wave by wave."""

import plotly.graph_objects as go

from owbp.replay import Replayed
from owbp.reports.charts.style import styled, wave_axis
from owbp.reports.colours import ACCENT, ALERT, BEFORE
from owbp.reports.replay import LIMIT, WAYS


def replay_chart(day: Replayed, zone: int | None) -> go.Figure:
    zones, figure = slice(None) if zone is None else [zone], go.Figure()
    for way, name in WAYS.items():
        if way != "rule with our crew":
            figure.add_bar(
                y=day.outcomes[way].pickers[zones].sum(axis=0),
                name=name,
                marker_color=ACCENT if way == "plan" else BEFORE,
                hovertemplate="%{y:.1f} pickers<extra></extra>",
            )
    line = {"color": ALERT, "dash": "dash", "width": 1.5}
    figure.add_hline(day.limit[zones].sum(), line=line, name=LIMIT, showlegend=True)
    figure.update_xaxes(wave_axis(day.workday.day))
    return styled(figure, 320, "Pickers at work").update_layout(showlegend=True)
