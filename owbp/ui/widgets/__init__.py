"""Inputs and views that several pages share."""

__all__ = [
    "checklists",
    "editors",
    "figures",
    "freshness",
    "handouts",
    "inputs",
    "release",
    "scenario_form",
    "which_plan",
]
