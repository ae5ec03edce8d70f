"""When is what picked? Orders and settings to a workday, and that to a plan and its reasons."""

from owbp.planning.departures import find_departures
from owbp.planning.from_orders import entered_by, prepare
from owbp.planning.opening_hours import with_opening_hours
from owbp.planning.plan import BASELINES, JSON_VERSION, Baseline, Plan, balance, set_name, whole
from owbp.planning.reasons import ZoneReasons
from owbp.planning.rostering import available_minutes, paid_minutes, roster, shifts_of
from owbp.planning.shares import equal_part, share_out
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
from owbp.planning.waves import UNDATED, Day
from owbp.planning.workday import Origin, Workday

__all__ = [
    "BASELINES",
    "FREE",
    "JSON_VERSION",
    "NEW",
    "NO_DOCK",
    "TOP_UP",
    "UNDATED",
    "WHOLE",
    "Baseline",
    "Day",
    "OrderSet",
    "Origin",
    "Plan",
    "SourceRow",
    "Truck",
    "Workday",
    "ZoneReasons",
    "available_minutes",
    "balance",
    "entered_by",
    "equal_part",
    "find_departures",
    "paid_minutes",
    "prepare",
    "roster",
    "set_name",
    "share_out",
    "shifts_of",
    "table_of",
    "whole",
    "with_opening_hours",
]
