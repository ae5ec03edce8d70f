import streamlit as st

from owbp.ui.ahead import prices_view, what_if_form, what_if_state, what_if_view
from owbp.ui.shell import guards
from owbp.ui.widgets import saving

saving.title("What-if", "What would another cut-off, a new route or a busy day cost?")
state = what_if_state.of(guards.need_plan())

with st.container(key="what-if"):
    with st.container():
        what_if_form.form(state)
    with st.container():
        if state.shown:
            what_if_view.answer(state, state.shown)
        else:
            prices_view.price_list(state)
    with st.container():
        what_if_view.others(state)
