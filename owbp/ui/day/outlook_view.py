"""The parts of the Plan page that appear while a day's orders are still arriving."""

import datetime as dt

import streamlit as st

from owbp.clock import time_of
from owbp.orders import natural
from owbp.planning import Plan, Workday, open_orders_warning, whole
from owbp.reports import summary
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import bound


def still_open(workday: Workday) -> None:
    """Said before anything is planned, since it decides what the plan is worth."""
    draft = session().draft
    if workday.outlook or not draft.expects:
        _adjust(workday)
    elif warning := open_orders_warning(workday):
        show.notice("warning", warning)
        next_step("history", "Add earlier days")


def _adjust(workday: Workday) -> None:
    work, day = session(), workday.day

    def taken(time: dt.time | None) -> None:
        work.update(taken_at=f"{time:%H:%M}" if time else None)

    exported = day.clock(workday.timing.exported) if workday.timing else ""
    if workday.outlook:
        show.text(f"Orders as of {exported}. {workday.outlook.basis}", muted=True)
    elif warning := open_orders_warning(workday):
        show.notice("warning", warning.partition(" To allow")[0])
    with st.expander("Is today different?"):
        expects = bound("expects", lambda on: work.update(expects=on))
        st.toggle("Expect more orders", work.draft.expects, **expects)
        if workday.outlook:
            as_of, change = time_of(exported), bound("taken-at", taken)
            st.time_input("Export taken at", as_of, step=300, format="24h", width=140, **change)
            hints(workday)


def hints(workday: Workday) -> None:
    work = session()
    busier, not_running = work.draft.hints
    with st.container(horizontal=True):
        st.number_input(
            "Busier than forecast (%)",
            -100,
            900,
            round(100 * busier),
            10,
            help="For the lines still to come. Below zero, it is quieter.",
            width=200,
            **bound(
                "busier", lambda n: work.update(hints=work.draft.hints._replace(busier=n / 100))
            ),
        )
        st.multiselect(
            "Trucks that do not run today",
            sorted({*workday.trucks.name, *not_running}, key=natural),
            not_running,
            placeholder="None",
            **bound(
                "not-running",
                lambda names: work.update(
                    hints=work.draft.hints._replace(not_running=tuple(names))
                ),
            ),
        )


def headline(plan: Plan) -> None:
    workday, (likely, high) = plan.workday, plan.crew_range
    show.figures(
        {
            "Pickers, likely": f"{whole(likely).sum():,}",
            "Pickers for 9 days in 10": f"{whole(high).sum():,}",
            "Lines ordered": f"{workday.ordered_lines:,.0f}",
            "Lines to come": f"{workday.expected_lines:,.0f}",
        }
    )
    show.grid(summary.crew_table(plan))
    st.caption(
        "Whole pickers for the zone's busiest wave; in brackets, before rounding up. The second"
        " crew is enough on nine days of ten."
    )
