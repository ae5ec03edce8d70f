from owbp.ui.ahead import advice_view, savings_view
from owbp.ui.shell import guards

guards.title(
    "Whom to call",
    "The cut-offs, departures and docks that are most worth negotiating. Each gain is confirmed"
    " by planning the day again.",
)
plan = guards.need_plan()
if advice_view.in_hours(plan):
    if savings := savings_view.controls(plan):
        savings_view.results(plan, savings)
elif advice := advice_view.controls(plan):
    advice_view.suggestions(plan, advice)
    advice_view.curves(advice.ranking.base, advice.curves)
