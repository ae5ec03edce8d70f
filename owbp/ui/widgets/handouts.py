"""A plan as a workbook and on paper."""

import streamlit as st

from owbp.planning import Baseline, Plan
from owbp.reports.printing import Per, print_view
from owbp.reports.workbooks import XLSX, plan_workbook


def hand_out(plan: Plan, baseline: Baseline) -> None:
    date = plan.workday.day.date
    rows = st.checkbox("Add a sheet with each row of the export and its wave, for batching")
    st.download_button(
        "Download the workbook",
        lambda: plan_workbook(plan, baseline, source_rows=rows),
        f"wave-plan-{date}.xlsx" if date else "wave-plan.xlsx",
        XLSX,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )


def printable(plan: Plan) -> None:
    options: list[Per] = ["wave", "zone"]
    if per := st.segmented_control(
        "Print the checklists", options, format_func="A page per {}".format
    ):
        with st.container(border=True):
            st.iframe(print_view(plan, per), height=520)
