"""The typical week and its test on real days, as sentences and tables."""

from collections.abc import Mapping

import pandas as pd

from owbp.clock import WEEKDAYS
from owbp.forecast import TypicalDay
from owbp.planning import Plan
from owbp.words import count


def typical_text(typical: TypicalDay) -> str:
    trucks = len(typical.sets.drop_duplicates(["truck", "departure"]))
    return (
        f"The mean of {count(typical.days, WEEKDAYS[typical.weekday])}:"
        f" {count(trucks, 'truck')}, {count(typical.sets.lines.sum(), 'line')}"
    )


def week_table(week: Mapping[TypicalDay, Plan]) -> pd.DataFrame:
    """A row per figure, a column per weekday."""
    return pd.DataFrame(
        {
            WEEKDAYS[typical.weekday]: {
                "Days in the history": typical.days,
                "Trucks": len(plan.workday.trucks),
                "Lines": typical.sets.lines.sum(),
                "Docks used": plan.dock_use.max(),
                "Pickers at the peak": plan.crew,
                "Busiest waves (minutes of work)": plan.peak,
                "Busiest minus quietest waves (minutes)": plan.range,
                "The same, with everything at its deadline": plan.baseline().range,
            }
            for typical, plan in week.items()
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
