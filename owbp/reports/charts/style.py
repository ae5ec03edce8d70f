"""The look that all figures share."""

import html
import math
from typing import Any

import plotly.graph_objects as go

from owbp.day import Day
from owbp.reports.colours import GRID, INK

X_AXIS = {"automargin": True, "showgrid": False, "zeroline": False, "fixedrange": True}
Y_AXIS = {"automargin": True, "gridcolor": GRID, "zerolinecolor": GRID, "fixedrange": True}


def literal(text: str) -> str:
    """Plotly reads tags and entities in any text."""
    return html.escape(text, quote=False)


def look(top: int) -> dict[str, Any]:
    """The layout of every figure, apart from its axes."""
    return {
        "template": "none",
        "margin": {"l": 8, "r": 8, "t": top, "b": 8},
        "font": {"family": "Source Sans, sans-serif", "size": 13, "color": INK},
        "plot_bgcolor": "white",
        "paper_bgcolor": "white",
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
        "dragmode": False,
    }


def styled(figure: go.Figure, height: int, y_title: str = "", top: int = 34) -> go.Figure:
    figure.update_layout(**look(top), height=height, yaxis_title=y_title)
    figure.update_annotations(font_size=14)
    return figure.update_xaxes(X_AXIS).update_yaxes(Y_AXIS, title_standoff=8)


def wave_axis(day: Day, labels: int = 12) -> dict[str, object]:
    shown = range(0, day.waves, math.ceil(day.waves / labels))
    return {
        "tickvals": list(shown),
        "ticktext": [day.labels[wave] for wave in shown],
        "range": [-0.6, day.waves - 0.4],
    }
