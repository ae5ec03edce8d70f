from owbp.ui.shell import guards
from owbp.ui.shell.navigation import next_step
from owbp.ui.widgets.checklists import browse

guards.title("Checklists", "What to pick in each wave, most urgent first.")
browse(guards.need_plan(), "checklist")
next_step("export", "Next: publish, print or download")
