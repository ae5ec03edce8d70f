"""The pages under Look ahead."""

__all__ = [
    "history_view",
    "next_week_view",
    "prices_view",
    "replay_view",
    "shift_design_view",
    "staffing_view",
    "typed_times",
    "typical_view",
    "week_state",
    "what_if_form",
    "what_if_state",
    "what_if_view",
]
