"""Slots and whole pickers, chosen together."""

from owbp.solver.crews.design import cheapest_shifts
from owbp.solver.crews.fitting import StaffedPart
from owbp.solver.crews.floaters import capacity_of, cheapest_staff
from owbp.solver.crews.recrewing import cheaper_with_floaters, fitted_under, recrew
from owbp.solver.crews.relaxation import fractional_limit, least_capacity, least_cost
from owbp.solver.crews.restaffing import evened_out, fitting_work, refit, restaff, with_past
from owbp.solver.crews.search import fewest_hours
from owbp.solver.crews.shifts import Floating, Shifts, Staff, cheapest_cover, spread_over_breaks
from owbp.solver.crews.ties import with_fewer_pickers

__all__ = [
    "Floating",
    "Shifts",
    "Staff",
    "StaffedPart",
    "capacity_of",
    "cheaper_with_floaters",
    "cheapest_cover",
    "cheapest_shifts",
    "cheapest_staff",
    "evened_out",
    "fewest_hours",
    "fitted_under",
    "fitting_work",
    "fractional_limit",
    "least_capacity",
    "least_cost",
    "recrew",
    "refit",
    "restaff",
    "spread_over_breaks",
    "with_fewer_pickers",
    "with_past",
]
