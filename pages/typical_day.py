import streamlit as st

from owbp.ui.ahead import typical_view
from owbp.ui.shell import guards
from owbp.ui.shell.job import watch
from owbp.ui.shell.session import session

guards.title(
    "Typical day",
    "Build each weekday's typical day from past orders, to plan and staff before the"
    " orders are in.",
)
state = session().state(typical_view.Forecast)

with st.container():
    typical_view.choose_history(state)
    if job := session().job:
        watch(job)
if state.week:
    typical_view.weekdays(state.week)
    typical_view.how_good(state.week)
