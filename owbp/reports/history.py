"""The site's earlier days as a table."""

import pandas as pd

from owbp.clock import clock_of
from owbp.forecast import History, PastDay


def history_text(history: History) -> str:
    first, last = (
        f"{day.date.day} {day.date:%B %Y}" for day in (history.days[0], history.days[-1])
    )
    days = f"{len(history.days):,} days from {first} to {last}" if first != last else first
    return f"{days}; {len(history.counted)} in use."


def _remark(day: PastDay, history: History) -> str:
    if day.date in history.partial:
        if day.seen_from >= 0 and not day.live and day.seen_until > day.entries.departure.max():
            return "Part of a day: the export begins too late"
        return f"Part of a day: orders until {clock_of(day.seen_until)}"
    return "" if day.has_entry_times else "No entry times: for the typical day only"


def days_table(history: History) -> pd.DataFrame:
    """The latest day first."""
    days, counted = history.days[::-1], set(history.counted)
    return pd.DataFrame(
        {
            "Use": [day in counted for day in days],
            "Day": [f"{day.date:%a} {day.date.day} {day.date:%b %Y}" for day in days],
            "Trucks": [day.entries.truck.nunique() for day in days],
            "Lines": [day.lines for day in days],
            "Remark": [_remark(day, history) for day in days],
            "From": [day.source for day in days],
        }
    )
