"""What will come? The history and the typical day."""

from owbp.forecast.history import read_history
from owbp.forecast.typical import WEEKDAYS, TypicalDay, typical_day
from owbp.forecast.week import backtest, plan_week

__all__ = ["WEEKDAYS", "TypicalDay", "backtest", "plan_week", "read_history", "typical_day"]
