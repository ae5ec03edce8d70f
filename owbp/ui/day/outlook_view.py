"""The controls on the plan that appear while a day's orders are still arriving."""

import datetime as dt

import streamlit as st

from owbp.clock import time_of
from owbp.day import Workday, open_orders_warning
from owbp.orders import natural
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import bound


def today() -> None:
    """What the supervisor knows about today, and the forecast does not."""
    work = session()
    if not (workday := work.draft.attempt(Draft.workday)):
        return

    def taken(time: dt.time | None) -> None:
        work.update(taken_at=f"{time:%H:%M}" if time else None)

    if workday.outlook or not work.draft.expects:
        with st.expander("Is today different from the forecast?"):
            expects = bound("expects", work.draft.expects, lambda on: work.update(expects=on))
            st.toggle("Expect more orders", work.draft.expects, **expects)
            if workday.outlook and workday.timing:
                show.text(workday.outlook.basis, muted=True)
                as_of = time_of(workday.day.clock(workday.timing.exported))
                change = bound("taken-at", as_of, taken)
                st.time_input("Export taken at", as_of, step=300, format="24h", width=140, **change)
                hints(workday)
    elif open_orders_warning(workday):
        next_step("history", "Add earlier days")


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
                "busier",
                round(100 * busier),
                lambda n: work.update(hints=work.draft.hints._replace(busier=n / 100)),
            ),
        )
        st.multiselect(
            "Trucks that do not run today",
            sorted({*workday.trucks.name, *not_running}, key=natural),
            not_running,
            placeholder="None",
            **bound(
                "not-running",
                not_running,
                lambda names: work.update(
                    hints=work.draft.hints._replace(not_running=tuple(names))
                ),
            ),
        )
