import streamlit as st

from owbp.ui.ahead import what_if_view
from owbp.ui.ahead.what_if_state import WhatIf
from owbp.ui.shell import guards
from owbp.ui.shell.session import session

guards.title(
    "What-if",
    "Try other cut-offs, departures, docks or volumes, and compare them with the current plan.",
)
plan = guards.need_plan()

with st.container(border=True):
    what_if_view.form(plan)
with st.container():
    what_if_view.scenario_list(plan)
    what_if_view.saved(plan)
if comparison := session().state(WhatIf).comparison(plan):
    st.header("Side by side")
    what_if_view.results(comparison)
