"""The tab Typical day on Staffing."""

from functools import partial

import streamlit as st

from owbp.clock import WEEKDAYS
from owbp.forecast import History, backtest
from owbp.reports import forecast as report
from owbp.reports.charts import workload_chart
from owbp.reports.workbooks import typical_workbook
from owbp.staffing import NextWeek, TypicalPlan, typical_plans
from owbp.ui.ahead import week_state
from owbp.ui.shell import show
from owbp.ui.shell.navigation import go_to
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts, warnings


def tab() -> None:
    show.text(
        "Each weekday's typical day, from the history, to plan and staff before the orders are in.",
        muted=True,
    )
    history = week_state.history_in_use()
    if history and (week := week_state.week_of(history)):
        state = session().state(week_state.WeekState)
        if plans := state.typical.result(partial(typical_plans, week), week_state.made_from(week)):
            _weekdays(week, plans)
            _how_good(history)


def _weekdays(week: NextWeek, plans: list[TypicalPlan]) -> None:
    st.header("The typical week")
    show.grid(report.week_table(plans), index=True)
    show.text(report.week_text(week), muted=True)
    by_name = {WEEKDAYS[day.typical.weekday]: day for day in plans}
    show.chart(workload_chart({name: day.plan for name, day in by_name.items()}, None), "week")
    short = [
        f"The typical {name} has {needed} trucks due in one wave, so it is planned with"
        f" {needed} docks."
        for name, day in by_name.items()
        if (needed := day.typical.settings.docks) != week.settings.docks
    ]
    warnings.with_asides([*week.usual.history.warnings, *short])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Weekday", by_name, key="weekday", persist_state="session", width=170)
        typical, file_name = by_name[name].typical, f"typical-{name.lower()}"
        if st.button(f"Plan a typical {name}", type="primary"):
            work, orders = session(), typical_workbook(typical)
            own = typical.settings.changes_from(work.lasting)
            if work.open_file(f"{file_name}.xlsx", orders, own, made_up=True):
                work.is_new = False
                go_to("plan")
            st.rerun()
        handouts.download(
            f"Download the typical {name}'s orders", lambda: typical_workbook(typical), file_name
        )


def _how_good(history: History) -> None:
    st.header("How well does it hold on real days?")
    state = session().state(week_state.WeekState)
    test = state.backtest.result(partial(backtest, history), week_state.inputs_of(history))
    if test is None:
        return
    if test.empty:
        show.notice(
            "info", "A test needs three weeks of history: two to learn from and one to try on."
        )
        return
    for sentence in report.backtest_text(test):
        show.text(sentence)
    show.table(report.backtest_table(test))
