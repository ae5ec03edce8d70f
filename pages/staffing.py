import streamlit as st

from owbp.staffing import Staffing
from owbp.ui.ahead import staffing_view
from owbp.ui.shell import guards

guards.title(
    "Staffing", "The pickers that the plan needs, shift by shift, and how your roster compares."
)
plan = guards.need_plan()
staffing = Staffing.of(plan)

with st.container():
    staffing_view.needs(staffing)
with st.container(key="panels"):
    left, right = st.columns(2, gap="large")
    with left:
        st.header("Shifts")
        staffing_view.shifts()
    with right:
        st.header("Roster")
        staffing_view.roster_table(plan)
staffing_view.shortfall(staffing)
