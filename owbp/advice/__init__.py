"""What can be promised, and what should change? What-ifs on many days, offers and advice."""

from owbp.advice.accepting import Period, accepted, for_the_timetable
from owbp.advice.changes import (
    MOST_MINUTES,
    Change,
    Ladder,
    knows_entries,
    more_docks,
    picking_ahead,
    round_size,
    settings_for,
    shorter_waves,
    splitting,
)
from owbp.advice.consulting import Advice, consult
from owbp.advice.curves import Curve
from owbp.advice.days import JudgedDays
from owbp.advice.doubts import Doubts, OtherWay, doubts_about
from owbp.advice.effect import Effect
from owbp.advice.ideal_crew import Comparison, IdealCrew, Means
from owbp.advice.luck import THOROUGH, best_of, fair_trial
from owbp.advice.offer import Offer, OfferWishes, make_offer
from owbp.advice.ranking import Adviser, Suggestion, mildest
from owbp.advice.real_plans import Hit, hardest_hit
from owbp.advice.room import Departure, Room, departures, leaving_at, rooms, with_cutoffs
from owbp.advice.scenario import Move, Scenario
from owbp.advice.site_crew import Rota, SiteCrew
from owbp.advice.timetable import UsualTruck
from owbp.advice.trades import Trade, Trades, trades_of
from owbp.advice.verdict import Answer, OtherCrew, Verdict
from owbp.advice.what_if import NewTimes, Route, WhatIf

__all__ = [
    "MOST_MINUTES",
    "THOROUGH",
    "Advice",
    "Adviser",
    "Answer",
    "Change",
    "Comparison",
    "Curve",
    "Departure",
    "Doubts",
    "Effect",
    "Hit",
    "IdealCrew",
    "JudgedDays",
    "Ladder",
    "Means",
    "Move",
    "NewTimes",
    "Offer",
    "OfferWishes",
    "OtherCrew",
    "OtherWay",
    "Period",
    "Room",
    "Rota",
    "Route",
    "Scenario",
    "SiteCrew",
    "Suggestion",
    "Trade",
    "Trades",
    "UsualTruck",
    "Verdict",
    "WhatIf",
    "accepted",
    "best_of",
    "consult",
    "departures",
    "doubts_about",
    "fair_trial",
    "for_the_timetable",
    "hardest_hit",
    "knows_entries",
    "leaving_at",
    "make_offer",
    "mildest",
    "more_docks",
    "picking_ahead",
    "rooms",
    "round_size",
    "settings_for",
    "shorter_waves",
    "splitting",
    "trades_of",
    "with_cutoffs",
]
