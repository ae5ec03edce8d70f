"""When is what picked? A workday to a plan and its figures."""

from owbp.planning.balancing import balance, enough_effort, quick_bound, with_bound
from owbp.planning.crew_range import CrewRange
from owbp.planning.docks import (
    TooFewDocks,
    check_docks,
    dock_error,
    docked_trucks,
    docks_needed,
    docks_too_few,
    with_docks_needed,
    within_docks,
)
from owbp.planning.figures import Figures
from owbp.planning.floor_model import Floor, OpenWork
from owbp.planning.lateness import (
    Lateness,
    LateTruck,
    deadlines,
    exports_report_picks,
    trucks_in_doubt,
)
from owbp.planning.lots import Lots, as_it_arrives
from owbp.planning.moving_breaks import placements, with_breaks
from owbp.planning.numbers import (
    at_a_dock,
    break_load,
    needs_a_dock,
    picking_problem,
    problem_of,
    roster_minutes,
)
from owbp.planning.pay import Pay, whole
from owbp.planning.pay_limits import least_pay
from owbp.planning.picking_ahead import plan_visits
from owbp.planning.plan import BASELINES, JSON_VERSION, Baseline, Plan
from owbp.planning.reasons import ZoneReasons
from owbp.planning.rules import rules_of
from owbp.planning.stray_lines import Stray, strays
from owbp.planning.unheeded import unheeded_settings
from owbp.planning.warnings import doubts_about_orders

__all__ = [
    "BASELINES",
    "JSON_VERSION",
    "Baseline",
    "CrewRange",
    "Figures",
    "Floor",
    "LateTruck",
    "Lateness",
    "Lots",
    "OpenWork",
    "Pay",
    "Plan",
    "Stray",
    "TooFewDocks",
    "ZoneReasons",
    "as_it_arrives",
    "at_a_dock",
    "balance",
    "break_load",
    "check_docks",
    "deadlines",
    "dock_error",
    "docked_trucks",
    "docks_needed",
    "docks_too_few",
    "doubts_about_orders",
    "enough_effort",
    "exports_report_picks",
    "least_pay",
    "needs_a_dock",
    "picking_problem",
    "placements",
    "plan_visits",
    "problem_of",
    "quick_bound",
    "roster_minutes",
    "rules_of",
    "strays",
    "trucks_in_doubt",
    "unheeded_settings",
    "whole",
    "with_bound",
    "with_breaks",
    "with_docks_needed",
    "within_docks",
]
