"""What-if's picture of every truck on a clock, and its charts of the zone that is hit."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import plotly.graph_objects as go

from owbp.advice import Answer, Departure, Hit, Room, UsualTruck, WhatIf
from owbp.reports.charts.plan import workload_chart
from owbp.reports.charts.style import X_AXIS, Y_AXIS, literal, look
from owbp.reports.colours import ALERT, GRID, INK, ink_on
from owbp.reports.what_if.ideal_crew import CHANGED, NOW, day_name
from owbp.words import count

# By answer: the colour of a time, and its meaning. They also differ in lightness.
LOOKS = {
    Answer.FITS: ("#117733", "fits"),
    Answer.AT_RISK: ("#F0C95B", "trucks at risk"),
    Answer.NO: ("#FBE0D2", "needs more pickers or time"),
}
UNKNOWN = "#EEF1F3"  # earlier times, and those that are still being worked out
ROW_HEIGHT, LETTER_WIDTH, RIGHT = 26, 6.6, 20  # pixels
LONGEST_NAME = 22
EARLIER = 120  # minutes before a cut-off, and before the opening, that are drawn


class ClockChart(NamedTuple):
    figure: go.Figure
    ruler: str  # its clock as HTML, which stays in view while the rows are scrolled


class _Cell(NamedTuple):
    """A stretch of a row, on which a click tries one time."""

    row: int
    truck: str  # its label, or nothing for a departure of the new route
    since: int
    until: int
    time: int
    answer: Answer | None
    about: str


def _cells(row: int, truck: UsualTruck, what_if: WhatIf, room: Room) -> Iterator[_Cell]:
    sooner = truck.round_times(truck.cutoff - EARLIER, truck.cutoff)
    for time, until in pairwise(sorted({*sooner, truck.cutoff})):
        yield _Cell(row, truck.label, time, until, time, None, "earlier")
    for since, time in pairwise([truck.cutoff, *truck.later_cutoffs(truck.under(what_if)[1])]):
        answer = room.get(time)
        about = "later" if answer is None else LOOKS[answer][1]
        yield _Cell(row, truck.label, since, time, time, answer, about)


def _route_cells(departures: Sequence[Departure], wave: int) -> Iterator[_Cell]:
    step = departures[1].minutes - departures[0].minutes if departures[1:] else wave
    for minutes, _, answer, _ in departures:
        if answer is not None:
            yield _Cell(0, "", minutes - step, minutes, minutes, answer, LOOKS[answer][1])


def clock_chart(
    trucks: Sequence[UsualTruck],
    what_if: WhatIf,
    rooms: Mapping[str, Room],
    departures: Sequence[Departure] = (),
) -> ClockChart:
    """A row per truck, under that of a new route's `departures`. There must be a truck.

    The clock spans only their times, so that one truck alone is large enough for a finger.
    Whatever can be clicked has its truck's label and its time as `customdata`.
    """
    first, clock, wave = int(bool(departures)), trucks[0].clock, trucks[0].wave
    cells = list(_route_cells(departures, wave))
    for row, truck in enumerate(trucks, first):
        cells += _cells(row, truck, what_if, rooms.get(truck.label, {}))
    tried = [truck.under(what_if) for truck in trucks]
    shown = [time for cell in cells for time in (cell.since, cell.until)]
    shown += [time for times in tried for time in times]
    last = max([trucks[0].closes, *(each.minutes for each in departures)])
    start = min(max(min(shown), -EARLIER), last - wave)
    end = max(min(max(shown), last), start + wave)
    cells = [cell for cell in cells if cell.since >= start]
    colours = [UNKNOWN if cell.answer is None else LOOKS[cell.answer][0] for cell in cells]
    names = [f"{departures[0].route.name}, leaving"] * first if departures else []
    names += [f"{_short(truck.label)} · {truck.lines:,.0f}" for truck in trucks]
    rows = list(range(first, len(names)))
    same = {"unselected": {"marker": {"opacity": 1}}, "showlegend": False, "hoverinfo": "text"}

    def marks(times: Sequence[int], hover: Sequence[str], **style: object) -> go.Scatter:
        at = [min(max(time, start), end) for time in times]
        return go.Scatter(
            x=at, y=rows, hovertext=hover, mode="markers", cliponaxis=False, **same | style
        )

    about = [f"<b>{literal(t.label)}</b>, {count(t.lines, 'line')}<br>" for t in trucks]
    traces = [
        go.Bar(
            orientation="h",
            y=[cell.row for cell in cells],
            base=[cell.since for cell in cells],
            x=[cell.until - cell.since for cell in cells],
            width=0.76,
            marker={"color": colours, "line": {"color": "white", "width": 1}},
            text=[
                f'<span style="color:{ink_on(colour)}">{clock(cell.time)}</span>'
                for cell, colour in zip(cells, colours, strict=True)
            ],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"size": 11},
            customdata=[[cell.truck, cell.time] for cell in cells],
            hovertext=[
                f"<b>{literal(cell.truck or 'Leaving')}</b> at {clock(cell.time)}: {cell.about}"
                for cell in cells
            ],
            **same,
        ),
        marks(
            [leaves for _, leaves in tried],
            [f"{a}Leaves at {clock(leaves)}" for a, (_, leaves) in zip(about, tried, strict=True)],
            marker={"symbol": "line-ns", "size": 14, "line": {"color": INK, "width": 4}},
        ),
        marks(
            [truck.cutoff for truck in trucks],
            [
                f"{a}{'Cut-off' if t.is_written else 'Usually complete by'} {clock(t.cutoff)}"
                for a, t in zip(about, trucks, strict=True)
            ],
            marker={"size": 10, "color": INK, "line": {"color": "white", "width": 1}},
            customdata=[[truck.label, truck.cutoff] for truck in trucks],
        ),
    ]
    moved = [
        (row, cutoff)
        for row, truck, (cutoff, _) in zip(rows, trucks, tried, strict=True)
        if cutoff != truck.cutoff
    ]
    traces.append(
        go.Scatter(
            x=[max(cutoff, start) for _, cutoff in moved],
            y=[row for row, _ in moved],
            hovertext=[f"Trying {clock(cutoff)}" for _, cutoff in moved],
            mode="markers",
            marker={
                "symbol": "diamond",
                "size": 13,
                "color": ALERT,
                "line": {"color": "white", "width": 1},
            },
            **same,
        )
    )
    left = round(20 + LETTER_WIDTH * max(map(len, names)))
    step = 60 if end - start <= 600 else 120
    hours = range(start + (-trucks[0].opens // 60 - start) % 60, end + 1, step)
    fixed = {"automargin": False, "zeroline": False}
    clock_axis = {"range": [start - 10, end + 10], "tickvals": list(hours), "showticklabels": False}
    name_axis = {"tickvals": list(range(len(names))), "ticktext": list(map(literal, names))}
    layout = look(top=0) | {
        "height": 4 + ROW_HEIGHT * len(names),
        "margin": {"l": left, "r": RIGHT, "t": 0, "b": 4, "autoexpand": False},
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverdistance": 4,
        "uniformtext": {"minsize": 9, "mode": "hide"},
        "xaxis": X_AXIS | fixed | clock_axis | {"showgrid": True, "gridcolor": GRID},
        "yaxis": Y_AXIS | fixed | name_axis | {"range": [len(names) - 0.5, -0.5]},
    }
    places = [(clock(hour), (hour - start + 10) / (end - start + 20)) for hour in hours]
    ticks = "".join(f'<span style="left:{at:.2%}">{time}</span>' for time, at in places)
    ruler = f'<div class="ruler" style="margin:0 {RIGHT}px 0 {left}px">{ticks}</div>'
    return ClockChart(go.Figure(traces, layout), ruler)


def _short(label: str) -> str:
    """Its end may tell it from others, so the middle goes."""
    return label if len(label) <= LONGEST_NAME else f"{label[: LONGEST_NAME - 8]}…{label[-7:]}"


def hit_chart(hit: Hit) -> go.Figure:
    """The zone's waves without and with the change, each with what the crew can pick as a line."""
    zone, workday = hit.zone, hit.before.workday
    where = f"{workday.zones[zone]}, " * (len(workday.zones) > 1) + day_name(workday)
    titles = f"{NOW}: {where}", CHANGED
    figure = workload_chart(dict(zip(titles, hit[:2], strict=True)), zone, hit.trucks)
    for column, plan in enumerate(hit[:2], 1):
        minutes = plan.pay.paid_by_minute[zone] * plan.workday.strategy.present
        figure.add_scatter(
            y=plan.workday.day.per_wave(minutes),
            mode="lines",
            line={"shape": "hvh", "color": INK, "width": 2},
            hoverinfo="skip",
            showlegend=False,
            row=1,
            col=column,
        )
    return figure.update_layout(height=200, showlegend=False, margin_t=24)
