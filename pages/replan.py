from owbp.ui import guards, replan_view, show, stored
from owbp.ui.replan_state import Replanning
from owbp.ui.session import session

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
