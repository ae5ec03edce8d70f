"""Advice as sentences, a table and JSON."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from owbp.advice import Advice, Change, Curve, Suggestion, settings_for
from owbp.clock import clock_of, seconds_of
from owbp.day import Workday
from owbp.planning import Plan
from owbp.words import count, duration

NOTHING = "No single change of a cut-off, a departure or the docks makes the day clearly more even."


def _last_run(change: Change, workdays: Sequence[Workday]) -> tuple[Workday, pd.Series]:
    """The last of the days that has the change's truck, and the truck."""
    day = next(day for day in reversed(workdays) if change.subject in day.truck_labels)
    return day, day.trucks.iloc[day.truck_labels.index(change.subject)]


def change_text(change: Change, workdays: Sequence[Workday]) -> str:
    kind, subject, amount = change
    if change.is_of_a_truck:
        workday, truck = _last_run(change, workdays)
        now = truck.release if kind == "cutoff" else truck.departure
        old, new = workday.day.clocks([now, now + 60 * amount])
        what = (
            f"cut-off {duration(-amount)} earlier"
            if kind == "cutoff"
            else f"leaves {duration(amount)} later"
        )
        return f"{subject}: {what}, {old} → {new}"
    if kind == "docks":
        return count(amount, "more dock")
    if kind == "split":
        return f"Split order sets above {duration(amount)}"
    if kind == "break":
        return f"Move the {subject} break to {clock_of(seconds_of(subject) + 60 * amount)}"
    return "Pick ahead of the cut-offs"


def change_dict(change: Change, workdays: Sequence[Workday]) -> dict[str, Any]:
    asked: dict[str, Any] = {"truck": None, "change": change.kind, "minutes": change.amount}
    if change.is_of_a_truck:
        workday, truck = _last_run(change, workdays)
        return asked | {"truck": truck["name"], "leaves": workday.day.clock(truck.departure)}
    if change.kind == "docks":  # a day with more trucks due has more than the site
        site = min((day.settings for day in workdays), key=lambda each: each.docks or 0)
        return asked | {"minutes": 0, **settings_for([change], site)}
    return asked | ({"start": change.subject} if change.kind == "break" else {})


def gains(base: Plan, plan: Plan) -> dict[str, float]:
    return {
        "Range": base.range - plan.range,
        "Peak": base.peak - plan.peak,
        "Pickers": base.crew - plan.crew,
    }


def base_text(base: Plan) -> str:
    return (
        f"As it is, the day takes {count(base.crew, 'picker')}, with each truck picked once its"
        f" orders are complete. The zones' busiest waves have {base.peak:,.0f} minutes of work"
        f" (peak), which is {base.range:,.0f} more than their quietest (range)."
    )


def advice_text(advice: Advice) -> str:
    base, suggestions, package, curves = advice

    def row(suggestion: Suggestion) -> str:
        changes = "; ".join(change_text(c, [base.workday]) for c in suggestion.changes)
        figures = (f"{gain:>7,.0f}" for gain in gains(base, suggestion.trials[0].after).values())
        return f"{' '.join(figures)}  {changes}"

    lines = [base_text(base), ""]
    if suggestions:
        lines += ["  Range    Peak Pickers  less, by this change", *map(row, suggestions)]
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
    base, suggestions, package, curves = advice

    def asked(change: Change) -> dict[str, Any]:
        return change_dict(change, [base.workday])

    def after(suggestion: Suggestion) -> dict[str, Any]:
        plan = suggestion.trials[0].after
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
        "suggestions": [asked(s.changes[0]) | after(s) for s in suggestions],
        "package": package and {"changes": list(map(asked, package.changes)), **after(package)},
        "curves": {name: _points(name, curve) for name, curve in curves.items()},
    }


def _points(name: str, curve: Curve) -> list[dict[str, float]]:
    return [
        {name: x, "range": p.range, "peak": p.peak, "pickers": p.crew} for x, p in curve.items()
    ]
