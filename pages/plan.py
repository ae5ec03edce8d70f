import streamlit as st

from owbp.planning import open_orders_warning
from owbp.reports.summary import contents_text, day_text
from owbp.solver import is_compiling
from owbp.ui.day import outlook_view, plan_view
from owbp.ui.shell import guards, show
from owbp.ui.shell.job import watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import which_plan

guards.title(
    "Plan",
    "Spread the picking over the day, so that every truck leaves on time and the waves are level.",
)
if published := which_plan.published_instead():
    plan_view.of_the_floor(published)
    next_step("checklists", "Next: the checklists")
    st.stop()
guards.need_orders()

work = session()
work.follow_history()
with st.container():
    plan_view.adopted()
    if workday := guards.usable_workday():
        show.text(f"{day_text(workday)}: {contents_text(workday)}")
        outlook_view.still_open(workday)
    if work.job:
        watch(work.job)
    elif work.plan and work.out_of_date:
        guards.warn_out_of_date()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if workday and not work.job:
            st.button(
                "Make the plan",
                type="primary" if work.out_of_date else "secondary",
                icon=":material/play_arrow:",
                on_click=work.start_planning,
            )
            plan_view.choose_goal()
            plan_view.choose_beginning()
        if work.plan:
            st.space("stretch")
            plan_view.choose_baseline()
    if workday and not work.job and is_compiling():
        st.caption(
            "The planner is still being prepared, so the first plan takes up to a minute longer."
        )

if work.plan:
    plan_view.results(work.plan)
    if warnings := [w for w in work.plan.warnings if w != open_orders_warning(work.plan.workday)]:
        show.notice("warning", "Worth checking", warnings)
    next_step("checklists", "Next: the checklists")
elif workday:
    plan_view.unplanned(workday)
