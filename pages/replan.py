from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.session import session
from owbp.ui.shift import replan_view
from owbp.ui.shift.replan_state import Replanning

guards.title(
    "Replan",
    "When the day changes: work that is done or running stays, and the rest is levelled again"
    " with few moves.",
)
published, state = replan_view.choose_day(), session().state(Replanning)
state.follow(published)

show.text(stored.version_text(published))
replan_view.inputs(state, published)
if state.result:
    replan_view.proposal(state, published, state.result)
