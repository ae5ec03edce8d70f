from owbp.ui import advice_view, guards

guards.title(
    "Whom to call",
    "The cut-offs, departures and docks that are most worth negotiating. Each gain is confirmed"
    " by planning the day again.",
)
plan = guards.need_plan()

if counsel := advice_view.controls(plan):
    advice_view.ranking(plan, counsel)
    advice_view.curves(counsel.advice.base, counsel.curves)
