import streamlit as st

from owbp.ui import guards, what_if_view
from owbp.ui.session import session
from owbp.ui.what_if_state import WhatIf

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
