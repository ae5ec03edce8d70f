from owbp.ui.ahead import history_view, pace_view, replay_view
from owbp.ui.shell import navigation
from owbp.ui.widgets import saving

saving.title(
    "History",
    "Earlier days tell which orders are still to come, and how long picking takes. Upload them"
    " once; from then on, each day's last export joins them by itself.",
)
days, pace, replay = navigation.tabs("Days", "Pace", "Replay")
for tab, view in ((days, history_view), (pace, pace_view), (replay, replay_view)):
    if tab.open:
        with tab:
            view.tab()
