from owbp.ui.shell import guards, stored
from owbp.ui.shift import actions, status_view

guards.title("Status", "What needs a decision, then the trucks, then the zones.")
actions.forget_outcome_of_other_pages("status")
published = stored.current()
status_view.board(published)
status_view.charts()
status_view.closing(published)
