"""The tab Scenarios on What-if."""

from functools import partial

import streamlit as st

from owbp.advice import Comparison
from owbp.planning import Plan
from owbp.reports import comparison as report
from owbp.reports.charts import pickers_chart, workload_chart
from owbp.reports.summary import PEAK_MEANING, RANGE_MEANING
from owbp.reports.workbooks import XLSX, comparison_workbook
from owbp.store import site
from owbp.ui.ahead.what_if_state import REFUSED, WhatIf, fault_in
from owbp.ui.shell import show, stored
from owbp.ui.shell.navigation import go_to
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import zone_choice
from owbp.ui.widgets.scenario_form import Fields
from owbp.words import count, listing


def form(plan: Plan) -> None:
    work = session()
    state = work.state(WhatIf)
    fields = Fields(state.form, plan.workday)
    with st.form("scenario", enter_to_submit=False):
        fields.moves("All trucks")
        with st.container(horizontal=True):
            fields.docks()
            fields.volume_and_splitting()
        fields.picking_ahead()
        with st.expander("Breaks and pace"):
            fields.breaks_and_rates()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            fields.name()
            fields.submit_button(
                "Compare with the plan",
                partial(state.submit, plan),
                type="primary",
                disabled=bool(work.job),
            )
        fields.refusal(REFUSED)


def scenarios(plan: Plan) -> None:
    with st.container():
        _scenario_list(plan)
        _saved(plan)
    if comparison := session().state(WhatIf).comparison(plan):
        st.header("Side by side")
        _results(comparison)


def _saved(plan: Plan) -> None:
    work = session()
    if not (kept := stored.if_available(lambda: site.load_scenarios(stored.database()))):
        return
    with st.expander(f"{count(len(kept), 'scenario')} kept for the site"):
        for number, (name, scenario) in enumerate(kept.items()):
            with st.container(horizontal=True, vertical_alignment="center"):
                show.labelled(name, "; ".join(scenario.describe()))
                st.button(
                    "Delete",
                    f"delete-{number}",
                    type="tertiary",
                    on_click=site.delete_scenario,
                    args=[stored.database(), name],
                )
                st.button(
                    "Try today",
                    f"again-{number}",
                    disabled=bool(work.job),
                    on_click=work.state(WhatIf).try_out,
                    args=[plan, scenario],
                )


def _scenario_list(plan: Plan) -> None:
    work = session()
    state = work.state(WhatIf)
    comparison = state.comparison(plan)
    solved = report.titled(comparison) if comparison else {}
    for number, (name, scenario) in enumerate(list(state.scenarios.items())):
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            show.labelled(name, "; ".join(scenario.describe()))
            st.button(
                "Edit", f"edit-{number}", type="tertiary", on_click=state.form.open, args=[scenario]
            )
            st.button(
                "Remove", f"remove-{number}", type="tertiary", on_click=state.remove, args=[name]
            )
            if st.button("Keep for the site", f"keep-{number}", type="tertiary"):
                site.save_scenario(stored.database(), scenario)
                st.toast("Kept for the site. Every planner can try it on any day.")
            current = comparison is not None and scenario in comparison.scenarios
            if st.button(
                "Make this the plan",
                f"adopt-{number}",
                disabled=not current or work.out_of_date or bool(work.job),
            ):
                work.adopt(scenario, solved[name])
                state.remove(name)
                go_to("plan")
        if absent := scenario.absent(plan.workday):
            show.text(f"Not in these orders, and so not moved: {listing(absent)}.", muted=True)
        if not current and (fault := fault_in(plan, scenario)):
            show.error(f"{name} does not fit the current plan.", fault)
    if state.scenarios and not work.job and (not comparison or len(solved) <= len(state.scenarios)):
        st.button("Compare these with the plan", on_click=state.compare, args=[plan])


def _results(comparison: Comparison) -> None:
    plans = report.titled(comparison)
    show.grid(report.figures_table(comparison), index=True)
    st.caption(report.figures_meaning(comparison))
    st.caption(f"Peak is {PEAK_MEANING}. Range is {RANGE_MEANING}.")

    zone = zone_choice(comparison.base.workday.zones, "what-if-zone", everything=True)
    show.chart(workload_chart(plans, zone), "scenarios")
    show.chart(pickers_chart(plans, zone), "scenario-pickers")
    with st.expander("Range, peak and pickers of each zone"):
        show.table(report.zones_table(comparison))

    for name, plan in list(plans.items())[1:]:
        late, moved = report.late_table(comparison, plan), report.moved_table(comparison, plan)
        show.labelled(name, report.late_text(late) if len(late) else "")
        if len(late) > 1:
            with st.expander("Late lines per truck"):
                show.table(late)
        with st.expander(f"What moved: {count(len(moved), 'order set')}"):
            show.table(moved)
    st.download_button(
        "Download the comparison",
        lambda: comparison_workbook(comparison),
        "what-if.xlsx",
        XLSX,
        on_click="ignore",
        icon=":material/download:",
    )
