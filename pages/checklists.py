import streamlit as st

from owbp.reports.charts import workload_chart
from owbp.reports.checklist import checklist_html
from owbp.ui import guards, show
from owbp.ui.navigation import next_step
from owbp.ui.widgets import wave_choice, zone_choice

guards.title("Checklists", "What to pick in each wave, most urgent first.")
plan = guards.need_plan()

with st.container(horizontal=True, vertical_alignment="bottom"):
    wave = wave_choice(plan.workday.day, "checklist-wave", int(plan.wave.min()))
    zone = zone_choice(plan.workday.zones, "checklist-zone", everything=True)

with st.container(key="panels"):
    lists, place = st.columns(2, gap="large")
    with lists:
        zones = plan.work[:, wave].nonzero()[0].tolist() if zone is None else [zone]
        st.html("".join(checklist_html(plan, wave, z) for z in zones) or "<p>Nothing to pick.</p>")
    with place:
        title = "All zones" if zone is None else plan.workday.zones[zone]
        show.chart(workload_chart({title: plan}, zone, focus=wave), "place")

next_step("export", "Next: publish, print or download")
