"""A what-if for the ideal crew, which is cut to each day's needs: its hours in words and tables."""

import pandas as pd

from owbp.advice import Comparison
from owbp.clock import date_text
from owbp.day import Workday
from owbp.reports.what_if.names import parts_of
from owbp.reports.what_if.period import PayPeriod
from owbp.words import listing, paid_hours

NOW, CHANGED = "As it is", "With the change"
MEANING = (
    "Each day gets the fewest pickers that it can do with at a steady pace, so an hour is only"
    " saved if the crew is cut to match."
)


def hours_text(comparison: Comparison) -> str:
    """Nothing if nothing is changed."""
    period, effect = PayPeriod(comparison.days), comparison.effect
    if not (parts := parts_of(comparison.days, comparison.what_if)):
        return ""
    is_plural = len(parts) > 1 or len(comparison.days.moved_by(comparison.what_if)) > 1
    does = "together " * (len(parts) > 1) + period.does(effect, plural=is_plural)
    said = [
        f"For an ideal crew that changes daily, {listing(parts)} {does}.",
        period.how_often(effect),
    ]
    if effect.leaves_the_shifts:
        hours = paid_hours(period.total(effect.outside_hours.clip(0)))
        said.append(
            f"It takes {hours} {period.name} outside every shift, which are counted as if pickers"
            " could be called in for one wave."
        )
    return " ".join(filter(None, said))


def figures_table(comparison: Comparison) -> pd.DataFrame:
    """A row per figure."""
    days, period = comparison.days, PayPeriod(comparison.days)
    per, effect = f" {period.name}" * (len(days) > 1), comparison.effect
    plans = [trial.before for trial in comparison.trials]
    rows = {}
    if not per:
        (trial,) = comparison.trials
        more = (trial.after.crew - trial.before.crew) * trial.matters
        rows["Pickers at the peak"] = float(trial.before.crew), float(more)
    hours = period.total([plan.paid_hours for plan in plans]), period.total(effect.hours)
    rows[f"Paid hours{per}"] = round(hours[0], 2), round(hours[1], 2)
    if days.has_costs:
        cost = period.total([plan.pay.cost or 0.0 for plan in plans])
        rows[f"{days.settings.currency or 'Cost'}{per}"] = (
            round(cost),
            round(period.total(effect.money)),
        )
    table = [(name, was, was + more, more) for name, (was, more) in rows.items()]
    return pd.DataFrame(table, columns=["", NOW, CHANGED, "Difference"])


def days_table(comparison: Comparison) -> pd.DataFrame:
    hours = [trial.before.paid_hours for trial in comparison.trials]
    table = {
        "Day": list(map(day_name, comparison.days.workdays)),
        "Lines": [round(day.ordered_lines) for day in comparison.days.workdays],
        "Paid hours as it is": hours,
        CHANGED: comparison.effect.hours + hours,
        "Difference": comparison.effect.hours,
    }
    return pd.DataFrame(table)


def day_name(workday: Workday) -> str:
    return date_text(workday.day.date) if workday.day.date else "This day"
