"""Who is needed? Pickers per shift, the least help, proposed shifts, next week's crew."""

from owbp.staffing.design import ProposedShifts, ShiftDesign
from owbp.staffing.needs import Staffing
from owbp.staffing.next_week import DayCrew, NextWeek, UsualWeek, Wishes, staff_week, usual_week
from owbp.staffing.past_weeks import TriedDay, try_weeks, weeks_to_try
from owbp.staffing.short_handed import Help, least_help
from owbp.staffing.standing_crew import PreparedDay, crew_for_target, draws_for, for_any_crew
from owbp.staffing.turnout import turned_up
from owbp.staffing.typical_week import TypicalPlan, typical_plans
from owbp.staffing.worth import Roster, Worth, worth_of

__all__ = [
    "DayCrew",
    "Help",
    "NextWeek",
    "PreparedDay",
    "ProposedShifts",
    "Roster",
    "ShiftDesign",
    "Staffing",
    "TriedDay",
    "TypicalPlan",
    "UsualWeek",
    "Wishes",
    "Worth",
    "crew_for_target",
    "draws_for",
    "for_any_crew",
    "least_help",
    "staff_week",
    "try_weeks",
    "turned_up",
    "typical_plans",
    "usual_week",
    "weeks_to_try",
    "worth_of",
]
