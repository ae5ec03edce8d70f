import streamlit as st

from owbp.reports import summary
from owbp.store import plans
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import actions, published_view, report_view
from owbp.ui.widgets import freshness, handouts, release
from owbp.ui.widgets.checklists import browse
from owbp.ui.widgets.figures import late_trucks

guards.title("Published", "The published days and versions, to look at, print, export or delete.")
entries = plans.entries(stored.database()) or guards.nothing_published()
entry = published_view.choose_version(entries)
if visitor().may_plan:
    published_view.delete(entry, entries)

published = stored.published(entry)
plan, done = published.plan, stored.status(published).done
freshness.facts(published)
if published is stored.current():
    freshness.warnings(published)
show.text(summary.contents_text(plan.workday))
figures = {name: f"{value:,.0f}" for name, value in summary.headline(plan).items()}
show.figures(figures | {"Order sets done": f"{done.sum():,}"})
late_trucks(plan)
handout = handouts.Handout(plan, published)
handouts.hand_out(handout, "deadline")
handouts.printable(handout)
if st.toggle("Release list for the warehouse system"):
    release.download(handout, plan.workday.settings.release)
latest = stored.published(next(other for other in entries if other.date == entry.date))
if st.toggle(report_view.title_of(latest), key="published-report"):
    actions.outcome()
    report_view.day_so_far(latest)

st.header("Checklists")
browse(plan, "published", done)
