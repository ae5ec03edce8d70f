from owbp.ui.ahead import advice_view
from owbp.ui.shell import guards

guards.title(
    "Whom to call",
    "The cut-offs, departures and docks that are most worth negotiating. Each gain is confirmed"
    " by planning the day again.",
)
plan = guards.need_plan()

if advice := advice_view.controls(plan):
    advice_view.suggestions(plan, advice)
    advice_view.curves(advice.ranking.base, advice.curves)
