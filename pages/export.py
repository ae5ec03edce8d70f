import streamlit as st

from owbp.reports.sheets import XLSX
from owbp.reports.summary import contents_text, day_text
from owbp.reports.workbook import plan_workbook
from owbp.ui import guards, show
from owbp.ui.session import session

guards.title("Export", "One Excel workbook, ready to print and hand out.")
plan, baseline = guards.need_plan(), session().baseline

show.text(f"{day_text(plan.workday)}: {contents_text(plan.workday)}")
st.download_button(
    "Download the workbook",
    lambda: plan_workbook(plan, baseline),
    f"wave-plan-{plan.workday.day.date}.xlsx" if plan.workday.day.date else "wave-plan.xlsx",
    XLSX,
    on_click="ignore",
    type="primary",
    icon=":material/download:",
)
st.markdown(
    """
| Sheet | What it holds |
| --- | --- |
| Summary | Range, peak and pickers, before and after, for the day and for each zone |
| Wave plan | Every order set with its wave, to filter and sort |
| Checklist, one per zone | What to pick wave by wave, with a box to tick |
| Workload, Charts | Minutes and pickers per wave, and the before and after charts |
| Docks | Docks in use against the limit |
| Staffing, Roster | Pickers per shift, hours and cost, and where the roster falls short |
| Peaks | What holds each zone's busiest and quietest wave |
| Settings, Warnings | What the plan was made with, and what is worth checking |
"""
)
