"""Inputs and views that several pages share."""

__all__ = ["checklists", "editors", "figures", "handouts", "inputs", "scenario_form"]
