"""The settings of a site: their tables, the checks on their values, and their TOML file."""

from owbp.settings.edits import Edit, edits, merged
from owbp.settings.effects import Result, inputs, without_a_say
from owbp.settings.reading import Columns, FileFormat, Keep, Rule
from owbp.settings.sections import Clock, Section, as_clock, day_numbers
from owbp.settings.site import (
    FIXED,
    WITH_AN_EXPORT,
    Aim,
    Break,
    Release,
    ReleaseField,
    Settings,
    Shift,
)
from owbp.settings.timetable import TRUCK_FACTS, Run, TimetableColumns

__all__ = [
    "FIXED",
    "TRUCK_FACTS",
    "WITH_AN_EXPORT",
    "Aim",
    "Break",
    "Clock",
    "Columns",
    "Edit",
    "FileFormat",
    "Keep",
    "Release",
    "ReleaseField",
    "Result",
    "Rule",
    "Run",
    "Section",
    "Settings",
    "Shift",
    "TimetableColumns",
    "as_clock",
    "day_numbers",
    "edits",
    "inputs",
    "merged",
    "without_a_say",
]
