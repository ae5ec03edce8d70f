from owbp.ui.ahead import history_view, replay_view
from owbp.ui.shell import guards

guards.title(
    "Replay",
    "Past days, lived through wave by wave with only what was known at the time: with our plan, and"
    " with the next truck always picked first.",
)
if days := replay_view.controls(history_view.need_history()):
    replay_view.results(days)
