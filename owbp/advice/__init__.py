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
    "Scenario",
    "Suggestion",
    "best_of",
    "carried_over",
    "changed_day",
    "compare",
    "consult",
    "late_lines",
    "scenario_of",
    "waves_for",
]
