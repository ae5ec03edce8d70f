"""What should change? Scenarios, their comparison, and whom to call."""

from owbp.advice.comparison import (
    Comparison,
    best_of,
    carried_over,
    changed_day,
    compare,
    waves_for,
)
from owbp.advice.curves import Curve
from owbp.advice.ranking import MOST_MINUTES, Change, Ranking, Suggestion, scenario_of
from owbp.advice.requests import Request
from owbp.advice.savings import Saving, Savings, days_to_try, find_savings
from owbp.advice.scenario import Move, Scenario, late_lines
from owbp.advice.whom_to_call import Advice, consult

__all__ = [
    "MOST_MINUTES",
    "Advice",
    "Change",
    "Comparison",
    "Curve",
    "Move",
    "Ranking",
    "Request",
    "Saving",
    "Savings",
    "Scenario",
    "Suggestion",
    "best_of",
    "carried_over",
    "changed_day",
    "compare",
    "consult",
    "days_to_try",
    "find_savings",
    "late_lines",
    "scenario_of",
    "waves_for",
]
