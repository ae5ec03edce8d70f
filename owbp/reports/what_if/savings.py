"""The changes that save an ideal crew paid hours, as sentences, a table and JSON."""

from collections.abc import Sequence
from statistics import mean
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from owbp.advice import JudgedDays, Suggestion
from owbp.planning import Plan
from owbp.reports.advice import change_dict, change_text
from owbp.reports.what_if.ideal_crew import MEANING
from owbp.reports.what_if.period import PayPeriod, basis_text, picking_text
from owbp.words import paid_hours

NOTHING = "No change was found that saves paid hours."


class Savings(NamedTuple):
    days: JudgedDays
    plans: Sequence[Plan]  # of the days as they are
    suggestions: Sequence[Suggestion]  # of one change each

    def title(self, saving: Suggestion) -> str:
        return change_text(saving.changes[0], self.days.workdays)


def _weeks(days: JudgedDays, saving: Suggestion) -> list[float]:
    """The hours saved in each run of a week's working days."""
    length = round(days.weights.sum()) if days.make_a_week else len(days)
    return (np.convolve(-saving.effect.hours, np.ones(length), "valid") + 0.0).tolist()


def saving_text(days: JudgedDays, saving: Suggestion) -> str:
    period, weeks = PayPeriod(days), _weeks(days, saving)
    spread = f"A single week saves from {min(weeks):g} to {max(weeks):g} hours.".replace("-", "−")
    at_best = "That is at best: with each day's orders known, and any number of visits per truck."
    said = [
        f"It {period.does(saving.effect)}.",
        period.how_often(saving.effect),
        spread * (len(set(weeks)) > 1),
        at_best * (saving.changes[0].kind == "pick_ahead"),
    ]
    return " ".join(filter(None, said))


def base_text(savings: Savings) -> str:
    days, hours = savings.days, paid_hours(mean(plan.paid_hours for plan in savings.plans))
    return (
        f"As it is, a day takes {hours}. {basis_text(days)} {MEANING}"
        f" {picking_text(days.picks_ahead)} Each saving is for that change alone."
    )


def savings_text(savings: Savings) -> str:
    lines = [f"{savings.title(s)}\n    {saving_text(savings.days, s)}" for s in savings.suggestions]
    return "\n".join([base_text(savings), "", *(lines or [NOTHING])])


def savings_table(savings: Savings) -> pd.DataFrame:
    days, period, rows = savings.days, PayPeriod(savings.days), []
    for saving in savings.suggestions:
        hours, money, _ = saving.effect
        row = {
            "Change": savings.title(saving),
            f"Hours saved {period.name}": -period.total(hours),
        }
        if days.has_costs:
            row[f"{days.settings.currency or 'Money'} saved {period.name}"] = -period.total(money)
        if days.make_a_week:
            weeks = _weeks(days, saving)
            row |= {"Hours in the worst week": min(weeks), "Hours in the best week": max(weeks)}
        rows.append(row | {"Days on which it helps": int((hours < 0).sum()), "Of days": len(days)})
    return pd.DataFrame(rows)


def savings_dict(savings: Savings) -> dict[str, Any]:
    """What `owbp advise --goal crew --json` prints. Figures are means over the days."""
    days, base, suggestions = savings

    def figures(plans: Sequence[Plan], suffix: str = "") -> dict[str, float]:
        values: dict[str, list[float]] = {
            "range": [plan.range for plan in plans],
            "peak": [plan.peak for plan in plans],
            "pickers": [plan.crew for plan in plans],
            "paid_hours": [plan.paid_hours for plan in plans],
        }
        return {name + suffix: mean(each) for name, each in values.items()}

    def suggestion(saving: Suggestion) -> dict[str, Any]:
        plans = [
            t.after if t.matters else plan for t, plan in zip(saving.trials, base, strict=True)
        ]
        bound = sum(plan.lower_bound for plan in base)
        return {
            **change_dict(saving.changes[0], days.workdays),
            **figures(plans, "_after"),
            "proved": bool(sum(plan.value for plan in plans) < bound - 1e-6),
            "hours_saved": (0.0 - saving.effect.hours).tolist(),
            "money_saved": (0.0 - saving.effect.money).tolist() if days.has_costs else None,
        }

    return {
        **figures(base),
        "days": [day.day.date and str(day.day.date) for day in days.workdays],
        "suggestions": list(map(suggestion, suggestions)),
        "package": None,
        "curves": {},
    }
