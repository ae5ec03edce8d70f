"""What a workbook's sheets, and a table's columns and rows, stand for."""

__all__ = [
    "companions",
    "days",
    "departures",
    "duplicates",
    "faults",
    "filters",
    "layout",
    "lines",
    "roles",
    "sheets",
    "splits",
    "statuses",
    "structure",
    "timetable_table",
    "truck_facts",
    "truck_lookup",
    "unused",
]
