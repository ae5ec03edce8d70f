"""The parts of the page Whom to call."""

from dataclasses import dataclass

import streamlit as st

from owbp.planning.advice import MOST_MINUTES, Advice, Suggestion, scenario_of
from owbp.planning.counsel import Counsel, consult
from owbp.planning.curves import Curve
from owbp.planning.plan import Plan
from owbp.reports import advice as report
from owbp.ui import show
from owbp.ui.navigation import page
from owbp.ui.session import session
from owbp.ui.what_if_state import WhatIf
from owbp.words import count, duration


@dataclass
class Consulted:
    plan: Plan | None = None
    counsel: Counsel | None = None


def controls(plan: Plan) -> Counsel | None:
    work = session()
    state = work.state(Consulted)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = [60, 120, 180, MOST_MINUTES, 360, 480]
        most = st.selectbox(
            "Ask of a truck at most",
            options,
            3,
            duration,
            key="most",
            persist_state="session",
            width=190,
        )
        size = st.number_input(
            "Changes in a package", 2, 8, 3, key="size", persist_state="session", width=190
        )

        def start() -> None:
            work.start(
                lambda job: consult(plan, job.runner, most, size, curves=True),
                lambda counsel: vars(state).update(plan=plan, counsel=counsel),
            )

        st.button("Find the best changes", type="primary", on_click=start, disabled=bool(work.job))
    return state.counsel if state.plan is plan else None


def _gain_text(advice: Advice, suggestion: Suggestion) -> str:
    gains = report.gains(advice.base, suggestion.plan)
    minutes = ", ".join(f"{name.lower()} {-gains[name]:+,.0f}" for name in ("Range", "Peak"))
    pickers = gains["Pickers"]
    crew = (
        f"{count(abs(pickers), 'picker')} {'fewer' if pickers > 0 else 'more'}"
        if pickers
        else "as many pickers"
    )
    return f"{minutes.capitalize().replace('-', '−')} minutes; {crew} at the peak"


def _offer(plan: Plan, advice: Advice, suggestion: Suggestion, prefix: str, name: str) -> None:
    workday = advice.base.workday
    changes = "; ".join(report.change_text(workday, change) for change in suggestion.changes)
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        show.labelled(f"{prefix}{changes}", _gain_text(advice, suggestion))
        if st.button("Try it", f"try-{prefix}", disabled=bool(session().job)):
            session().state(WhatIf).add(plan, scenario_of(workday, suggestion.changes, name[:60]))
            st.switch_page(page("what_if"))


def ranking(plan: Plan, counsel: Counsel) -> None:
    advice, package, _ = counsel
    show.text(report.base_text(advice), muted=True)
    if package and len(package.changes) > 1:
        st.header("The best package")
        _offer(plan, advice, package, "", f"Package of {len(package.changes)}")
    st.header("One change at a time")
    if not advice.suggestions:
        show.notice("info", report.NOTHING)
    with st.container(gap="xsmall"):
        for place, suggestion in enumerate(advice.suggestions, 1):
            (change,) = suggestion.changes
            who = "More" if change.truck is None else advice.base.workday.truck_labels[change.truck]
            _offer(
                plan,
                advice,
                suggestion,
                f"{place}. ",
                f"{who} {change.kind.replace('cutoff', 'cut-off')}",
            )


def curves(base: Plan, drawn: dict[str, Curve]) -> None:
    docks, cutoffs = drawn["docks"], drawn["cutoff_minutes"]
    with st.container(key="panels"):
        left, right = st.columns(2, gap="large")
        with left:
            st.header("More or fewer docks")
            now = base.workday.settings.docks or max(docks)
            show.chart(
                report.curve_chart(docks, now, "Docks", {n: str(n) for n in docks}), "dock-curve"
            )
        with right:
            st.header("Every cut-off moved")
            if cutoffs:
                labels = {m: f"{m / 60:+.3g} h".replace("-", "−") if m else "0" for m in cutoffs}
                show.chart(
                    report.curve_chart(cutoffs, 0, "← earlier · later →", labels), "cutoff-curve"
                )
            else:
                st.caption("These orders have no cut-offs: they are all in when the day starts.")
