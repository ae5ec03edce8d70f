"""Which truck takes a row, on which day it is picked, from when until when, and for how long."""

from owbp.day.calendar import (
    Calendar,
    coming_date,
    current_date,
    site_clock,
    site_moment,
    unix_time,
)
from owbp.day.cutoffs import entries_after
from owbp.day.departures import find_departures
from owbp.day.first_crew import FirstCrew
from owbp.day.freshness import Freshness
from owbp.day.from_orders import as_exported_at, prepare, work_on, workday_from
from owbp.day.grouping import (
    as_a_known_day,
    as_order_sets,
    in_order_of_entry,
    in_pieces,
    is_in,
    part_sizes,
    regrouped,
    rows_in,
    split,
    whole_sets,
    with_expected,
)
from owbp.day.open_orders import entered_before, open_orders_warning
from owbp.day.opening_hours import proposed_hours_warning, with_opening_hours
from owbp.day.origin import Origin, elsewhere_table
from owbp.day.other_dates import on_date, other_weekday
from owbp.day.outlook import NO_HINTS, Hints, Outlook
from owbp.day.progress import LineState, Progress, shows_picks, work_in
from owbp.day.rostering import Crews, has_roster, paid_minutes, roster, shifts_of, with_shifts
from owbp.day.row_timetable import Placed, RowTimetable
from owbp.day.shares import share_out
from owbp.day.strategy import picks_ahead_under
from owbp.day.tables import (
    CELL,
    FACTS,
    FREE,
    TOP_UP,
    WHOLE,
    OrderSet,
    SourceRow,
    Truck,
    set_name,
    table_of,
)
from owbp.day.timetable import Leaving, Runs, Timetable, turning_days
from owbp.day.timings import continued, orders_overlap, timings_in
from owbp.day.trucks import NO_DOCK, dock_key, door_number, entered_by, loading_starts
from owbp.day.unlisted_lines import OtherDays, Unlisted, lines_on_other_days, unlisted
from owbp.day.waves import UNDATED, Day, ahead
from owbp.day.work import (
    PACE_TABLES,
    PER_LINE,
    WORK,
    Pace,
    Paces,
    added_up,
    known_work,
    with_orders,
)
from owbp.day.workday import Timing, Workday

__all__ = [
    "CELL",
    "FACTS",
    "FREE",
    "NO_DOCK",
    "NO_HINTS",
    "PACE_TABLES",
    "PER_LINE",
    "TOP_UP",
    "UNDATED",
    "WHOLE",
    "WORK",
    "Calendar",
    "Crews",
    "Day",
    "FirstCrew",
    "Freshness",
    "Hints",
    "Leaving",
    "LineState",
    "OrderSet",
    "Origin",
    "OtherDays",
    "Outlook",
    "Pace",
    "Paces",
    "Placed",
    "Progress",
    "RowTimetable",
    "Runs",
    "SourceRow",
    "Timetable",
    "Timing",
    "Truck",
    "Unlisted",
    "Workday",
    "added_up",
    "ahead",
    "as_a_known_day",
    "as_exported_at",
    "as_order_sets",
    "coming_date",
    "continued",
    "current_date",
    "dock_key",
    "door_number",
    "elsewhere_table",
    "entered_before",
    "entered_by",
    "entries_after",
    "find_departures",
    "has_roster",
    "in_order_of_entry",
    "in_pieces",
    "is_in",
    "known_work",
    "lines_on_other_days",
    "loading_starts",
    "on_date",
    "open_orders_warning",
    "orders_overlap",
    "other_weekday",
    "paid_minutes",
    "part_sizes",
    "picks_ahead_under",
    "prepare",
    "proposed_hours_warning",
    "regrouped",
    "roster",
    "rows_in",
    "set_name",
    "share_out",
    "shifts_of",
    "shows_picks",
    "site_clock",
    "site_moment",
    "split",
    "table_of",
    "timings_in",
    "turning_days",
    "unix_time",
    "unlisted",
    "whole_sets",
    "with_expected",
    "with_opening_hours",
    "with_orders",
    "with_shifts",
    "work_in",
    "work_on",
    "workday_from",
]
