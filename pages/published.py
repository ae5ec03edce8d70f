import streamlit as st

from owbp.store import plans
from owbp.ui.day import plan_screen
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shift import published_view, report_view
from owbp.ui.widgets import freshness
from owbp.ui.widgets.handouts import Handout

if not (entries := plans.entries(stored.database())):
    guards.title("Past days", "Every published day and version, to look at, print or delete.")
    guards.nothing_published()

with st.container(key="screen", gap="xsmall"):
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        entry = published_view.choose_version(entries)
        published = stored.published(entry)
        freshness.facts(published)
        if visitor().may_plan:
            published_view.delete(entry, entries)
    handout = Handout(published.plan, published)
    with top:
        plan_screen.head("Past days", handout)
    with st.container(gap="xsmall"):
        guards.news()
        if published is stored.current():
            freshness.warnings(published)
        report_view.what_happened(entry.date)
        plan_screen.as_planned(handout)
    zone = plan_screen.waves(handout)

with show.fold(report_view.title_of(published)) as is_open:
    if is_open:
        report_view.day_so_far(entry.date)
plan_screen.below(handout, zone, may_edit=False)
