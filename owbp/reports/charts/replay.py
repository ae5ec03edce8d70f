"""One replayed day, wave by wave."""

import numpy as np
import plotly.graph_objects as go

from owbp.replay import Replayed
from owbp.reports.charts.style import styled, wave_axis
from owbp.reports.colours import ACCENT, ALERT, BEFORE
from owbp.reports.replay import WAYS, outcome


def replay_chart(day: Replayed, zone: int | None) -> go.Figure:
    """The pickers who are busy under each way at a steady pace, against those who are there."""
    zones, figure = slice(None) if zone is None else [zone], go.Figure()
    hover = "%{y:.1f} pickers<extra></extra>"
    for side, name in WAYS.items():
        figure.add_bar(
            y=outcome(day, side).at_work[zones].sum(axis=0),
            name=name,
            marker_color=ACCENT if side == "ours" else BEFORE,
            hovertemplate=hover,
        )
    present = day.present[zones].sum(axis=0)
    figure.add_scatter(
        x=np.arange(len(present) + 1) - 0.5,
        y=np.append(present, present[-1]),
        name="The crew, less its breaks",
        mode="lines",
        line={"color": ALERT, "dash": "dash", "width": 1.5, "shape": "hv"},
        hovertemplate=hover,
    )
    figure.update_xaxes(wave_axis(day.workday.day))
    return styled(figure, 320, "Pickers at work").update_layout(showlegend=True)
