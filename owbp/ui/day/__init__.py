"""The pages under Plan the day."""

__all__ = [
    "advanced_view",
    "changes_view",
    "columns_view",
    "files_view",
    "filter_view",
    "orders_view",
    "outlook_view",
    "plan_screen",
    "publish_view",
    "remedies_view",
    "settings_view",
    "timetable_view",
    "tweaks_view",
]
