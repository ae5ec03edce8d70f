"""Whom to call, in paid hours and money."""

from dataclasses import dataclass

import streamlit as st

from owbp.advice import MOST_MINUTES, Request, Savings, days_to_try, find_savings
from owbp.forecast import History, of_this_site
from owbp.planning import Plan
from owbp.reports import savings as report
from owbp.reports.workbooks import XLSX, savings_workbook
from owbp.ui.ahead.what_if_state import WhatIf
from owbp.ui.shell import show, stored
from owbp.ui.shell.session import session
from owbp.words import duration


@dataclass
class Found:
    plan: Plan | None = None
    savings: Savings | None = None


def history_for(plan: Plan) -> History | None:
    """Its days, if they are of the site that the plan is for."""
    draft = session().draft
    history = draft.history if draft.made_up else stored.if_available(stored.site_history)
    return history and of_this_site(history, plan.workday, [])


def most_to_ask() -> None:
    options = [60, 120, 180, MOST_MINUTES, 360, 480]
    st.selectbox(
        "Move a truck by at most",
        options,
        3,
        duration,
        key="most",
        persist_state="session",
        width=190,
    )


def controls(plan: Plan) -> Savings | None:
    work, history = session(), history_for(plan)
    state = work.state(Found)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        most_to_ask()

        def keep(savings: Savings) -> None:
            state.plan, state.savings = plan, savings

        def start() -> None:
            most = st.session_state["most"]
            work.start(
                lambda job: find_savings(days_to_try(plan.workday, history), job.runner, most), keep
            )

        st.button("Find the best changes", type="primary", on_click=start, disabled=bool(work.job))
    if not (history and history.counted):
        st.caption(
            "This tries one day only. With a history, each change is tried on up to 20 days."
        )
    return state.savings if state.plan is plan else None


def _try(plan: Plan, request: Request) -> None:
    name = report.request_text(request).partition(" (at")[0][:60]
    scenario = request.scenario(plan.workday).model_copy(update={"name": name})
    session().state(WhatIf).try_out(plan, scenario)


def results(plan: Plan, savings: Savings) -> None:
    show.text(report.base_text(savings), muted=True)
    if not savings.found:
        show.notice("info", report.NOTHING)
    elif report.is_slight(savings):
        show.notice(
            "info", "Hardly worth a call: the best of these saves under 1% of the paid hours."
        )
    with st.container(gap="xsmall"):
        for place, saving in enumerate(savings.found, 1):
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                asked = report.request_text(saving.request)
                show.labelled(f"{place}. {asked}", report.saving_text(savings, saving))
                there = saving.request.kind == "pick_ahead" and plan.workday.strategy.picks_ahead
                st.button(
                    "In use today" if there else "Try it today",
                    f"try-{place}",
                    disabled=there or bool(session().job),
                    on_click=_try,
                    args=[plan, saving.request],
                )
    st.download_button(
        "Download the advice",
        lambda: savings_workbook(savings),
        "advice.xlsx",
        XLSX,
        on_click="ignore",
        icon=":material/download:",
    )
