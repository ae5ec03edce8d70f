"""Who is needed? Pickers per shift, the least help, proposed shifts, next week's crew."""

from owbp.staffing.design import ProposedShifts, ShiftDesign
from owbp.staffing.needs import Staffing
from owbp.staffing.next_week import Crew, DayCrew, NextWeek, staff_week
from owbp.staffing.past_weeks import TriedDay, try_weeks, weeks_to_try
from owbp.staffing.short_handed import Help, least_help
from owbp.staffing.trial_days import UNFORESEEN
from owbp.staffing.turnout import turned_up

__all__ = [
    "UNFORESEEN",
    "Crew",
    "DayCrew",
    "Help",
    "NextWeek",
    "ProposedShifts",
    "ShiftDesign",
    "Staffing",
    "TriedDay",
    "least_help",
    "staff_week",
    "try_weeks",
    "turned_up",
    "weeks_to_try",
]
