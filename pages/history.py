from owbp.ui.ahead import history_view, replay_view
from owbp.ui.shell import navigation
from owbp.ui.widgets import saving

saving.title(
    "History",
    "Earlier days tell which orders are still to come. Upload them once; from then on, each day's"
    " last export joins them by itself.",
)
days, replay = navigation.tabs("Days", "Replay")
if days.open:
    with days:
        history_view.tab()
else:
    with replay:
        replay_view.tab()
