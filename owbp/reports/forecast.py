"""The typical week and its test on real days, as sentences and tables."""

import pandas as pd

from owbp.clock import WEEKDAYS
from owbp.forecast import TypicalDay
from owbp.reports.counters import truck_count
from owbp.staffing import NextWeek
from owbp.words import count


def typical_text(typical: TypicalDay) -> str:
    trucks = len(typical.sets.drop_duplicates(["truck", "departure"]))
    return (
        f"The mean of {count(typical.days, WEEKDAYS[typical.weekday])}{_change(typical.factor)}:"
        f" {count(trucks, 'truck')}, {count(typical.lines, 'line')}"
    )


def _change(factor: float) -> str:
    if factor == 1:
        return ""
    return f", with {abs(factor - 1):.0%} {'more' if factor > 1 else 'fewer'} lines for next week"


def week_text(week: NextWeek) -> str:
    text = f"Each is the mean of its days{_change(week.volume.likely)}."
    if week.picks_ahead:
        return (
            f"{text} The pickers are next week's likely crew, who pick ahead. A typical day has no"
            " times of entry, so its own plan waits for the cut-offs and may take more."
        )
    return f"{text} It is planned for the fewest paid hours, which gives next week's likely crew."


def week_table(week: NextWeek) -> pd.DataFrame:
    """A row per figure, a column per weekday."""
    return pd.DataFrame(
        {
            WEEKDAYS[day.date.weekday()]: {
                "Days in the history": day.typical.days,
                "Trucks": truck_count(day.plan.workday),
                "Lines": day.typical.lines,
                "Docks used": day.plan.dock_use.max(),
                "Pickers": day.likely.heads.sum(),
                "Paid hours": day.paid_hours(day.likely),
                "Busiest waves (minutes of work)": day.plan.peak,
                "Busiest minus quietest waves (minutes)": day.plan.range,
                "The same, with everything at its deadline": day.plan.baseline().range,
            }
            for day in week.usual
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
