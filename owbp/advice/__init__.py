"""What should change? What-ifs judged on many days, their prices, and what is worth asking for."""

from owbp.advice.carrying_over import carried_over
from owbp.advice.comparison import Comparison, Means, compare
from owbp.advice.days import Days
from owbp.advice.effect import Effect
from owbp.advice.evenness.consulting import Advice, consult
from owbp.advice.evenness.curves import Curve
from owbp.advice.evenness.fair_search import best_of
from owbp.advice.evenness.ranking import Ranking, Suggestion
from owbp.advice.prices import Departure, Price, PriceList, departure_prices, price_list
from owbp.advice.requests import MOST_MINUTES, Change, Request
from owbp.advice.savings import Saving, find_savings, trial_of
from owbp.advice.scenario import Move, Scenario
from owbp.advice.short_crew import Late
from owbp.advice.timetable import UsualTruck
from owbp.advice.trial import Trial
from owbp.advice.what_if import Route, WhatIf

__all__ = [
    "MOST_MINUTES",
    "Advice",
    "Change",
    "Comparison",
    "Curve",
    "Days",
    "Departure",
    "Effect",
    "Late",
    "Means",
    "Move",
    "Price",
    "PriceList",
    "Ranking",
    "Request",
    "Route",
    "Saving",
    "Scenario",
    "Suggestion",
    "Trial",
    "UsualTruck",
    "WhatIf",
    "best_of",
    "carried_over",
    "compare",
    "consult",
    "departure_prices",
    "find_savings",
    "price_list",
    "trial_of",
]
