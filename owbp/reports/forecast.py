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
                "Docks used by this plan": plan.dock_use.max(),
                "Range, everything at its deadline": plan.baseline().range,
                "Range, balanced": plan.range,
                "Peak, balanced": plan.peak,
                "Pickers at the peak": plan.crew,
            }
            for typical, plan in week.items()
        }
    )


def backtest_table(test: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Day": [f"{date:%a} {date.day} {date:%b %Y}" for date in test.date],
            "Lines forecast": test.forecast_lines,
            "Lines real": test.real_lines,
            "Peak forecast": test.forecast_peak,
            "Peak, typical plan": test.met_peak,
            "Peak, planned that day": test.replanned_peak,
            "Peak, at deadlines": test.deadline_peak,
        }
    )


def backtest_text(test: pd.DataFrame) -> list[str]:
    day_error = (test.forecast_lines - test.real_lines).abs().sum() / test.real_lines.sum()
    return [
        f"Over {count(len(test), 'day')} that the forecast had not seen, a day's lines were off by"
        f" {day_error:.0%} on average, and a single order set's by"
        f" {test.set_error.sum() / test.real_lines.sum():.0%}.",
        f"Following the typical plan, the peak would have been {test.met_peak.mean():,.0f}"
        " minutes on"
        f" average and {test.met_peak.max():,.0f} at worst, where"
        f" {test.forecast_peak.mean():,.0f} was"
        f" forecast. Planning each day from its own orders gives {test.replanned_peak.mean():,.0f};"
        f" everything at its deadline, {test.deadline_peak.mean():,.0f}.",
    ]
