"""Progress and docks over the running day."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from owbp.day import LineState, dock_key
from owbp.orders import natural
from owbp.reports import status as report
from owbp.reports.charts.style import literal, styled
from owbp.reports.colours import ACCENT, ALERT, BEFORE, INK
from owbp.shift import Status

# The truck states that share a colour, that colour, and the colour of text on it.
STATES = {
    "To pick": ((report.WAITING, report.PICKING, report.TO_CLEAR), "#C9D3D9", INK),
    "More may come": ((report.MORE_TO_COME, report.OTHER_DAY), "#9CC9D6", INK),
    "Late or at risk": ((report.AT_RISK, report.LATE, report.NO_LIST), ALERT, "white"),
    "Picked": ((report.READY, report.DUE_OUT, report.LOADED), ACCENT, "white"),
    "Gone": ((report.GONE,), "#EEF1F3", INK),
}


def _over_the_day(figure: go.Figure, status: Status) -> go.Figure:
    day = status.plan.workday.day
    step = -(-day.waves // 10)
    figure.update_xaxes(
        tickvals=day.edges[::step], ticktext=day.edge_clocks[::step], range=day.edges[[0, -1]]
    )
    if day.edges[0] <= status.now <= day.edges[-1]:
        figure.add_vline(
            status.now // 60 * 60,
            line={"color": INK, "width": 1.5, "dash": "dot"},
            name="Now",
            showlegend=True,
        )
    return figure.update_layout(showlegend=True)


def progress_chart(status: Status, zone: int | None) -> go.Figure:
    """Minutes of work planned and done, added up over the day."""
    workday, day = status.plan.workday, status.plan.workday.day
    moments = np.arange(day.edges[0], day.edges[-1] + 1, 300)
    planned = status.planned_by(moments)[slice(None) if zone is None else [zone]].sum(axis=0)
    rows = status.progress.rows_in(LineState.PICKED)
    rows = rows.assign(at=rows.picked // 60 * 60, work=workday.minutes_of(rows))
    planned_rows = status.listed[rows.order_set]
    work = rows[planned_rows & ((rows.zone == zone) | (zone is None))].groupby("at").work.sum()
    ticked = np.clip([day.edges[0], *work.index, status.now // 60 * 60 + 60], *day.edges[[0, -1]])
    done = np.cumsum([0, *work, 0])

    figure = go.Figure()
    for name, x, y, line in (
        ("Planned", moments, planned, {"color": BEFORE, "width": 4}),
        ("Done", ticked, done, {"color": ACCENT, "width": 3, "shape": "hv"}),
    ):
        hover = [
            f"{name} by {clock}: {minutes:,.0f} minutes"
            for clock, minutes in zip(day.clocks(x), y, strict=True)
        ]
        figure.add_scatter(
            x=x, y=y, name=name, mode="lines", line=line, hovertext=hover, hoverinfo="text"
        )
    return _over_the_day(styled(figure, 300, "Minutes of work"), status)


def _lanes(stays: pd.DataFrame) -> pd.DataFrame:
    """Each truck's `lane`, and how many `lanes` its dock has while trucks overlap there."""
    stays = stays.sort_values(["row", "start"])
    before = stays.groupby("row").end.cummax().groupby(stays.row).shift()
    together, lanes = (~(stays.start < before)).cumsum(), {}
    for _, trucks in stays.groupby(together):
        ends: dict[int, float] = {}
        for truck in trucks.itertuples():
            lanes[truck.Index] = next((n for n in ends if ends[n] <= truck.start), len(ends))
            ends[lanes[truck.Index]] = truck.end
    lane = pd.Series(lanes, dtype=int)
    return stays.assign(lane=lane, lanes=lane.groupby(together).transform("max") + 1)


def _dock_rows(docks: list[int | str]) -> dict[str, tuple[int, str]]:
    """By its key, each dock's row from 1 on and its name."""
    names = {dock_key(dock): str(dock) for dock in docks if dock}
    keys = sorted(names, key=natural)
    return {key: (row, names[key]) for row, key in enumerate(keys, 1)}


def dock_timeline(status: Status) -> go.Figure:
    plan, trucks = status.plan, report.trucks_table(status)
    workday, edges, rows_of = plan.workday, plan.workday.day.edges, _dock_rows(plan.docks)
    stays = trucks[plan.at_a_dock[trucks.index].any(axis=1)]
    stays = stays.assign(row=[rows_of[dock_key(plan.docks[truck])][0] for truck in stays.index])
    leaves = workday.trucks.departure
    end = np.maximum(edges[workday.dock_until + 1], leaves)
    end = end.mask(workday.day.is_on_a_later_day(leaves), edges[-1])
    start = edges[plan.docked_from]
    start = np.where(
        status.per_truck(status.progress.picked),
        np.minimum(start, max(status.now, edges[0])),
        start,
    )
    stays = _lanes(stays.assign(start=start[stays.index], end=end[stays.index]))
    figure = go.Figure()
    for state, (states, colour, ink) in STATES.items():
        if (rows := stays[stays.State.isin(states)]).empty:
            continue
        figure.add_bar(
            orientation="h",
            y=rows.row + 0.85 * ((rows.lane + 0.5) / rows.lanes - 0.5),
            base=rows.start,
            x=rows.end - rows.start,
            width=0.85 / rows.lanes,
            opacity=0.88,
            name=state,
            marker={"color": colour, "line": {"color": "white", "width": 1}},
            text=list(map(literal, rows.Truck)),
            textposition="inside",
            insidetextanchor="start",
            textangle=0,
            textfont={"color": ink, "size": 12},
            hovertext=[
                f"<b>{literal(r.Truck)}</b>, dock {literal(str(r.Dock))}<br>Leaves {r.Leaves}"
                for r in rows.itertuples()
            ],
            hoverinfo="text",
        )
    docks, row_height = max(len(rows_of), 1), 40 if (stays.lanes > 1).any() else 28
    styled(figure, 90 + row_height * max(min(docks, 60), 3), "Dock").update_layout(
        barmode="overlay", uniformtext={"minsize": 9, "mode": "hide"}
    )
    ticks = [*rows_of.values()][:: -(-docks // 60)]
    figure.update_yaxes(
        range=[docks + 0.6, 0.4],
        tickvals=[row for row, _ in ticks],
        ticktext=[literal(name) for _, name in ticks],
        showgrid=False,
    )
    return _over_the_day(figure, status)
