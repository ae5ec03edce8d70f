"""The settings of a site: their tables, the checks on their values, and their TOML file."""

from owbp.settings.edits import Edit, edits, merged
from owbp.settings.effects import Result, inputs, without_a_say
from owbp.settings.reading import Columns, FileFormat, Keep, Rule
from owbp.settings.sections import (
    Clock,
    Entry,
    Section,
    SettingFault,
    Weekdays,
    as_clock,
    day_numbers,
)
from owbp.settings.site import (
    FIXED,
    HOW_TO_READ,
    WITH_AN_EXPORT,
    Aim,
    Break,
    Release,
    ReleaseField,
    Settings,
    Shift,
    Variation,
)
from owbp.settings.timetable import TRUCK_FACTS, Run, TimetableColumns

__all__ = [
    "FIXED",
    "HOW_TO_READ",
    "TRUCK_FACTS",
    "WITH_AN_EXPORT",
    "Aim",
    "Break",
    "Clock",
    "Columns",
    "Edit",
    "Entry",
    "FileFormat",
    "Keep",
    "Release",
    "ReleaseField",
    "Result",
    "Rule",
    "Run",
    "Section",
    "SettingFault",
    "Settings",
    "Shift",
    "TimetableColumns",
    "Variation",
    "Weekdays",
    "as_clock",
    "day_numbers",
    "edits",
    "inputs",
    "merged",
    "without_a_say",
]
