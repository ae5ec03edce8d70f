"""Inputs and views that several pages share."""

__all__ = [
    "editors",
    "figures",
    "freshness",
    "handouts",
    "inputs",
    "release",
    "saving",
    "scenario_form",
    "site_controls",
    "warnings",
    "which_plan",
]
