"""The tab Typical day on Staffing."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd
import streamlit as st

from owbp.clock import WEEKDAYS
from owbp.forecast import History, PastDay, TypicalDay, backtest, plan_week
from owbp.planning import Plan, docks_needed
from owbp.reports import forecast as report
from owbp.reports.charts import workload_chart
from owbp.reports.workbooks import XLSX, typical_workbook
from owbp.settings import Settings
from owbp.ui.ahead.history_view import history_or_ask
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.job import Job, watch
from owbp.ui.shell.navigation import go_to
from owbp.ui.shell.session import session


class Week(NamedTuple):
    plans: dict[TypicalDay, Plan]
    test: pd.DataFrame
    warnings: tuple[str, ...]


@dataclass
class Typical:
    made_from: tuple[tuple[PastDay, ...], Settings] | None = None
    week: Week | None = None

    def follow(self, history: History) -> None:
        """Build the week whenever the history has changed."""

        def work(job: Job) -> Week:
            plans = plan_week(history, job.runner.part(0, 0.3))
            return Week(plans, backtest(history, job.runner.part(0.3, 1)), history.warnings)

        def keep(week: Week) -> None:
            self.week = week

        if self.made_from != (history.days, history.settings) and not session().job:
            self.made_from, self.week = (history.days, history.settings), None
            session().start(work, keep)

    def forget(self) -> None:
        self.made_from = None


def tab() -> None:
    show.text(
        "Each weekday's typical day, from the history, to plan and staff before the orders are in.",
        muted=True,
    )
    if not (history := history_or_ask()):
        return
    state = session().state(Typical)
    state.follow(history)
    with st.container():
        if job := session().job:
            watch(job)
        elif not state.week:
            st.button("Work out the typical week", on_click=state.forget)
    if state.week:
        _weekdays(state.week)
        _how_good(state.week)


def _weekdays(week: Week) -> None:
    st.header("The typical week")
    show.grid(report.week_table(week.plans), index=True)
    by_name = {WEEKDAYS[typical.weekday]: typical for typical in week.plans}
    show.chart(
        workload_chart({name: week.plans[day] for name, day in by_name.items()}, None),
        "week",
    )
    short = [
        f"The typical {name} has {needed} trucks due in one wave, so it is planned with"
        f" {needed} docks."
        for name, day in by_name.items()
        if (needed := docks_needed(week.plans[day].workday)) > (day.settings.docks or needed)
    ]
    if week.warnings or short:
        show.notice("warning", "Worth checking", [*week.warnings, *short])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Weekday", by_name, key="weekday", persist_state="session", width=170)
        typical, file_name = by_name[name], f"typical-{name.lower()}.xlsx"
        if st.button(f"Plan a typical {name}", type="primary"):
            session().open_with(
                Draft(typical.settings, file_name, typical_workbook(typical), made_up=True)
            )
            go_to("plan")
        st.download_button(
            f"Download the typical {name}'s orders",
            lambda: typical_workbook(typical),
            file_name,
            XLSX,
            on_click="ignore",
            icon=":material/download:",
        )


def _how_good(week: Week) -> None:
    st.header("How well does it hold on real days?")
    if week.test.empty:
        show.notice(
            "info", "A test needs three weeks of history: two to learn from and one to try on."
        )
        return
    for sentence in report.backtest_text(week.test):
        show.text(sentence)
    show.table(report.backtest_table(week.test))
