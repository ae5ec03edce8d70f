"""The pages under Look ahead."""

__all__ = [
    "advice_view",
    "history_view",
    "next_week_view",
    "replay_view",
    "savings_view",
    "shift_design_view",
    "staffing_view",
    "typical_view",
    "week_state",
    "what_if_state",
    "what_if_view",
]
