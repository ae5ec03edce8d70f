from owbp.ui.ahead import advice_view, what_if_state, what_if_view
from owbp.ui.shell import guards, navigation

guards.title("What-if", "What would other cut-offs, departures, docks or volumes save or cost?")
plan = guards.need_plan()

scenarios, advice = navigation.tabs(what_if_state.TAB, "Whom to call")
with scenarios:
    what_if_view.form(plan)
    if scenarios.open:
        what_if_view.scenarios(plan)
if advice.open:
    with advice:
        advice_view.tab(plan)
