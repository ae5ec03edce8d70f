"""A plan's checklists, wave by wave, beside that wave's place in the chart."""

import streamlit as st

from owbp.planning import Plan
from owbp.reports.charts import workload_chart
from owbp.reports.checklist import checklist_html
from owbp.shift import Status
from owbp.ui.shell import show
from owbp.ui.widgets.inputs import wave_choice, zone_choice


def browse(plan: Plan, key: str, status: Status | None = None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first = status.wave if status else int(plan.ordered_work.any(axis=0).argmax())
        wave = wave_choice(plan.workday.day, f"{key}-wave", first)
        zone = zone_choice(plan.workday.zones, f"{key}-zone", everything=True)

    with st.container(key="panels"):
        lists, place = st.columns(2, gap="large")
        with lists:
            zones = plan.ordered_work[:, wave].nonzero()[0].tolist() if zone is None else [zone]
            st.html(
                "".join(checklist_html(plan, wave, z, status) for z in zones)
                or "<p>Nothing to pick.</p>"
            )
            if expected := round(
                plan.expected_work[slice(None) if zone is None else zone, wave].sum()
            ):
                st.caption(
                    f"About {expected:,} more minutes of work are expected in this wave. They are"
                    " listed once they are ordered and you replan."
                )
        with place:
            title = "All zones" if zone is None else plan.workday.zones[zone]
            show.chart(workload_chart({title: plan}, zone, focus=wave), "place")
