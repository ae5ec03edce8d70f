"""The tab Whom to call on What-if."""

from dataclasses import dataclass

import streamlit as st

from owbp.advice import Advice, Curve, Ranking, Suggestion, consult, scenario_of
from owbp.planning import Plan
from owbp.reports import advice as report
from owbp.reports.charts import curve_chart
from owbp.ui.ahead import savings_view
from owbp.ui.ahead.what_if_state import WhatIf
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.words import count


@dataclass
class Consulted:
    plan: Plan | None = None
    advice: Advice | None = None


def tab(plan: Plan) -> None:
    show.text(
        "The cut-offs, departures and docks that are most worth negotiating. Each gain is confirmed"
        " by planning the day again.",
        muted=True,
    )
    if _in_hours(plan):
        if savings := savings_view.controls(plan):
            savings_view.results(plan, savings)
    elif advice := _controls(plan):
        _suggestions(plan, advice)
        _curves(advice.ranking.base, advice.curves)


def _in_hours(plan: Plan) -> bool:
    """Advice is in paid hours by default where the plan is made for them, or there is a history."""
    usual = plan.goal == "crew" or bool(savings_view.history_for(plan))
    aims = {False: "A more even day", True: "Fewer paid hours"}
    chosen = st.segmented_control(
        "Aim",
        aims,
        default=usual,
        format_func=aims.__getitem__,
        required=True,
        key=f"advice-aim-{usual}",
        persist_state="session",
    )
    return bool(chosen)


def _controls(plan: Plan) -> Advice | None:
    work = session()
    state = work.state(Consulted)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        savings_view.most_to_ask()
        st.selectbox(
            "Changes to ask for together",
            range(2, 9),
            1,
            key="size",
            persist_state="session",
            width=210,
        )

        def keep(advice: Advice) -> None:
            state.plan, state.advice = plan, advice

        def start() -> None:
            most, size = st.session_state["most"], st.session_state["size"]
            work.start(lambda job: consult(plan, job.runner, most, size, curves=True), keep)

        st.button("Find the best changes", type="primary", on_click=start, disabled=bool(work.job))
    return state.advice if state.plan is plan else None


def _gain_text(ranking: Ranking, suggestion: Suggestion) -> str:
    gains = report.gains(ranking.base, suggestion.plan)
    parts = [
        f"{name.lower()} {abs(gain):,.0f} minutes {'lower' if gain > 0 else 'higher'}"
        for name in ("Peak", "Range")
        if (gain := round(gains[name]))
    ]
    saved = round(gains["Pickers"])
    pickers = f"{count(abs(saved), 'picker')} {'fewer' if saved > 0 else 'more'}"
    return "; ".join([pickers if saved else "As many pickers", *parts])


def _offer(plan: Plan, ranking: Ranking, suggestion: Suggestion, prefix: str, name: str) -> None:
    workday = ranking.base.workday
    changes = "; ".join(report.change_text(workday, change) for change in suggestion.changes)
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        show.labelled(f"{prefix}{changes}", _gain_text(ranking, suggestion))
        st.button(
            "Try it",
            f"try-{prefix}",
            disabled=bool(session().job),
            on_click=session().state(WhatIf).try_out,
            args=[plan, scenario_of(workday, suggestion.changes, name[:60])],
        )


def _suggestions(plan: Plan, advice: Advice) -> None:
    ranking, package, _ = advice
    if plan.workday.strategy.picks_ahead:
        show.notice(
            "warning",
            "Your plan picks ahead, which gives most of these gains already. The figures are for"
            " the same day without picking ahead.",
        )
    show.text(report.base_text(ranking), muted=True)
    if package and len(package.changes) > 1:
        st.header("Best asked for together")
        _offer(plan, ranking, package, "", f"{len(package.changes)} changes together")
    st.header("One change at a time")
    if not ranking.suggestions:
        show.notice("info", report.NOTHING)
    with st.container(gap="xsmall"):
        for place, suggestion in enumerate(ranking.suggestions, 1):
            (change,) = suggestion.changes
            who = (
                "More" if change.truck is None else ranking.base.workday.truck_labels[change.truck]
            )
            _offer(
                plan,
                ranking,
                suggestion,
                f"{place}. ",
                f"{who} {change.kind.replace('cutoff', 'cut-off')}",
            )


def _curves(base: Plan, drawn: dict[str, Curve]) -> None:
    docks, cutoffs = drawn["docks"], drawn["cutoff_minutes"]
    with st.container(key="panels"):
        left, right = st.columns(2, gap="large")
        with left:
            st.header("More or fewer docks")
            now = base.workday.settings.docks or max(docks)
            show.chart(curve_chart(docks, now, "Docks", {n: str(n) for n in docks}), "dock-curve")
        with right:
            st.header("Every cut-off moved")
            if cutoffs:
                labels = {m: f"{m / 60:+.3g} h".replace("-", "−") if m else "0" for m in cutoffs}
                show.chart(curve_chart(cutoffs, 0, "← earlier · later →", labels), "cutoff-curve")
            else:
                st.caption("These orders have no cut-offs: they are all in when the day starts.")
