import streamlit as st

from owbp.ui.ahead import history_view, typical_view
from owbp.ui.shell import guards
from owbp.ui.shell.job import watch
from owbp.ui.shell.session import session

guards.title(
    "Typical day",
    "Each weekday's typical day, from the history, to plan and staff before the orders are in.",
)
history = history_view.need_history()
state = session().state(typical_view.Typical)
state.follow(history)
with st.container():
    if job := session().job:
        watch(job)
    elif not state.week:
        st.button("Build the typical week", on_click=state.forget)
if state.week:
    typical_view.weekdays(state.week)
    typical_view.how_good(state.week)
