"""Who is needed? Pickers per shift, the least help, and proposed shifts."""

from owbp.staffing.design import ProposedShifts, ShiftDesign
from owbp.staffing.needs import Staffing
from owbp.staffing.short_handed import Help, least_help
from owbp.staffing.turnout import turned_up

__all__ = ["Help", "ProposedShifts", "ShiftDesign", "Staffing", "least_help", "turned_up"]
