from owbp.ui.shell import guards
from owbp.ui.shell.session import session
from owbp.ui.shift import replan_view
from owbp.ui.shift.replan_state import Replanning
from owbp.ui.widgets import freshness

guards.title(
    "Replan",
    "When the day changes: what is picked or being picked stays, and the rest is spread over the"
    " waves to come, with few changes.",
)
published, state = replan_view.choose_day(), session().state(Replanning)
state.follow(published)

freshness.facts(published)
freshness.warnings(published)
replan_view.inputs(state, published)
if state.result:
    replan_view.proposal(state, published, state.result)
