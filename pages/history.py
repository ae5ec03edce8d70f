import streamlit as st

from owbp.ui.ahead import history_view
from owbp.ui.shell import guards

guards.title(
    "History",
    "Earlier days tell which orders are still to come. Bring them once; from then on, each day's"
    " last export joins them by itself.",
)
history_view.bring()
if history := history_view.readable():
    st.header("The days")
    history_view.days(history)
