"""The typical week and its test on real days, as sentences and tables."""

from collections.abc import Sequence

import pandas as pd

from owbp.clock import WEEKDAYS
from owbp.forecast import TypicalDay
from owbp.reports.counters import truck_count
from owbp.staffing import NextWeek, TypicalPlan
from owbp.words import count


def typical_text(typical: TypicalDay) -> str:
    return (
        f"The mean of {count(typical.days, WEEKDAYS[typical.weekday])}{_change(typical.factor)}:"
        f" {count(typical.trucks, 'truck')}, {count(typical.lines, 'line')}"
    )


def _change(factor: float) -> str:
    if factor == 1:
        return ""
    return f", with {abs(factor - 1):.0%} {'more' if factor > 1 else 'fewer'} lines for next week"


def week_text(week: NextWeek) -> str:
    return (
        f"Each is the mean of its days{_change(week.weekdays[0].typical.factor)}, planned for next"
        " week's crew. That allows for busier days, so a typical one has fewer late trucks."
    )


def week_table(plans: Sequence[TypicalPlan]) -> pd.DataFrame:
    """A row per figure, a column per weekday."""
    return pd.DataFrame(
        {
            WEEKDAYS[typical.weekday]: {
                "Days in the history": typical.days,
                "Trucks": truck_count(plan.workday),
                "Lines": typical.lines,
                "Docks used": plan.dock_use.max(),
                "Pickers, on all shifts": plan.pay.staff.heads.sum(),
                "Paid hours": plan.paid_hours,
            }
            for typical, plan in plans
        }
    )


def backtest_table(test: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Day": [f"{date:%a} {date.day} {date:%b %Y}" for date in test.date],
            "Lines forecast": test.forecast_lines,
            "Lines ordered": test.real_lines,
            "Peak forecast": test.forecast_peak,
            "Peak with the typical plan": test.met_peak,
            "Peak if planned that day": test.replanned_peak,
            "Peak at the deadlines": test.deadline_peak,
        }
    )


def backtest_text(test: pd.DataFrame) -> list[str]:
    day_error = (test.forecast_lines - test.real_lines).abs().sum() / test.real_lines.sum()
    return [
        f"Over {count(len(test), 'day')} that the forecast had not seen, a day's lines were off by"
        f" {day_error:.0%} on average, and one truck's lines in one zone by"
        f" {test.set_error.sum() / test.real_lines.sum():.0%}.",
        "Had you followed the typical day's plan, the zones' busiest waves (the peak) would have"
        f" had {test.met_peak.mean():,.0f} minutes of work on average and"
        f" {test.met_peak.max():,.0f} at worst, where {test.forecast_peak.mean():,.0f} was"
        f" forecast. Planning each day from its own orders gives {test.replanned_peak.mean():,.0f},"
        f" and picking everything at its deadline {test.deadline_peak.mean():,.0f}.",
    ]
