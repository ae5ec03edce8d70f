"""Who is needed? Pickers, shifts and cost."""

from owbp.staffing.needs import Staffing

__all__ = ["Staffing"]
