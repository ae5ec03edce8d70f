import streamlit as st

from owbp.reports import summary
from owbp.store import plans
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import published_view, report_view
from owbp.ui.widgets import freshness, handouts, release
from owbp.ui.widgets.checklists import browse
from owbp.ui.widgets.figures import late_trucks

guards.title("Published", "The published days and versions, to look at, print, export or delete.")
entries = plans.entries(stored.database()) or guards.nothing_published()
entry = published_view.choose_version(entries)

published = stored.published(entry)
plan, status = published.plan, stored.status(published)
freshness.facts(published)
if published is stored.current():
    freshness.warnings(published)
show.text(summary.contents_text(plan.workday))
figures = {name: f"{value:,.0f}" for name, value in summary.headline(plan).items()}
show.figures(figures | {"Order sets done": f"{(status.done & status.listed).sum():,}"})
late_trucks(plan)
handout = handouts.Handout(plan, published)
handouts.hand_out(handout, "deadline")
handouts.printable(handout)
if st.toggle("Release list for the warehouse system"):
    release.download(handout, plan.workday.settings.release)
if st.toggle(report_view.title_of(published), key="published-report"):
    report_view.day_so_far(entry.date)

if visitor().may_plan:
    published_view.delete(entry, entries)

st.header("Checklists")
browse(plan, "published", status)
