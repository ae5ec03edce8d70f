"""Advice as sentences, a table, JSON and curves."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from owbp.planning.advice import Advice, Change, Suggestion
from owbp.planning.counsel import Counsel
from owbp.planning.curves import Curve
from owbp.planning.plan import Plan
from owbp.planning.workday import Workday
from owbp.reports.charts import styled
from owbp.reports.colours import ACCENT, ALERT
from owbp.words import count, duration

NOTHING = "No single cut-off, departure or dock change gives a gain that stands out from chance."


def change_text(workday: Workday, change: Change) -> str:
    if change.truck is None:
        return (
            f"{count(change.amount, 'more dock')}"
            f" ({(workday.settings.docks or 0) + change.amount} in all)"
        )
    cutoff = change.kind == "cutoff"
    now = workday.trucks.at[change.truck, "release" if cutoff else "departure"]
    old, new = workday.day.clocks([now, now + 60 * change.amount])
    what = (
        f"cut-off {duration(-change.amount)} earlier"
        if cutoff
        else f"leaves {duration(change.amount)} later"
    )
    return f"{workday.truck_labels[change.truck]}: {what}, {old} → {new}"


def gains(base: Plan, plan: Plan) -> dict[str, float]:
    return {
        "Range": base.range - plan.range,
        "Peak": base.peak - plan.peak,
        "Pickers": base.crew - plan.crew,
    }


def base_text(advice: Advice) -> str:
    base = advice.base
    return (
        f"Gains are against the current plan, given the same extra search: range {base.range:,.0f}"
        f" minutes, peak {base.peak:,.0f} minutes, {count(base.crew, 'picker')} at the peak."
        f" {count(advice.considered, 'change')} considered, {advice.solved:,} tried."
    )


def advice_text(counsel: Counsel) -> str:
    advice, package, curves = counsel

    def row(suggestion: Suggestion) -> str:
        changes = "; ".join(change_text(advice.base.workday, c) for c in suggestion.changes)
        figures = (f"{gain:>7,.0f}" for gain in gains(advice.base, suggestion.plan).values())
        return f"{' '.join(figures)}  {changes}"

    lines = [base_text(advice), ""]
    lines += (
        ["  Range    Peak Pickers  less, by this change", *map(row, advice.suggestions)]
        if advice.suggestions
        else [NOTHING]
    )
    lines += ["", "The best package:", row(package)] if package else []
    for name, curve in curves.items():
        table = pd.DataFrame(_points(name, curve))
        lines += ["", table.to_string(index=False, float_format="{:,.0f}".format)] * bool(curve)
    return "\n".join(lines)


def advice_dict(counsel: Counsel) -> dict[str, Any]:
    """What `owbp advise --json` prints."""
    advice, package, curves = counsel
    base, workday = advice.base, advice.base.workday

    def asked(change: Change) -> dict[str, Any]:
        if change.truck is None:
            docks = (workday.settings.docks or 0) + change.amount
            return {"truck": None, "change": "docks", "minutes": 0, "docks": docks}
        truck = workday.trucks.iloc[change.truck]
        leaves = workday.day.clock(truck.departure)
        return {
            "truck": truck["name"],
            "leaves": leaves,
            "change": change.kind,
            "minutes": change.amount,
        }

    def after(plan: Plan) -> dict[str, Any]:
        proved = bool(plan.value < base.lower_bound - 1e-6)
        return {
            "range_after": plan.range,
            "peak_after": plan.peak,
            "pickers_after": plan.crew,
            "proved": proved,
        }

    return {
        "range": base.range,
        "peak": base.peak,
        "pickers": base.crew,
        "suggestions": [asked(s.changes[0]) | after(s.plan) for s in advice.suggestions],
        "package": package
        and {"changes": list(map(asked, package.changes)), **after(package.plan)},
        "curves": {name: _points(name, curve) for name, curve in curves.items()},
    }


def _points(name: str, curve: Curve) -> list[dict[str, float]]:
    return [
        {name: x, "range": p.range, "peak": p.peak, "pickers": p.crew} for x, p in curve.items()
    ]


def curve_chart(curve: Curve, now: int, title: str, labels: Mapping[int, str]) -> go.Figure:
    goal = curve[now].goal
    figure = go.Figure()
    figure.add_scatter(
        x=list(curve),
        y=[plan.value for plan in curve.values()],
        mode="lines+markers+text",
        text=["now" * (x == now) for x in curve],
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
