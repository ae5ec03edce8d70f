"""What is folded below a plan. Each part is only drawn once it is opened."""

import streamlit as st

from owbp.planning import BASELINES, Plan
from owbp.reports import reasons, summary
from owbp.reports.charts import dock_chart, zone_map
from owbp.reports.wall import placed_breaks
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts, release
from owbp.ui.widgets.figures import compared
from owbp.ui.widgets.handouts import Handout
from owbp.ui.widgets.inputs import bound


def _both(plan: Plan) -> dict[str, Plan]:
    baseline = session().baseline
    return {f"Before: {BASELINES[baseline]}": plan.baseline(baseline), "After: the plan": plan}


def why(plan: Plan, zone: int | None) -> None:
    with show.fold("Why is the busiest wave still this busy?") as is_open:
        if not is_open:
            return
        if plan.workday.strategy.cuts_visits:
            show.text("A wave can only take the lines that are ordered by its start.")
            show.text(summary.visits_text(plan))
        elif zone is None:
            show.text("Each zone has its own reasons. Choose one above the charts.")
        else:
            for heading, lines in reasons.why(plan, zone).items():
                show.notice("info", f"{plan.workday.zones[zone]}. {heading}", lines)


def docks(plan: Plan) -> None:
    with show.fold("Docks in use, wave by wave") as is_open:
        if is_open:
            show.chart(dock_chart(_both(plan)), "docks")


def figures(plan: Plan) -> None:
    with show.fold("All figures, zone by zone") as is_open:
        if not is_open:
            return
        work, plans = session(), _both(plan)
        before = next(iter(plans.values()))
        st.selectbox(
            "Before means",
            BASELINES,
            list(BASELINES).index(work.baseline),
            lambda kind: BASELINES[kind].capitalize(),
            help="These are the two extremes, not a record of how you pick today.",
            width=300,
            **bound("baseline", work.baseline, lambda kind: setattr(work, "baseline", kind)),
        )
        compared(summary.headline(before, is_paid=False), summary.headline(plan))
        for line in [*summary.outlook_lines(plan), *placed_breaks(plan, work.settings)]:
            show.text(line)
        if plan.workday.outlook:
            show.grid(summary.outlook_table(plan))
        show.grid(summary.zone_table(plan, before))
        if len(plan.workday.zones) > 1:
            show.chart(zone_map(plans), "map")


def quality(plan: Plan, *, is_own: bool) -> None:
    with show.fold("Could a better plan exist?") as is_open:
        if not is_open:
            return
        work, strategy = session(), plan.workday.strategy
        show.text(summary.quality_text(plan))
        is_settled = plan.is_best_possible or strategy.cuts_visits or strategy.follows_roster
        if is_own and not (is_settled or strategy.target):
            st.button(
                "Search two minutes longer",
                on_click=work.start_planning,
                kwargs={"prove": True},
                disabled=work.out_of_date or work.job is not None,
                help="It ends sooner if it is sure that there is no better plan.",
            )


def more_files(handout: Handout, *, may_edit: bool) -> None:
    with show.fold("Files for the warehouse system") as is_open:
        if not is_open:
            return
        st.subheader("For batching")
        handouts.workbook(handout, source_rows=True)
        st.subheader("Release list")
        st.caption("A CSV file with a row per order and zone, in your system's layout.")
        if may_edit:
            release.layout_form()
        settings = session().settings if may_edit else handout.plan.workday.settings
        release.download(handout, settings.release, preview=True)
