from owbp.ui.ahead import next_week_view, staffing_view, typical_view, week_state, worth_view
from owbp.ui.shell import navigation
from owbp.ui.widgets import saving

saving.title(
    "Staffing", "The pickers you need, next week and for today's plan, shift by shift.", "pickers"
)
first = ["Next week", "Pickers"] if week_state.has_a_typical_day() else ["Pickers", "Next week"]
labels = [*first, "What it is worth", "Typical day"]
tabs = dict(zip(labels, navigation.tabs(*labels), strict=True))

views = {
    "Typical day": typical_view.tab,
    "Next week": next_week_view.tab,
    "Pickers": staffing_view.tab,
    "What it is worth": worth_view.tab,
}
for label, draw in views.items():
    if tabs[label].open:
        with tabs[label]:
            draw()
