"""The pages under Look ahead."""

__all__ = [
    "accept_view",
    "clock_view",
    "history_view",
    "next_week_view",
    "offer_view",
    "replay_view",
    "shift_design_view",
    "staffing_view",
    "typical_view",
    "verdict_view",
    "week_state",
    "what_if_details",
    "what_if_form",
    "what_if_state",
]
