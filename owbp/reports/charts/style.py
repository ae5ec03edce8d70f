"""The look that all figures share."""

import html
import math

import plotly.graph_objects as go

from owbp.planning import Day
from owbp.reports.colours import GRID, INK


def literal(text: str) -> str:
    """Plotly reads tags and entities in any text."""
    return html.escape(text, quote=False)


def styled(figure: go.Figure, height: int | None, y_title: str = "", top: int = 34) -> go.Figure:
    figure.update_layout(
        template="none",
        height=height,
        margin={"l": 8, "r": 8, "t": top, "b": 8},
        font={"family": "Source Sans, sans-serif", "size": 13, "color": INK},
        plot_bgcolor="white",
        paper_bgcolor="white",
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        hoverlabel={"bgcolor": "white", "font_color": INK, "align": "left"},
        dragmode=False,
        yaxis_title=y_title,
    )
    figure.update_annotations(font_size=14)
    figure.update_xaxes(automargin=True, showgrid=False, zeroline=False, fixedrange=True)
    figure.update_yaxes(
        automargin=True, gridcolor=GRID, zerolinecolor=GRID, fixedrange=True, title_standoff=8
    )
    return figure


def wave_axis(day: Day, labels: int = 12) -> dict[str, object]:
    shown = range(0, day.waves, math.ceil(day.waves / labels))
    return {
        "tickvals": list(shown),
        "ticktext": [day.labels[wave] for wave in shown],
        "range": [-0.6, day.waves - 0.4],
    }
