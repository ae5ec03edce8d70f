from owbp.ui import guards
from owbp.ui.checklist_view import browse
from owbp.ui.navigation import next_step

guards.title("Checklists", "What to pick in each wave, most urgent first.")
browse(guards.need_plan(), "checklist")
next_step("export", "Next: publish, print or download")
