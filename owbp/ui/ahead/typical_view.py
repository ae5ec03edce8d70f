"""The parts of the page Typical day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from owbp.errors import InputError, Question
from owbp.forecast import WEEKDAYS, TypicalDay, backtest, plan_week, read_history
from owbp.orders import UnusableRows
from owbp.planning import Plan
from owbp.reports import forecast as report
from owbp.reports.charts import workload_chart
from owbp.reports.workbooks import XLSX, typical_workbook
from owbp.runner import Cancelled
from owbp.samples import HISTORY
from owbp.settings import Settings
from owbp.ui.shell import show
from owbp.ui.shell.job import Job
from owbp.ui.shell.navigation import page
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import ask, upload_several


class Week(NamedTuple):
    plans: dict[TypicalDay, Plan]
    test: pd.DataFrame
    warnings: tuple[str, ...]


@dataclass
class Forecast:
    """The files are kept only while a question about them is open."""

    files: list[tuple[str, bytes]] = field(default_factory=list)
    settings: Settings = field(default_factory=Settings)
    error: InputError | None = None
    week: Week | None = None

    def read(
        self, files: list[tuple[str, bytes]], settings: Settings, *, skip: bool = False
    ) -> None:
        self.files, self.settings, self.error = files, settings, None

        def work(job: Job) -> Week | InputError:
            def one_by_one() -> Iterator[tuple[str, bytes]]:
                for done, file in enumerate(files):
                    if job.cancelled():
                        raise Cancelled
                    job.report(0.6 * done / len(files), f"Reading file {done + 1} of {len(files)}…")
                    yield file

            try:
                history = read_history(one_by_one(), settings, skip_bad_rows=skip)
                plans = plan_week(history, job.runner.part(0.6, 0.7))
            except InputError as error:
                return error.with_traceback(None)
            return Week(plans, backtest(history, job.runner.part(0.7, 1)), history.warnings)

        session().start(work, self._keep)

    def _keep(self, result: Week | InputError) -> None:
        if isinstance(result, InputError):
            self.error = result
        else:
            self.week, self.files = result, []

    def answer(self, changes: Mapping[str, Any]) -> None:
        self.read(self.files, self.settings.changed(changes))


def choose_history(state: Forecast) -> None:
    work = session()
    upload_several(
        "Past order exports, up to two years: choose all the files at once",
        "history",
        lambda files: state.read(files, work.site_settings),
        disabled=bool(work.job),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Or try a made-up history:", width="content")
        st.button(
            HISTORY.title,
            help=HISTORY.about,
            disabled=bool(work.job),
            on_click=lambda: state.read(
                [(HISTORY.orders.name, HISTORY.orders.read_bytes())], HISTORY.settings
            ),
        )
    if isinstance(state.error, Question):
        ask(state.error, state.answer)
    elif state.error:
        show.error("No typical day could be built from these files.", state.error)
        if isinstance(state.error, UnusableRows):
            st.button(
                "Leave out faulty rows",
                on_click=lambda: state.read(state.files, state.settings, skip=True),
            )
        elif state.settings.columns != Settings().columns or state.settings.keep:
            st.button(
                "Recognise the columns afresh",
                on_click=state.answer,
                args=[{"columns": {}, "keep": {}}],
            )


def weekdays(week: Week) -> None:
    st.header("The week, balanced")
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
        if (needed := week.plans[day].workday.docks_needed) > (day.settings.docks or needed)
    ]
    if week.warnings or short:
        show.notice("warning", "Worth checking", [*week.warnings, *short])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Weekday", by_name, key="weekday", persist_state="session", width=170)
        typical, file_name = by_name[name], f"typical-{name.lower()}.xlsx"
        if st.button("Plan this day", type="primary"):
            session().open_with(typical.settings, file_name, typical_workbook(typical))
            st.switch_page(page("plan"))
        st.download_button(
            "Download it",
            lambda: typical_workbook(typical),
            file_name,
            XLSX,
            on_click="ignore",
            icon=":material/download:",
        )


def how_good(week: Week) -> None:
    st.header("How well does it hold on real days?")
    if week.test.empty:
        show.notice(
            "info", "A test needs three weeks of history: two to learn from and one to try on."
        )
        return
    for sentence in report.backtest_text(week.test):
        show.text(sentence)
    show.table(report.backtest_table(week.test))
