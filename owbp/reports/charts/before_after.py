"""The plan's main chart: a zone's waves before and after levelling, one above the other."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from owbp.planning import Plan, break_load
from owbp.reports.charts.plan import break_bars, expected_bars, truck_bars
from owbp.reports.charts.stacks import colours_of, stacks
from owbp.reports.charts.style import X_AXIS, Y_AXIS, literal, look, wave_axis
from owbp.reports.colours import ALERT, INK
from owbp.words import count

DOMAINS = (0.57, 1.0), (0.0, 0.43)
HEADROOM = 1.14  # above the highest stack, for its number of pickers
NUMBER_HEIGHT = 0.14  # of the chart
KEY = "Numbers: pickers. Line: the crew"
NAMED_UP_TO = 12  # waves; narrower bars have no room for a truck's name
UNSEEN: dict[str, Any] = {"marker_color": "rgba(0, 0, 0, 0)", "showlegend": False}


@dataclass(frozen=True, eq=False)
class BeforeAndAfter:
    """Both are on one scale and stacked by truck. `zone` is None for all zones together."""

    before: Plan
    after: Plan
    zone: int | None
    baseline: str  # what `before` is, in words
    now: float = -np.inf  # a moment, which is marked if the day is running then

    @cached_property
    def _blocks(self) -> list[pd.DataFrame]:
        return [stacks(plan, self.zone) for plan in (self.before, self.after)]

    @cached_property
    def colours(self) -> dict[int, str]:
        """Per truck."""
        return colours_of(self._blocks)

    @property
    def _zones(self) -> slice | list[int]:
        return slice(None) if self.zone is None else [self.zone]

    @cached_property
    def figure(self) -> go.Figure:
        """It is the same whichever wave is open, so the browser need not draw it again."""
        plans, day = (self.before, self.after), self.after.workday.day
        top = HEADROOM * max(1, *(plan.loads[self._zones].sum(axis=0).max() for plan in plans))
        top = np.clip(HEADROOM * self._capacity.max(), top, 2 * top)  # the bars must stay readable
        named_above = top / 11 if day.waves <= NAMED_UP_TO else np.inf
        traces, layout = [], look(top=28)
        for number, (plan, blocks) in enumerate(zip(plans, self._blocks, strict=True), 1):
            work = plan.work[self._zones].sum(axis=0)
            ordered = plan.ordered_work[self._zones].sum(axis=0)
            breaks = break_load(plan.workday)[self._zones].sum(axis=0)
            bars = [  # `style` counts on this order
                go.Bar(y=[top] * day.waves, width=1, hoverinfo="skip", **UNSEEN),
                self._pickers(plan, work + breaks, top),
                truck_bars(plan, blocks, self.colours, named_above=named_above),
                break_bars(plan.workday, work, breaks, legend=number == 1),
            ]
            if plan.workday.outlook:
                bars.append(expected_bars(day, ordered, work - ordered, legend=number == 1))
            x, y = ("x", "y") if number == 1 else ("x2", "y2")
            place = {"xaxis": x, "yaxis": y, "unselected": {"marker": {"opacity": 1}}}
            traces += [each.to_plotly_json() | place for each in bars]
            layout[f"xaxis{x[1:]}"] = (
                X_AXIS | wave_axis(day, 8) | {"anchor": y, "automargin": False}
            )
            layout[f"yaxis{y[1:]}"] = Y_AXIS | {
                "title": {"text": "Minutes of picking", "font": {"size": 12}, "standoff": 8},
                "domain": DOMAINS[number - 1],
                "range": [0, top],
                "nticks": 5,
                "automargin": False,
                "anchor": x,
            }
        layout |= {
            "margin": {"l": 58, "r": 8, "t": 28, "b": 24, "autoexpand": False},  # drawn only once
            "annotations": self._titles(),
            "shapes": [self._crew_line(), *self._now()],
            "barmode": "overlay",
            "bargap": 0.12,
            "hovermode": "closest",
            "uniformtext": {"minsize": 10, "mode": "hide"},
        }
        layout["legend"] |= {"x": 1, "xanchor": "right", "itemclick": False}
        return go.Figure(traces, layout)

    @cached_property
    def _capacity(self) -> np.ndarray:
        """Per wave: the minutes that the crew can pick, so without any of its breaks."""
        workday, by_minute = self.after.workday, self.after.service.pickers[self._zones].sum(axis=0)
        return workday.strategy.present * workday.day.per_wave(by_minute)

    def _crew_line(self) -> dict[str, Any]:
        steps = (f"{w - 0.5},{y:.1f}L{w + 0.5},{y:.1f}" for w, y in enumerate(self._capacity))
        line = {"color": INK, "width": 2}
        place = {"xref": "x2", "yref": "y2"}
        return {"type": "path", "path": f"M{'L'.join(steps)}", "line": line, **place}

    def _now(self) -> list[dict[str, Any]]:
        day = self.after.workday.day
        if not day.edges[0] <= self.now < day.edges[-1]:
            return []
        x = round((self.now - day.edges[0]) // 60 / day.wave_minutes - 0.5, 3)
        label = {"text": " Now ", "textposition": "end", "textangle": 0, "yanchor": "top"}
        label |= {"xanchor": "left" if x < day.waves - 2 else "right"}
        mark = {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1}
        mark |= {"line": {"color": ALERT, "width": 2, "dash": "dot"}}
        return [
            mark | {"xref": "x", "yref": "y domain", "label": label | {"font": {"color": ALERT}}},
            mark | {"xref": "x2", "yref": "y2 domain"},
        ]

    def _pickers(self, plan: Plan, load: np.ndarray, top: float) -> go.Bar:
        """The room above each stack, which shows its pickers and can be clicked."""
        day, pickers = plan.workday.day, plan.wave_crews[self._zones].sum(axis=0)
        if plan is self.after:  # a number stands above the crew's line, and not on it
            is_near = self._capacity - load < NUMBER_HEIGHT * top
            load = np.where(
                is_near, np.maximum(load, self._capacity.clip(max=top / HEADROOM)), load
            )
        return go.Bar(
            y=top - load,
            base=load,
            text=[str(n or "") for n in pickers],
            textposition="inside",
            insidetextanchor="start",
            textangle=0,
            constraintext="none" if day.waves <= 32 else "both",
            textfont={"size": 12, "color": INK},
            hovertext=[f"{day.span(w)}: {count(n, 'picker')}" for w, n in enumerate(pickers)],
            hoverinfo="text",
            **UNSEEN,
        )

    def _titles(self) -> list[dict[str, Any]]:
        def pickers(plan: Plan) -> str:
            return count(plan.crew if self.zone is None else plan.zone_crews[self.zone], "picker")

        titles = (
            f"<b>Before: {pickers(self.before)}</b>, with {literal(self.baseline)}",
            f"<b>After: {pickers(self.after)}.</b> Click a bar for its checklist",
        )
        place = {"xref": "paper", "yref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom"}
        key = {"text": KEY, "x": 1, "xanchor": "right", "y": DOMAINS[1][1]}
        return [place | key | {"showarrow": False, "font": {"size": 12}}] + [
            {"text": title, "y": domain[1], "showarrow": False, "font": {"size": 14}, **place}
            for title, domain in zip(titles, DOMAINS, strict=True)
        ]

    def style(self, wave: int) -> str:
        """CSS that marks the open wave, and a truck's blocks while its row is pointed at.

        Plotly draws a trace's bars in the order of its data. style.css has the looks.
        """
        after, rules = self._blocks[1], []
        for truck in after.truck[after.wave == wave].tolist():
            bars = ", ".join(
                f".{subplot} .trace:nth-child(3) .point:nth-child({place + 1})"
                for subplot, blocks in zip(("xy", "x2y2"), self._blocks, strict=True)
                for place in np.flatnonzero(blocks.truck == truck)
            )
            rules.append(
                f".st-key-waves:has([data-truck='{truck}']:is(:hover, :focus)) :is({bars})"
            )
        band = f".st-key-waves .x2y2 .trace:first-child .point:nth-child({wave + 1})"
        return f"<style>{band} {{ --open: 1; }} {', '.join(rules)} {{ --found: 1; }}</style>"
