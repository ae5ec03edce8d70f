from owbp.ui.shell import guards
from owbp.ui.shell.navigation import next_step
from owbp.ui.widgets import which_plan
from owbp.ui.widgets.checklists import browse

guards.title("Checklists", "What to pick in each wave, most urgent first.")
shown = which_plan.own_or_published()
browse(shown.plan, "checklist", shown.status)
next_step("export", f"Next: {'' if shown.published else 'publish, '}print or download")
