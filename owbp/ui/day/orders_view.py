"""The parts of the Orders page."""

from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from owbp.clock import date_text
from owbp.day import Workday, site_clock
from owbp.errors import InputError, Question
from owbp.orders import Orders, UnusableRows
from owbp.planning import doubts_about_orders
from owbp.reports.rows import as_text, left_out_table
from owbp.reports.summary import day_text
from owbp.reports.workbooks import XLSX, table_workbook, template_workbook
from owbp.samples import SAMPLES
from owbp.store import tabs
from owbp.ui.day import splits_view
from owbp.ui.shell import downloads, kept_work, show
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import warnings
from owbp.ui.widgets.inputs import ask, bound, upload
from owbp.words import count

ROWS_SHOWN = 1000
FILES_OFFERED = 5


def choose_file() -> None:
    work = session()
    upload("Order export: Excel, CSV or a saved list", "orders-file", work.open_file)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Or try a made-up day:", width="content")
        for sample in SAMPLES:
            st.button(sample.title, help=sample.about, on_click=work.open_sample, args=[sample])
        downloads.button(
            "Download a template", template_workbook, "orders-template.xlsx", XLSX, type="tertiary"
        )


def load_the_charts() -> None:
    """An unseen chart, for which the browser loads Plotly while the user looks for a file."""
    show.chart(go.Figure(go.Bar(y=[1]), {"template": "none", "height": 10}), "unseen")


def lead_on(error: InputError | None) -> None:
    """A new file goes straight to its plan, at once or when its questions are answered.

    It stays here if it has columns or values that the site has not seen.
    """
    work = session()
    is_new, work.is_new = work.is_new, work.is_new and isinstance(error, Question)
    if is_new and not error and not splits_view.news():
        splits_view.lead_on()


def explain(error: InputError) -> None:
    work = session()
    if isinstance(error, Question):
        ask(error, work.answer)
    elif isinstance(error, UnusableRows):
        rows = count(error.rows.row.nunique(), "row")
        show.error(
            f"{rows} cannot be placed. Mend the file and upload it again, or choose below.", error
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            if error.unscheduled:
                next_step("settings", "Fill in the timetable")
            st.button(f"Leave out {rows}", on_click=work.update, kwargs={"skip_bad_rows": True})
            _download_left_out(error.rows, work.draft.orders())
    else:
        show.error("These orders cannot be planned yet.", error)
        if work.draft.date:
            st.button("Plan the busiest day", on_click=work.update, kwargs={"date": None})


def earlier_files(*, is_open: bool) -> None:
    """The user's other uploads that are still kept, each with what was chosen and tried."""
    settings, seen, files = session().settings, {session().draft.uploaded}, {}
    for name, draft in tabs.uploads(visitor().account):
        if draft.name and not (draft.made_up or draft.uploaded in seen):
            seen.add(draft.uploaded)
            files[name] = draft
        if len(files) == FILES_OFFERED:
            break
    if not files:
        return
    with st.expander("Go back to an earlier file", is_open):
        for name, draft in files.items():
            at = site_clock(settings, draft.uploaded)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Open", f"open-{name}", on_click=kept_work.go_back_to, args=[name])
                show.text(f"{draft.name}, uploaded on {date_text(at.date())} at {at:%H:%M}")


def what_you_get() -> None:
    show.text(
        "Trucks leave in bunches, so work piles up before they do. You get a plan that spreads it"
        " over the day: which truck to pick in which hour, as charts, checklists and a workbook."
    )
    st.image(Path(__file__).with_name("before_and_after.svg"), width=620)


def what_was_read(workday: Workday) -> None:
    work, origin = session(), workday.origin
    show.figures(
        {
            "Rows read": f"{origin.rows_read:,}",
            "Rows used": f"{workday.rows_used:,}",
            "Trucks": f"{(~workday.trucks.counter[origin.rows.truck.unique()]).sum():,}",
            "Zones": f"{len(workday.zones):,}",
            "Lines": f"{workday.ordered_lines:,.0f}",
        }
    )
    if origin.lacks_dates and workday.day.date:
        choose = bound("any-date", workday.day.date, lambda date: work.update(date=date))
        label = f"Day to plan: {day_text(workday)}"
        st.date_input(label, workday.day.date, format="YYYY-MM-DD", width=420, **choose)
    elif len(origin.days) > 1 and workday.day.date in origin.days:
        st.selectbox(
            "Day to plan",
            origin.days,
            list(origin.days).index(workday.day.date),  # type: ignore[arg-type]
            lambda date: f"{date_text(date)} ({count(origin.days[date], 'line')})",
            width=420,
            **bound("date", workday.day.date, lambda date: work.update(date=date)),
        )
    else:
        show.text(f"Day to plan: {day_text(workday)}")
    if workday.outlook:
        expected = count(workday.expected_lines, "more line")
        show.notice("info", f"Orders are still coming in: the history suggests about {expected}.")
    warnings.with_asides(doubts_about_orders(workday), "orders")


def rows_left_out(workday: Workday) -> None:
    work, left_out = session(), workday.origin.left_out
    if left_out.empty:
        return
    rows = left_out.row.nunique()
    with st.expander(f"{count(rows, 'row')} left out"):
        table = left_out_table(left_out, work.draft.orders().cells, ROWS_SHOWN)
        show.table(as_text(table))
        if rows > ROWS_SHOWN:
            st.caption(f"These are the first {ROWS_SHOWN:,}. The download has them all.")
        with st.container(horizontal=True):
            _download_left_out(left_out, work.draft.orders())
            if work.draft.skip_bad_rows:
                st.button(
                    "Stop leaving out faulty rows",
                    on_click=work.update,
                    kwargs={"skip_bad_rows": False},
                )


def _download_left_out(left_out: pd.DataFrame, orders: Orders) -> None:
    downloads.button(
        "Download these rows",
        lambda: table_workbook("Left out", left_out_table(left_out, orders.cells)),
        "rows-left-out.xlsx",
        XLSX,
    )
