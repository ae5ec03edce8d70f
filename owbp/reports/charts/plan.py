"""Plotly figures of plans. Each takes plans by title, and draws them on one scale."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from owbp.day import Day, Workday
from owbp.planning import Plan, break_load
from owbp.reports.charts.stacks import colours_by_name, stacks
from owbp.reports.charts.style import literal, styled, wave_axis
from owbp.reports.colours import ACCENT, ALERT, BEFORE, SERIES, ink_on
from owbp.words import count

Plans = Mapping[str, Plan]
EXPECTED = "Expected, not ordered yet"


def _side_by_side(plans: Plans) -> go.Figure:
    titles = [literal(title) for title in plans]
    figure = make_subplots(
        1, len(plans), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.045
    )
    for column, plan in enumerate(plans.values(), 1):
        figure.update_xaxes(
            wave_axis(plan.workday.day, max(min(12 // len(plans), 8), 3)), col=column
        )
    return figure


def _spans(day: Day) -> list[str]:
    return [day.span(wave) for wave in range(day.waves)]


def truck_bars(
    plan: Plan, blocks: pd.DataFrame, colours: Mapping[int, str], named_above: float = np.inf
) -> go.Bar:
    """One trace for all the blocks of `stacks`, which keeps large days quick."""
    workday, spans = plan.workday, _spans(plan.workday.day)
    names = [literal(name) for name in workday.trucks.name]
    leaves = workday.leaves
    verbs = np.where(workday.trucks.counter, "due", "leaves")
    hover = [
        f"<b>{names[b.truck]}</b>, {verbs[b.truck]} {leaves[b.truck]}<br>{count(b.lines, 'line')},"
        f" {count(b.minutes, 'minute')}<br>Picked {spans[b.wave]}"
        for b in blocks.itertuples()
    ]
    labels = [  # Plotly would drop a font's colours as soon as a bar is clicked
        f'<span style="color:{ink_on(colours[b.truck])}">{names[b.truck]}</span>'
        if b.minutes > named_above
        else ""
        for b in blocks.itertuples()
    ]
    return go.Bar(
        x=blocks.wave.tolist(),
        y=blocks.minutes.tolist(),
        base=blocks.base.tolist(),
        width=0.88,  # or Plotly widens the bars where every other wave is empty
        marker={
            "color": [colours[truck] for truck in blocks.truck],
            "line": {"color": "white", "width": 0.5 if len(blocks) < 600 else 0},
        },
        text=labels if any(labels) else None,
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        hovertext=hover,
        hoverinfo="text",
        showlegend=False,
    )


def expected_bars(day: Day, ordered: np.ndarray, work: np.ndarray, *, legend: bool) -> go.Bar:
    return go.Bar(
        y=work,
        base=ordered,
        name=EXPECTED,
        marker={"color": "#FBF3DC", "line": {"color": "#C9A94F", "width": 1}},
        hovertext=[
            f"{span}: about {minutes:,.0f} minutes, not ordered yet"
            for span, minutes in zip(_spans(day), work, strict=True)
        ],
        hoverinfo="text",
        showlegend=legend,
    )


def break_bars(workday: Workday, work: np.ndarray, load: np.ndarray, *, legend: bool) -> go.Bar:
    waves, minutes = np.flatnonzero(load > 1e-9), workday.day.break_minutes
    return go.Bar(
        x=waves,
        y=load[waves],
        base=work[waves],
        width=0.88,
        name="Break (no work)",
        marker={
            "color": "white",
            "pattern": {"shape": "/", "fgcolor": "#7D8B94", "size": 6},
            "line": {"color": "#7D8B94", "width": 1},
        },
        hovertext=[f"Break of {m:g} minutes" for m in minutes[waves]],
        hoverinfo="text",
        showlegend=legend,
    )


def workload_chart(plans: Plans, zone: int | None, marked: Collection[str] = ()) -> go.Figure:
    """One zone stacked by truck, or the sum of all zones. Beside `marked` trucks, all are grey."""
    figure = _side_by_side(plans)
    blocks = [] if zone is None else [stacks(plan, zone) for plan in plans.values()]
    if marked:
        labels = (enumerate(plan.workday.truck_labels) for plan in plans.values())
        colours = [{n: ALERT if t in marked else BEFORE for n, t in each} for each in labels]
    else:
        names = [list(plan.workday.shown_names) for plan in plans.values()]
        colours = colours_by_name(blocks, names)
    for column, plan in enumerate(plans.values(), 1):
        day, zones = plan.workday.day, slice(None) if zone is None else [zone]
        work, breaks = plan.work[zones].sum(axis=0), break_load(plan.workday)[zones].sum(axis=0)
        ordered = plan.ordered_work[zones].sum(axis=0)
        if zone is not None:
            figure.add_trace(truck_bars(plan, blocks[column - 1], colours[column - 1]), 1, column)
        else:
            figure.add_bar(
                y=ordered,
                marker={"color": _colours(plans)[column - 1]},
                hovertext=[
                    f"{span}: {w:,.0f} minutes"
                    for span, w in zip(_spans(day), ordered, strict=True)
                ],
                hoverinfo="text",
                showlegend=False,
                row=1,
                col=column,
            )
        if plan.workday.outlook:
            named = any(trace.name == EXPECTED for trace in figure.data)
            figure.add_trace(
                expected_bars(day, ordered, work - ordered, legend=not named), 1, column
            )
        figure.add_trace(break_bars(plan.workday, work, breaks, legend=column == 1), 1, column)
    styled(figure, 330 if zone is None else 420, "Minutes of picking")
    figure.update_layout(barmode="overlay", bargap=0.12, showlegend=True)
    return figure.update_layout(legend={"y": 0, "yref": "container", "itemclick": False})


def _colours(plans: Plans) -> Sequence[str]:
    return [ACCENT] if len(plans) == 1 else [SERIES[i % len(SERIES)] for i in range(len(plans))]


def zone_map(plans: Plans) -> go.Figure:
    """Every zone and wave: its load against that zone's own average."""
    figure = _side_by_side(plans)
    for column, plan in enumerate(plans.values(), 1):
        zones, spans = list(map(literal, plan.workday.zones)), _spans(plan.workday.day)
        figure.add_heatmap(
            z=plan.loads / np.maximum(plan.loads.mean(axis=1, keepdims=True), 1e-9),
            hovertext=[
                [
                    f"<b>{zone}</b> {span}<br>{minutes:,.0f} minutes"
                    for span, minutes in zip(spans, row, strict=True)
                ]
                for zone, row in zip(zones, plan.work, strict=True)
            ],
            hoverinfo="text",
            coloraxis="coloraxis",
            xgap=1,
            ygap=1,
            row=1,
            col=column,
        )
    scale = {"tickvals": [0, 1, 2], "ticktext": ["Idle", "Level", "Double"], "thickness": 12}
    figure.update_layout(
        coloraxis={
            "cmin": 0,
            "cmax": 2,
            "colorscale": [[0, "#5B9BD0"], [0.5, "#F2F0EA"], [1, ALERT]],
            "colorbar": {
                **scale,
                "lenmode": "pixels",
                "len": 110,
                "y": 1,
                "yanchor": "top",
                "outlinewidth": 0,
            },
        }
    )
    styled(figure, 80 + max(17 * len(zones), 110))
    return figure.update_yaxes(
        tickvals=list(range(len(zones))),
        ticktext=zones,
        autorange="reversed",
        showgrid=False,
        zeroline=False,
    )


def _per_wave(plans: Plans, values: Sequence[np.ndarray], unit: str) -> go.Figure:
    figure = go.Figure()
    for (title, plan), row, colour in zip(plans.items(), values, _colours(plans), strict=True):
        figure.add_bar(
            y=row,
            name=literal(title),
            marker_color=colour,
            text=row if len(row) * len(plans) <= 36 else None,
            textposition="outside",
            cliponaxis=False,
            hovertext=[
                f"{span}: {n} {unit}" for span, n in zip(_spans(plan.workday.day), row, strict=True)
            ],
            hoverinfo="text",
        )
    figure.update_xaxes(wave_axis(plan.workday.day))
    return styled(figure, 260, unit.capitalize()).update_layout(showlegend=True)


def pickers_chart(plans: Plans, zone: int | None) -> go.Figure:
    zones = slice(None) if zone is None else [zone]
    return _per_wave(plans, [p.wave_crews[zones].sum(axis=0) for p in plans.values()], "pickers")


def dock_chart(plans: Plans) -> go.Figure:
    figure = _per_wave(plans, [plan.dock_use for plan in plans.values()], "docks in use")
    if docks := [*plans.values()][-1].workday.settings.docks:
        figure.add_hline(
            docks,
            line={"color": ALERT, "dash": "dash", "width": 1.5},
            layer="below",
            name=f"Limit: {docks}",
            showlegend=True,
        )
        figure.update_yaxes(
            range=[0, 1.12 * max(docks, *(p.dock_use.max() for p in plans.values()))]
        )
    return figure
