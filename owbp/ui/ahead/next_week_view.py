"""The tab Next week on Staffing."""

from functools import partial

import streamlit as st

from owbp.forecast import History, weekdays_of
from owbp.reports import next_week as report
from owbp.reports.workbooks import next_week_workbook
from owbp.service import USUAL_TARGET
from owbp.staffing import NextWeek, try_weeks, weeks_to_try
from owbp.ui.ahead import shift_design_view, week_state
from owbp.ui.ahead.staffing_view import cost_fields
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts, site_controls, warnings
from owbp.ui.widgets.inputs import IN_FORCE, bound

WEEKS_TRIED = 4


def tab() -> None:
    with st.container():
        history = week_state.history_in_use()
    if history and weekdays_of(history):
        controls(history, "week")
    with st.container():
        if week := history and week_state.week_of(history):
            _crews(week)
    if history:
        cost_fields("week")
    if history and week:
        with st.expander("Propose shifts from the history"):
            shift_design_view.design(week)
        with show.fold("How would it have done?") as is_open:
            if is_open:
                _tried(history, week)


def controls(history: History, place: str, *, with_uplift: bool = True) -> None:
    """What the week's crew is asked for."""
    uplift, same_crew = week_state.wishes(history)
    wish = partial(week_state.wish, history)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        site_controls.target(IN_FORCE._replace(place=f"{place}-"), placeholder=f"{USUAL_TARGET:g}")
        if with_uplift:
            percent = round(100 * uplift)
            st.number_input(
                "Uplift (%)",
                -90,
                300,
                percent,
                5,
                help="More orders than the history points to, for a peak week. Or fewer.",
                width=140,
                **bound("uplift", percent, lambda entered: wish(uplift=entered / 100)),
            )
        same = bound("same-crew", same_crew, lambda on: wish(same_crew=on))
        st.toggle("The same crew every day", same_crew, **same)


def roster_button(week: NextWeek) -> None:
    work = session()
    st.button(
        "Make this our roster",
        on_click=lambda: work.save_edits(work.site, week.as_roster(work.site)),
        help="It replaces the pickers of these weekdays' shifts, and plans are then fitted to it.",
    )


def _crews(week: NextWeek) -> None:
    show.lead(report.answer(week), [])
    st.html(report.table_html(week))
    no_shifts = " No shifts are set, so everyone is counted for the whole day."
    show.text(report.basis(week) + no_shifts * (not week.settings.shifts), muted=True)
    warnings.with_asides(report.warnings(week))
    made_up = bool(session().sample_history)
    with st.container(horizontal=True):
        handouts.download(
            "Download next week's crew",
            lambda: next_week_workbook(week, made_up=made_up),
            f"crew-{week.usual.monday}",
            type="primary",
        )
        roster_button(week)


def _tried(history: History, week: NextWeek) -> None:
    if not (mondays := weeks_to_try(history)[-WEEKS_TRIED:]):
        show.text("A test needs four weeks of history: three to learn from and one to try on.")
        return
    history, wishes = history.under(week.settings), week.wishes._replace(uplift=0.0)
    made_from = week_state.inputs_of(history), wishes
    state = session().state(week_state.WeekState)
    days = state.tried.result(partial(try_weeks, history, mondays, wishes), made_from)
    if days is not None:
        show.text(report.tried_text(days))
        show.grid(report.tried_table(days))
