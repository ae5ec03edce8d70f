import streamlit as st

from owbp.staffing import Staffing
from owbp.ui.ahead import shift_design_view, staffing_view
from owbp.ui.shell import guards
from owbp.ui.shell.session import session
from owbp.ui.widgets import which_plan

guards.title(
    "Staffing", "The pickers that the plan needs, shift by shift, and how your roster compares."
)
if published := which_plan.published_instead():
    staffing_view.of_the_floor(published.plan)
    with st.expander("Propose shifts from the history"):
        shift_design_view.design()
    st.stop()
if not session().plan and shift_design_view.is_possible():
    shift_design_view.design()
plan = guards.need_plan()
staffing = Staffing(plan)
with st.container():
    staffing_view.needs(staffing)
with st.container(key="panels"):
    left, right = st.columns(2, gap="large")
    with left:
        st.header("Shifts")
        staffing_view.shifts(plan)
    with right:
        st.header("Roster")
        staffing_view.roster_table(plan)
with st.container():
    staffing_view.plan_again()
    staffing_view.shortfall(staffing)
with st.container():
    staffing_view.wall(plan)
with st.expander("Floaters"):
    staffing_view.floaters(plan)
with st.expander("Propose shifts from the history"):
    shift_design_view.design()
