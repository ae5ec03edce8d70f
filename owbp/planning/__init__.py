"""When is what picked? Orders and settings to a workday, and that to a plan and its figures."""

from owbp.planning.balancing import balance, enough_effort, quick_bound, with_bound
from owbp.planning.crew_range import CrewRange
from owbp.planning.departures import find_departures
from owbp.planning.docks import (
    TooFewDocks,
    check_docks,
    dock_error,
    docked_trucks,
    docks_needed,
    docks_too_few,
    within_docks,
)
from owbp.planning.figures import Figures
from owbp.planning.first_crew import FirstCrew
from owbp.planning.floor_model import DAY_SPREAD, JOB_SPREAD, Floor, OpenWork, varying_pace
from owbp.planning.from_orders import as_exported_at, entered_by, prepare, work_on, workday_from
from owbp.planning.grouping import (
    as_a_known_day,
    regrouped,
    rows_in,
    split,
    whole_sets,
    with_expected,
)
from owbp.planning.lateness import (
    Lateness,
    LateTruck,
    deadlines,
    exports_report_picks,
    trucks_in_doubt,
)
from owbp.planning.lots import Lots, as_it_arrives
from owbp.planning.moving_breaks import placements, with_breaks
from owbp.planning.numbers import break_load, problem_of, roster_minutes, rules_of
from owbp.planning.open_orders import entered_before, open_orders_warning
from owbp.planning.opening_hours import with_opening_hours
from owbp.planning.origin import Origin, elsewhere_table
from owbp.planning.outlook import NO_HINTS, Hints, Outlook
from owbp.planning.pay import whole
from owbp.planning.pay_limits import least_pay, pay_in_reach
from owbp.planning.picking_ahead import plan_visits
from owbp.planning.plan import BASELINES, JSON_VERSION, Baseline, Plan
from owbp.planning.progress import Progress, State, work_in
from owbp.planning.reasons import ZoneReasons
from owbp.planning.risk import Risk, drawn_paces, risk_of
from owbp.planning.rostering import Crews, paid_minutes, roster, shifts_of, with_shifts
from owbp.planning.shares import equal_part, share_out
from owbp.planning.site_time import (
    current_date,
    has_weekly_timetable,
    on_date,
    other_weekday,
    site_moment,
    unix_time,
)
from owbp.planning.strategy import picks_ahead_under
from owbp.planning.stray_lines import Stray, strays
from owbp.planning.tables import (
    CELL,
    FREE,
    TOP_UP,
    WHOLE,
    OrderSet,
    SourceRow,
    Truck,
    set_name,
    table_of,
)
from owbp.planning.timetable import weeks_by_key
from owbp.planning.unheeded import unheeded_settings
from owbp.planning.unlisted_lines import Unlisted, unlisted
from owbp.planning.warnings import doubts_about_orders
from owbp.planning.waves import UNDATED, Day, ahead
from owbp.planning.workday import Timing, Workday

__all__ = [
    "BASELINES",
    "CELL",
    "DAY_SPREAD",
    "FREE",
    "JOB_SPREAD",
    "JSON_VERSION",
    "NO_HINTS",
    "TOP_UP",
    "UNDATED",
    "WHOLE",
    "Baseline",
    "CrewRange",
    "Crews",
    "Day",
    "Figures",
    "FirstCrew",
    "Floor",
    "Hints",
    "LateTruck",
    "Lateness",
    "Lots",
    "OpenWork",
    "OrderSet",
    "Origin",
    "Outlook",
    "Plan",
    "Progress",
    "Risk",
    "SourceRow",
    "State",
    "Stray",
    "Timing",
    "TooFewDocks",
    "Truck",
    "Unlisted",
    "Workday",
    "ZoneReasons",
    "ahead",
    "as_a_known_day",
    "as_exported_at",
    "as_it_arrives",
    "balance",
    "break_load",
    "check_docks",
    "current_date",
    "deadlines",
    "dock_error",
    "docked_trucks",
    "docks_needed",
    "docks_too_few",
    "doubts_about_orders",
    "drawn_paces",
    "elsewhere_table",
    "enough_effort",
    "entered_before",
    "entered_by",
    "equal_part",
    "exports_report_picks",
    "find_departures",
    "has_weekly_timetable",
    "least_pay",
    "on_date",
    "open_orders_warning",
    "other_weekday",
    "paid_minutes",
    "pay_in_reach",
    "picks_ahead_under",
    "placements",
    "plan_visits",
    "prepare",
    "problem_of",
    "quick_bound",
    "regrouped",
    "risk_of",
    "roster",
    "roster_minutes",
    "rows_in",
    "rules_of",
    "set_name",
    "share_out",
    "shifts_of",
    "site_moment",
    "split",
    "strays",
    "table_of",
    "trucks_in_doubt",
    "unheeded_settings",
    "unix_time",
    "unlisted",
    "varying_pace",
    "weeks_by_key",
    "whole",
    "whole_sets",
    "with_bound",
    "with_breaks",
    "with_expected",
    "with_opening_hours",
    "with_shifts",
    "within_docks",
    "work_in",
    "work_on",
    "workday_from",
]
