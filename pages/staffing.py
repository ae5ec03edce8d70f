from owbp.ui.ahead import staffing_view, typical_view
from owbp.ui.shell import guards, navigation

guards.title(
    "Staffing", "The pickers that the plan needs, shift by shift, and how your roster compares."
)
pickers, typical = navigation.tabs("Pickers", "Typical day")
if pickers.open:
    with pickers:
        staffing_view.tab()
else:
    with typical:
        typical_view.tab()
    with pickers:
        staffing_view.forms_only()
