"""How is today going? Status, carrying work over, replanning and dock numbers."""

from owbp.shift.by_hand import moved, pins_of, released
from owbp.shift.dock_numbering import dock_numbers
from owbp.shift.previous_plan import PreviousPlan, PrintedPlan
from owbp.shift.replanning import Expecting, Replan, TooLate, first_plan, replan
from owbp.shift.status import Status
from owbp.shift.today import current_date, on_date, site_moment

__all__ = [
    "Expecting",
    "PreviousPlan",
    "PrintedPlan",
    "Replan",
    "Status",
    "TooLate",
    "current_date",
    "dock_numbers",
    "first_plan",
    "moved",
    "on_date",
    "pins_of",
    "released",
    "replan",
    "site_moment",
]
