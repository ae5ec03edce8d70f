"""The pages under Run the shift."""

__all__ = [
    "actions",
    "floor_view",
    "published_view",
    "replan_state",
    "replan_view",
    "report_view",
    "status_view",
]
