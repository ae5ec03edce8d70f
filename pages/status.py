from owbp.ui.shell import guards, navigation, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import actions, replan_view, status_view

guards.title("Status", "How the day is going, and what needs a decision.")
actions.forget_outcome_of_other_pages("status")
published = stored.current()
if published and visitor().may_plan:
    today, replan = navigation.tabs("Today", "Replan")
    if today.open:
        with today:
            status_view.tab(published)
    if replan.open or replan_view.was_opened():
        with replan:
            replan_view.tab(published)
else:
    status_view.tab(published)
