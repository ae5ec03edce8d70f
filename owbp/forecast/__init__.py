"""What will come? The history, today's lines to come, the typical day and the measured pace."""

from owbp.forecast.coming_week import WeekVolume, next_monday, odd_days, week_volume
from owbp.forecast.expecting import of_this_site, unusual_size, with_history
from owbp.forecast.habits import Habits
from owbp.forecast.history import MOST_DAYS, History
from owbp.forecast.measured_pace import Doubt, Measured, MeasuredZone
from owbp.forecast.measuring import measured
from owbp.forecast.pace_fit import SURE, Timed, fitted
from owbp.forecast.past_day import PastDay, compact, day_of_export, joined
from owbp.forecast.reading import read_history
from owbp.forecast.to_come import expect
from owbp.forecast.typical import TypicalDay, days_of, typical_day, weekdays_of
from owbp.forecast.week import backtest

__all__ = [
    "MOST_DAYS",
    "SURE",
    "Doubt",
    "Habits",
    "History",
    "Measured",
    "MeasuredZone",
    "PastDay",
    "Timed",
    "TypicalDay",
    "WeekVolume",
    "backtest",
    "compact",
    "day_of_export",
    "days_of",
    "expect",
    "fitted",
    "joined",
    "measured",
    "next_monday",
    "odd_days",
    "of_this_site",
    "read_history",
    "typical_day",
    "unusual_size",
    "week_volume",
    "weekdays_of",
    "with_history",
]
