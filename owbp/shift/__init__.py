"""How is today going? Status, carrying work over, replanning and dock numbers."""

from owbp.shift.by_hand import moved, pins_of, released
from owbp.shift.course import Course
from owbp.shift.dock_numbering import dock_numbers
from owbp.shift.news import News, as_exported, news_in
from owbp.shift.pace import Pace, paces, timed
from owbp.shift.previous_plan import PreviousPlan, PrintedPlan
from owbp.shift.proposal import Replan
from owbp.shift.replanning import Expecting, TooLate, first_plan, replan
from owbp.shift.status import Mark, Status, still_open
from owbp.shift.today import current_date, on_date, site_moment, unix_time

__all__ = [
    "Course",
    "Expecting",
    "Mark",
    "News",
    "Pace",
    "PreviousPlan",
    "PrintedPlan",
    "Replan",
    "Status",
    "TooLate",
    "as_exported",
    "current_date",
    "dock_numbers",
    "first_plan",
    "moved",
    "news_in",
    "on_date",
    "paces",
    "pins_of",
    "released",
    "replan",
    "site_moment",
    "still_open",
    "timed",
    "unix_time",
]
