"""What a table's columns and rows stand for."""

__all__ = ["departures", "layout", "roles", "unused"]
