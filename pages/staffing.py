from owbp.ui.ahead import next_week_view, staffing_view, typical_view, week_state
from owbp.ui.shell import guards, navigation

guards.title("Staffing", "The pickers you need, next week and for today's plan, shift by shift.")
first = ["Next week", "Pickers"] if week_state.has_a_typical_day() else ["Pickers", "Next week"]
labels = [*first, "Typical day"]
tabs = dict(zip(labels, navigation.tabs(*labels), strict=True))

# Pickers comes last, since it stops the page where there is no plan.
with tabs["Typical day"]:
    if tabs["Typical day"].open:
        typical_view.tab()
with tabs["Next week"]:
    if tabs["Next week"].open:
        next_week_view.tab()
    else:
        next_week_view.forms()
with tabs["Pickers"]:
    if tabs["Pickers"].open:
        staffing_view.tab()
    else:
        staffing_view.forms_only()
