"""Inputs and views that several pages share."""

__all__ = [
    "editors",
    "figures",
    "freshness",
    "handouts",
    "inputs",
    "release",
    "scenario_form",
    "site_controls",
    "which_plan",
]
