import streamlit as st

from owbp.reports import summary
from owbp.store import plans
from owbp.ui import guards, publishing, show, stored
from owbp.ui.access import visitor
from owbp.ui.checklist_view import browse

guards.title("Published", "Every published day and version, to look at, print, export or delete.")
entries = plans.entries(stored.database()) or guards.nothing_published()
entry = publishing.choose_version(entries)
if visitor().may_plan:
    publishing.delete(entry, entries)

published = stored.published(entry)
plan, done = published.plan, plans.status(stored.database(), published).done
show.text(f"{stored.version_text(published)}: {summary.contents_text(plan.workday)}")
figures = {name: f"{value:,.0f}" for name, value in summary.headline(plan).items()}
show.figures(figures | {"Order sets done": f"{done.sum():,}"})
publishing.hand_out(plan, "deadline")
publishing.printable(plan)

st.header("Checklists")
browse(plan, "published")
