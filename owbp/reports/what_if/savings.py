"""The changes that save paid hours, as sentences, a table and JSON."""

from collections.abc import Sequence
from statistics import mean
from typing import Any

import numpy as np
import pandas as pd

from owbp.advice import Days, Request, Saving, trial_of
from owbp.clock import clock_of, seconds_of
from owbp.planning import Plan
from owbp.reports.what_if.effects import Period, basis_text
from owbp.runner import Runner
from owbp.words import count, duration, paid_hours

NOTHING = "No change was found that saves paid hours."


def request_text(request: Request) -> str:
    kind, subject, amount = request
    if kind == "cutoff":
        return f"{subject}: cut-off {duration(-amount)} earlier"
    if kind == "departure":
        return f"{subject}: leaves {duration(amount)} later"
    if kind == "docks":
        return count(amount, "more dock")
    if kind == "split":
        return f"Split order sets above {duration(amount)}"
    if kind == "break":
        return f"Move the {subject} break to {clock_of(seconds_of(subject) + 60 * amount)}"
    return "Pick ahead of the cut-offs"


def _weeks(days: Days, saving: Saving) -> list[float]:
    """The hours saved in each run of a week's working days."""
    return (
        np.convolve(-saving.effect.hours, np.ones(days.week or len(days)), "valid") + 0.0
    ).tolist()


def saving_text(days: Days, saving: Saving) -> str:
    period, weeks = Period(days), _weeks(days, saving)
    spread = f"A single week saves from {min(weeks):g} to {max(weeks):g} hours.".replace("-", "−")
    at_best = "That is at best: with each day's orders known, and any number of visits per truck."
    said = [
        f"It {period.does(saving.effect)}.",
        period.how_often(saving.effect),
        spread * (len(set(weeks)) > 1),
        at_best * (saving.request.kind == "pick_ahead"),
    ]
    return " ".join(filter(None, said))


def base_plans(days: Days) -> list[Plan]:
    return [day.plan for day in days.planned(Runner())]


def base_text(days: Days) -> str:
    hours = paid_hours(mean(plan.paid_hours for plan in base_plans(days)))
    return (
        f"As it is, a day takes {hours}. {basis_text(days)} Each saving is for that change alone."
    )


def savings_text(days: Days, savings: Sequence[Saving]) -> str:
    lines = [f"{request_text(each.request)}\n    {saving_text(days, each)}" for each in savings]
    return "\n".join([base_text(days), "", *(lines or [NOTHING])])


def savings_table(days: Days, savings: Sequence[Saving]) -> pd.DataFrame:
    period, rows = Period(days), []
    for saving in savings:
        hours, money, _ = saving.effect
        row = {
            "Change": request_text(saving.request),
            f"Hours saved {period.name}": -period.total(hours),
        }
        if days.has_costs:
            row[f"{days.settings.currency or 'Money'} saved {period.name}"] = -period.total(money)
        if days.week:
            weeks = _weeks(days, saving)
            row |= {"Hours in the worst week": min(weeks), "Hours in the best week": max(weeks)}
        rows.append(row | {"Days on which it helps": int((hours < 0).sum()), "Of days": len(days)})
    return pd.DataFrame(rows)


def savings_dict(days: Days, savings: Sequence[Saving]) -> dict[str, Any]:
    """What `owbp advise --goal crew --json` prints. Figures are means over the days."""
    planned, base = days.planned(Runner()), base_plans(days)

    def figures(plans: Sequence[Plan], suffix: str = "") -> dict[str, float]:
        values: dict[str, list[float]] = {
            "range": [plan.range for plan in plans],
            "peak": [plan.peak for plan in plans],
            "pickers": [plan.crew for plan in plans],
            "paid_hours": [plan.paid_hours for plan in plans],
        }
        return {name + suffix: mean(each) for name, each in values.items()}

    def suggestion(saving: Saving) -> dict[str, Any]:
        trials = [trial_of(days, day, saving.request) for day in planned]
        plans = [t.after if t.matters else plan for t, plan in zip(trials, base, strict=True)]
        bound = sum(plan.lower_bound for plan in base)
        return {
            **_asked(saving.request, days),
            **figures(plans, "_after"),
            "proved": bool(sum(plan.value for plan in plans) < bound - 1e-6),
            "hours_saved": (0.0 - saving.effect.hours).tolist(),
            "money_saved": (0.0 - saving.effect.money).tolist() if days.has_costs else None,
        }

    return {
        **figures(base),
        "days": [day.day.date and str(day.day.date) for day in days.workdays],
        "suggestions": list(map(suggestion, savings)),
        "package": None,
        "curves": {},
    }


def _asked(request: Request, days: Days) -> dict[str, Any]:
    asked: dict[str, Any] = {"truck": None, "change": request.kind, "minutes": request.amount}
    if request.kind == "docks":
        return asked | {"minutes": 0, "docks": request.what_if(days.settings).docks}
    if request.kind == "break":
        return asked | {"start": request.subject}
    for workday in reversed(days.workdays):
        if request.subject in workday.truck_labels:
            truck = workday.trucks.iloc[workday.truck_labels.index(request.subject)]
            return asked | {"truck": truck["name"], "leaves": workday.day.clock(truck.departure)}
    return asked
