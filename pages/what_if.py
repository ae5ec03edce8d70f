import streamlit as st

from owbp.ui.ahead import (
    clock_view,
    offer_view,
    verdict_view,
    what_if_details,
    what_if_form,
    what_if_state,
)
from owbp.ui.shell import guards
from owbp.ui.widgets import saving

state = what_if_state.of_the_tab()
with st.container(key="screen", gap="xsmall"):
    head = st.container(horizontal=True, vertical_alignment="center", key="head")
    head.title("What-if", width="content")
    with st.container(gap="xsmall"):
        guards.answers_to_the_last_action()
        saving.what_is_tried("what_if")
    with st.container(gap="xsmall"):
        if not state.find_the_crew():
            st.stop()
        offer_view.progress(state)
    with head:
        verdict_view.as_it_is(state)
        offer_view.buttons(state)
    what_if_form.row(state)
    picture = st.container(gap="xsmall")
    with st.container(gap="xsmall", key="verdict"):
        answer = verdict_view.verdict(state)
    with picture:
        is_drawn = clock_view.picture(state)
    with st.container(gap="xsmall"):
        if answer:
            verdict_view.charts(answer)
            offer_view.trades(state)

if answer:
    what_if_details.below(state, answer, may_search=is_drawn)
what_if_details.earlier_questions(state)
