"""The parts of the Plan page."""

import time

import streamlit as st

from owbp.planning import BASELINES, Plan, Workday
from owbp.reports import summary
from owbp.reports.charts import dock_chart, pickers_chart, workload_chart, zone_map
from owbp.reports.reasons import why
from owbp.reports.wall import placed_breaks
from owbp.store.plans import Published
from owbp.ui.day import outlook_view
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets.figures import compared, late_trucks
from owbp.ui.widgets.inputs import bound, zone_choice


def choose_baseline() -> None:
    work = session()
    st.selectbox(
        "Compare with",
        BASELINES,
        list(BASELINES).index(work.baseline),
        lambda kind: BASELINES[kind].capitalize(),
        help="These are the two extremes, not a record of how you pick today.",
        width=300,
        **bound("baseline", lambda kind: setattr(work, "baseline", kind)),
    )


def choose_goal() -> None:
    """With a plan on the page, choosing the other goal makes that plan at once."""
    work = session()

    def choose(goal: str) -> None:
        work.change({"goal": goal})
        if work.plan and work.out_of_date:
            work.start_planning()

    goal = work.settings.goal
    st.segmented_control(
        "Goal",
        dict.fromkeys(["range", "crew", goal]),
        default=goal,
        format_func=summary.GOALS.__getitem__,
        required=True,
        **bound(f"aim-{goal}", choose),
    )


def choose_beginning() -> None:
    """While the export's day is running, its plan can leave out the waves that have started."""
    work, now = session(), time.time()
    if not work.draft.can_begin_now(now):
        return

    def choose(beginning: str) -> None:
        if beginning != chosen:  # Streamlit also calls this when the control goes out of view
            work.update(from_now=beginning == "now")
            if work.plan and not work.draft.error():
                work.start_planning()

    names = {"now": "From now on", "opening": "The whole day"}
    chosen = "now" if work.draft.begins_now(now) else "opening"
    st.segmented_control(
        "The day has begun. Plan",
        names,
        default=chosen,
        format_func=names.__getitem__,
        required=True,
        help="A plan from now on gives the running wave only what cannot wait.",
        **bound(f"beginning-{chosen}", choose),
    )


def adopted() -> None:
    work = session()
    if scenarios := work.draft.adopted:
        changes = [line for scenario in scenarios for line in scenario.describe()]
        show.notice("info", "The orders are changed by a what-if that you adopted.", changes)
        st.button("Undo these changes", on_click=work.update, kwargs={"adopted": ()})


def unplanned(workday: Workday) -> None:
    title = f"Without a plan: {BASELINES['deadline']}"
    show.chart(
        workload_chart({title: Plan(workday, workday.due[workday.sets.truck])}, None), "unplanned"
    )


def of_the_floor(published: Published) -> None:
    """The published plan, to look at only."""
    plan = published.plan
    show.text(summary.contents_text(plan.workday))
    late_trucks(plan)
    choose_baseline()
    results(plan, own=False)
    if published.warnings:
        show.notice("warning", "Worth checking", published.warnings)


def results(plan: Plan, *, own: bool = True) -> None:
    """Only the tab's `own` plan can be improved, or held against the tab's settings."""
    work = session()
    baseline = work.baseline
    before = plan.baseline(baseline)
    plans = {f"Before: {BASELINES[baseline]}": before, "After: the plan": plan}
    if plan.workday.outlook:
        outlook_view.headline(plan)
    else:
        compared(summary.headline(before), summary.headline(plan))
    if plan.workday.strategy.picks_ahead:
        show.text(summary.visits_text(plan))
    if own:
        _quality(plan)
        for line in placed_breaks(plan, work.settings):
            show.text(line)
    zones = plan.workday.zones
    if len(zones) > 1:
        st.header("All zones")
        show.chart(workload_chart(plans, None), "total")
        show.chart(zone_map(plans), "map")
        with st.expander("Range, peak and pickers of each zone"):
            show.table(summary.zone_table(plan, before))

    st.header("Zone by zone" if len(zones) > 1 else "Workload")
    zone = zone_choice(zones, "plan-zone", first=int(plan.work.sum(axis=1).argmax())) or 0
    show.text(summary.zone_text(plan, before, zone))
    show.chart(workload_chart(plans, zone), "zone")
    st.caption("Each block is one truck's lines in this zone. Point at a block for its details.")
    if not plan.workday.strategy.cuts_visits:
        st.subheader("Why is this peak still here?")
        for heading, reasons in why(plan, zone).items():
            show.notice("info", heading, reasons)
    st.subheader("Pickers per wave")
    show.chart(pickers_chart(plans, zone), "pickers")
    st.header("Docks")
    show.chart(dock_chart(plans), "docks")


def _quality(plan: Plan) -> None:
    work, strategy = session(), plan.workday.strategy
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text(summary.quality_text(plan))
        if not (plan.is_best_possible or strategy.cuts_visits or strategy.follows_roster):
            st.button(
                "Improve and prove",
                on_click=work.start_planning,
                kwargs={"prove": True},
                disabled=work.out_of_date or work.job is not None,
                help="Spend up to two minutes on a better plan, or on proof that there is none.",
            )
