"""What will come? The history, the lines still to come today, and the typical day."""

from owbp.forecast.expecting import of_this_site, unusual_size, with_history
from owbp.forecast.habits import Habits
from owbp.forecast.history import MOST_DAYS, History
from owbp.forecast.past_day import PastDay, compact, day_of_export, joined
from owbp.forecast.reading import read_history
from owbp.forecast.to_come import expect
from owbp.forecast.typical import TypicalDay, typical_day
from owbp.forecast.week import backtest, plan_week

__all__ = [
    "MOST_DAYS",
    "Habits",
    "History",
    "PastDay",
    "TypicalDay",
    "backtest",
    "compact",
    "day_of_export",
    "expect",
    "joined",
    "of_this_site",
    "plan_week",
    "read_history",
    "typical_day",
    "unusual_size",
    "with_history",
]
