"""What people read, as functions of a plan: `charts`, `workbooks`, and a module of sentences and
tables per subject.
"""

__all__ = [
    "advice",
    "answer",
    "at_the_docks",
    "changes",
    "charts",
    "checklist",
    "colours",
    "comparison",
    "counters",
    "day_report",
    "forecast",
    "history",
    "next_week",
    "printing",
    "reasons",
    "release",
    "replay",
    "rows",
    "savings",
    "shift_design",
    "staffing",
    "status",
    "summary",
    "tweaks",
    "wall",
    "workbooks",
]
