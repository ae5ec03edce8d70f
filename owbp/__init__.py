"""Level a warehouse's picking work over the day. These names are the whole public API."""

from owbp.api import plan, write_workbook
from owbp.errors import InputError, Question
from owbp.planning import Plan
from owbp.settings import Settings

__all__ = ["InputError", "Plan", "Question", "Settings", "plan", "write_workbook"]
