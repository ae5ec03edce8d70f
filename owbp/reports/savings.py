"""Advice in hours and money, as sentences, a table and JSON."""

from statistics import mean
from typing import Any

import pandas as pd

from owbp.advice import Request, Saving, Savings
from owbp.clock import clock_of, seconds_of
from owbp.planning import Plan
from owbp.words import count, duration, money, paid_hours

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
    return "Pick ahead of the cut-offs (at best: this assumes that you know what is still to come)"


def _period(savings: Savings) -> tuple[str, int]:
    """What savings are given per, and its number of days."""
    return ("a week", savings.days_a_week) if len(savings.base) > 1 else ("on this day", 1)


def base_text(savings: Savings) -> str:
    days, hours = len(savings.base), paid_hours(mean(plan.paid_hours for plan in savings.base))
    basis = (
        f"The {days} days tried take {hours} on average" if days > 1 else f"This day takes {hours}"
    )
    picked = "as it comes in" if savings.picks_ahead else "once its orders are complete"
    return (
        f"{basis}, planned for the fewest pickers, with each truck picked {picked}."
        " Each saving is for that change alone."
    )


def is_slight(savings: Savings) -> bool:
    """Whether even the best change saves under 1% of the hours."""
    total = sum(plan.paid_hours for plan in savings.base)
    return bool(savings.found) and savings.hours(savings.found[0]).sum() < 0.01 * total


def saving_text(savings: Savings, saving: Saving) -> str:
    (period, days), hours, cash = _period(savings), savings.hours(saving), savings.money(saving)
    currency = savings.base[0].workday.settings.currency
    worth = "" if cash is None else f" (worth {money(days * cash.mean(), currency)})"
    text = f"{paid_hours(days * hours.mean())} fewer {period}{worth}"
    if len(hours) == 1:
        return f"{text}."
    weeks = savings.weeks(hours)
    spread = f"; from {min(weeks):g} to {max(weeks):g} in single weeks" if len(weeks) > 1 else ""
    worse = f" and costs hours on {(hours < 0).sum()}" if (hours < 0).any() else ""
    return (
        f"{text}{spread.replace('-', '−')}. It helps on {(hours > 0).sum()} of {len(hours)}"
        f" days{worse}."
    )


def savings_text(savings: Savings) -> str:
    lines = (f"{request_text(s.request)}\n    {saving_text(savings, s)}" for s in savings.found)
    return "\n".join([base_text(savings), "", *(list(lines) or [NOTHING])])


def savings_table(savings: Savings) -> pd.DataFrame:
    (period, days), rows = _period(savings), []
    currency = savings.base[0].workday.settings.currency or "Money"
    for saving in savings.found:
        hours, cash = savings.hours(saving), savings.money(saving)
        row = {"Change": request_text(saving.request), f"Hours saved {period}": days * hours.mean()}
        if cash is not None:
            row[f"{currency} saved {period}"] = days * cash.mean()
        if len(hours) > 1:
            row |= {
                "Hours in the worst week": min(savings.weeks(hours)),
                "Hours in the best week": max(savings.weeks(hours)),
            }
        rows.append(row | {"Days on which it helps": int((hours > 0).sum()), "Of days": len(hours)})
    return pd.DataFrame(rows)


def savings_dict(savings: Savings) -> dict[str, Any]:
    """What `owbp advise --goal crew --json` prints. Figures are means over the days."""

    def figures(plans: tuple[Plan, ...], suffix: str = "") -> dict[str, float]:
        values: dict[str, list[float]] = {
            "range": [plan.range for plan in plans],
            "peak": [plan.peak for plan in plans],
            "pickers": [plan.crew for plan in plans],
            "paid_hours": [plan.paid_hours for plan in plans],
        }
        return {name + suffix: mean(each) for name, each in values.items()}

    def suggestion(saving: Saving) -> dict[str, Any]:
        hours, cash = savings.hours(saving), savings.money(saving)
        bound = sum(plan.lower_bound for plan in savings.base)
        return {
            **_asked(saving.request, savings),
            **figures(saving.plans, "_after"),
            "proved": bool(sum(plan.value for plan in saving.plans) < bound - 1e-6),
            "hours_saved": hours.tolist(),
            "money_saved": None if cash is None else cash.tolist(),
        }

    return {
        **figures(savings.base),
        "days": [plan.workday.day.date and str(plan.workday.day.date) for plan in savings.base],
        "suggestions": list(map(suggestion, savings.found)),
        "package": None,
        "curves": {},
    }


def _asked(request: Request, savings: Savings) -> dict[str, Any]:
    asked: dict[str, Any] = {"truck": None, "change": request.kind, "minutes": request.amount}
    if request.kind == "docks":
        return asked | {"minutes": 0, "docks": request.scenario(savings.base[-1].workday).docks}
    if request.kind == "break":
        return asked | {"start": request.subject}
    for workday in (plan.workday for plan in reversed(savings.base)):
        if request.subject in workday.truck_labels:
            truck = workday.trucks.iloc[workday.truck_labels.index(request.subject)]
            return asked | {"truck": truck["name"], "leaves": workday.day.clock(truck.departure)}
    return asked
