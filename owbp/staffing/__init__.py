"""Who is needed? Pickers, shifts and cost."""

from owbp.staffing.design import ProposedShifts, ShiftDesign
from owbp.staffing.needs import Staffing
from owbp.staffing.short_handed import Late, late_trucks, least_help
from owbp.staffing.turnout import turned_up

__all__ = [
    "Late",
    "ProposedShifts",
    "ShiftDesign",
    "Staffing",
    "late_trucks",
    "least_help",
    "turned_up",
]
