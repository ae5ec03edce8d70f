"""The pages under Run the shift."""

__all__ = ["floor_view", "published_view", "replan_state", "replan_view", "status_view"]
