"""The tab What it is worth on Staffing."""

from functools import partial

import streamlit as st

from owbp.forecast import weekdays_of
from owbp.reports import worth as report
from owbp.staffing import Worth, worth_of
from owbp.ui.ahead import next_week_view, week_state
from owbp.ui.ahead.staffing_view import cost_fields
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session


def tab() -> None:
    with st.container():
        history = week_state.history_in_use()
    if not history:
        return
    if weekdays_of(history):
        next_week_view.controls(history, "worth", with_uplift=False)
    with st.container():
        wishes = week_state.wishes(history)._replace(uplift=0.0) if history.counted else None
        if week := week_state.week_of(history, wishes):
            state = session().state(week_state.WeekState)
            if worth := state.worth.result(partial(worth_of, week), week_state.made_from(week)):
                _comparison(worth)
    cost_fields("worth")


def _comparison(worth: Worth) -> None:
    show.lead(report.verdict(worth), [])
    if not worth.today:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", "To compare it with today's, enter a roster for every working day.")
            next_step("pickers", "Enter the roster")
    show.grid(report.figures_table(worth), text_columns=1)
    st.header(report.crews_title(worth))
    show.grid(report.crews_table(worth), text_columns=2)
    show.text(report.method(worth), muted=True)
    with st.container(horizontal=True):
        with st.popover("Print", icon=":material/print:", type="primary"):
            page = report.worth_view(worth, made_up=bool(session().sample_history))
            st.iframe(page, width=640, height=440)
        next_week_view.roster_button(worth.week)
