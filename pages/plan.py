import streamlit as st

from owbp.ui.day import (
    columns_view,
    outlook_view,
    plan_screen,
    publish_view,
    remedies_view,
    splits_view,
    tweaks_view,
)
from owbp.ui.shell import guards
from owbp.ui.shell.session import session
from owbp.ui.widgets import measured_pace, saving, which_plan

work = session()
remedies_view.stop_if_outdated()
saving.answers()
guards.plan_the_orders()
has_orders = work.draft.content is not None
handout = which_plan.own() if has_orders else which_plan.of_the_floor()

with st.container(key="screen", gap="xsmall"):
    with plan_screen.head("Plan", handout):
        if has_orders and handout:
            publish_view.publish(handout)
    with st.container(gap="xsmall"):
        guards.news()
        saving.reminders("plan")
        if has_orders:
            guards.need_readable_orders()
            guards.progress()
            tweaks_view.started_wave()
        elif not handout:
            guards.need_orders()
        which_plan.name(handout)
    answer = st.container(gap="xsmall")
    pace = measured_pace.of_the_tab(work.settings)
    if has_orders:
        tweaks_view.controls(pace)
        tweaks_view.outcome()
    zone = plan_screen.waves(handout) if handout else None
    if handout:
        with answer:  # while the browser draws the charts
            more = [
                *splits_view.reminder("plan"),
                *columns_view.lacking(),
                *measured_pace.drift(pace),
            ]
            plan_screen.verdict(handout, more)
    if handout and not handout.published:
        remedies_view.offer()  # it comes late, and here it moves no control

if has_orders:
    outlook_view.today()
if handout:
    plan_screen.below(handout, zone, may_edit=has_orders)
