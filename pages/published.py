import streamlit as st

from owbp.reports import summary
from owbp.store import plans
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import published_view
from owbp.ui.widgets import handouts
from owbp.ui.widgets.checklists import browse
from owbp.ui.widgets.figures import late_trucks

guards.title("Published", "Every published day and version, to look at, print, export or delete.")
entries = plans.entries(stored.database()) or guards.nothing_published()
entry = published_view.choose_version(entries)
if visitor().may_plan:
    published_view.delete(entry, entries)

published = stored.published(entry)
plan, done = published.plan, plans.status(stored.database(), published).done
show.text(f"{stored.version_text(published)}: {summary.contents_text(plan.workday)}")
figures = {name: f"{value:,.0f}" for name, value in summary.headline(plan).items()}
show.figures(figures | {"Order sets done": f"{done.sum():,}"})
late_trucks(plan)
handouts.hand_out(plan, "deadline")
handouts.printable(plan)

st.header("Checklists")
browse(plan, "published")
