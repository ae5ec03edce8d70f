"""Advice as sentences, a table and JSON."""

from typing import Any

import pandas as pd

from owbp.advice import Advice, Change, Curve, Ranking, Suggestion
from owbp.day import Workday
from owbp.planning import Plan
from owbp.words import count, duration

NOTHING = "No single change of a cut-off, a departure or the docks makes the day clearly more even."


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


def base_text(ranking: Ranking) -> str:
    base = ranking.base
    return (
        f"As it is, the day takes {count(base.crew, 'picker')}, with each truck picked once its"
        f" orders are complete. The zones' busiest waves have {base.peak:,.0f} minutes of work"
        f" (peak), which is {base.range:,.0f} more than their quietest (range)."
    )


def advice_text(advice: Advice) -> str:
    ranking, package, curves = advice

    def row(suggestion: Suggestion) -> str:
        changes = "; ".join(change_text(ranking.base.workday, c) for c in suggestion.changes)
        figures = (f"{gain:>7,.0f}" for gain in gains(ranking.base, suggestion.plan).values())
        return f"{' '.join(figures)}  {changes}"

    lines = [base_text(ranking), ""]
    if ranking.suggestions:
        lines += ["  Range    Peak Pickers  less, by this change", *map(row, ranking.suggestions)]
    else:
        lines.append(NOTHING)
    if package:
        lines += ["", "The best changes to ask for together:", row(package)]
    for name, curve in curves.items():
        if curve:
            table = pd.DataFrame(_points(name, curve))
            lines += ["", table.to_string(index=False, float_format="{:,.0f}".format)]
    return "\n".join(lines)


def advice_dict(advice: Advice) -> dict[str, Any]:
    """What `owbp advise --json` prints."""
    ranking, package, curves = advice
    base, workday = ranking.base, ranking.base.workday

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
        "suggestions": [asked(s.changes[0]) | after(s.plan) for s in ranking.suggestions],
        "package": package
        and {"changes": list(map(asked, package.changes)), **after(package.plan)},
        "curves": {name: _points(name, curve) for name, curve in curves.items()},
    }


def _points(name: str, curve: Curve) -> list[dict[str, float]]:
    return [
        {name: x, "range": p.range, "peak": p.peak, "pickers": p.crew} for x, p in curve.items()
    ]
