"""Slots and whole pickers, chosen together."""

from owbp.solver.crews.relaxation import fractional_limit, least_cost
from owbp.solver.crews.restaffing import restaff
from owbp.solver.crews.search import fewest_hours
from owbp.solver.crews.shifts import Shifts

__all__ = ["Shifts", "fewest_hours", "fractional_limit", "least_cost", "restaff"]
