"""When is what picked? Orders and settings to a workday, and that to a plan and its reasons."""

from owbp.planning.balancing import balance, cheapest_plan, quick_bound, with_bound
from owbp.planning.crew_range import CrewRange
from owbp.planning.departures import find_departures
from owbp.planning.docks import TooFewDocks, shared_docks
from owbp.planning.from_orders import entered_by, prepare, workday_from
from owbp.planning.lots import CELL, Lots, as_it_arrives
from owbp.planning.open_day import (
    entered_before,
    open_orders_warning,
    within_docks,
    without_picked,
    without_trucks,
)
from owbp.planning.opening_hours import with_opening_hours
from owbp.planning.origin import Origin
from owbp.planning.outlook import NO_HINTS, Hints, Outlook
from owbp.planning.pay import whole
from owbp.planning.picking_ahead import plan_visits
from owbp.planning.plan import BASELINES, JSON_VERSION, Baseline, Plan, set_name
from owbp.planning.progress import Progress
from owbp.planning.reasons import ZoneReasons
from owbp.planning.rostering import Crews, paid_minutes, roster, shifts_of, with_shifts
from owbp.planning.shares import equal_part, share_out
from owbp.planning.stray_lines import Stray, strays
from owbp.planning.tables import (
    FREE,
    NEW,
    NO_DOCK,
    TOP_UP,
    WHOLE,
    OrderSet,
    SourceRow,
    Truck,
    table_of,
)
from owbp.planning.waves import UNDATED, Day, ahead
from owbp.planning.workday import Workday

__all__ = [
    "BASELINES",
    "CELL",
    "FREE",
    "JSON_VERSION",
    "NEW",
    "NO_DOCK",
    "NO_HINTS",
    "TOP_UP",
    "UNDATED",
    "WHOLE",
    "Baseline",
    "CrewRange",
    "Crews",
    "Day",
    "Hints",
    "Lots",
    "OrderSet",
    "Origin",
    "Outlook",
    "Plan",
    "Progress",
    "SourceRow",
    "Stray",
    "TooFewDocks",
    "Truck",
    "Workday",
    "ZoneReasons",
    "ahead",
    "as_it_arrives",
    "balance",
    "cheapest_plan",
    "entered_before",
    "entered_by",
    "equal_part",
    "find_departures",
    "open_orders_warning",
    "paid_minutes",
    "plan_visits",
    "prepare",
    "quick_bound",
    "roster",
    "set_name",
    "share_out",
    "shared_docks",
    "shifts_of",
    "strays",
    "table_of",
    "whole",
    "with_bound",
    "with_opening_hours",
    "with_shifts",
    "within_docks",
    "without_picked",
    "without_trucks",
    "workday_from",
]
