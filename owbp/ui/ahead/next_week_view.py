"""The tab Next week on Staffing."""

from functools import partial

import streamlit as st

from owbp.forecast import History
from owbp.reports import next_week as report
from owbp.reports.workbooks import next_week_workbook
from owbp.staffing import NextWeek, try_weeks, weeks_to_try
from owbp.ui.ahead import shift_design_view, week_state
from owbp.ui.ahead.staffing_view import cost_fields
from owbp.ui.ahead.what_if_state import WhatIfs
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts, warnings

WEEKS_TRIED = 4


def tab() -> None:
    with st.container():
        history = week_state.history_in_use()
        if week := history and week_state.week_of(history):
            _crews(week)
    if history:
        cost_fields("week")
        with st.expander("Propose shifts from the history"):
            shift_design_view.design()
    if week:
        with show.fold("How often was it enough?") as is_open:
            if is_open:
                _tried(week.history)


def _crews(week: NextWeek) -> None:
    likely, safe = report.answer(week)
    show.labelled(likely, safe)
    other_figures = st.container(gap="xsmall")
    st.html(report.table_html(week))
    for word, meaning in report.meanings(week).items():
        show.text(f"{word}: {meaning}", muted=True)
    if not week.history.settings.shifts:
        show.text(
            "No shifts are set, so everyone is counted for the whole day. Shifts can be proposed"
            " below.",
            muted=True,
        )
    warnings.with_asides(report.warnings(week))
    made_up = bool(session().sample_history)
    handouts.download(
        "Download next week's crew",
        lambda: next_week_workbook(week, made_up=made_up),
        f"crew-{week.monday}",
        type="primary",
    )
    with other_figures:  # last, so that the table does not wait for them
        if waiting := report.waiting_text(week):
            show.text(waiting)
        _beside_what_if(week)


def _beside_what_if(week: NextWeek) -> None:
    plan = session().last_good_plan
    if not plan:
        return
    what_ifs = session().state(WhatIfs)
    what_ifs.follow(plan)
    days = what_ifs.days
    hours = what_ifs.result("hours of the last weeks", days.weekly_hours) if days.week else None
    if hours and (text := report.what_if_text(week, hours, len(days))):
        show.text(text)


def _tried(history: History) -> None:
    if not (mondays := weeks_to_try(history)[-WEEKS_TRIED:]):
        show.text("A test needs four weeks of history: three to learn from and one to try on.")
        return
    state = session().state(week_state.WeekState)
    days = state.tried.result(partial(try_weeks, history, mondays), week_state.inputs_of(history))
    if days is not None:
        show.text(report.tried_text(days))
        show.grid(report.tried_table(days))
