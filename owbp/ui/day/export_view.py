"""Publishing a plan from the Export page."""

import streamlit as st

from owbp.clock import date_text
from owbp.errors import InputError
from owbp.planning import Plan
from owbp.shift import current_date, site_moment
from owbp.store import plans
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import next_step, page
from owbp.ui.shell.session import session


def publish(plan: Plan) -> None:
    """Orders of a day that is over, such as a sample's, are offered as today's."""
    work, workday = session(), plan.workday
    today = current_date(workday, site_moment(workday.settings))
    if plan.not_for_the_floor:
        show.notice("warning", "This plan cannot go to the floor.", plan.not_for_the_floor)
        next_step("plan", "Undo the what-if on the Plan page")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input(
            "Publish for", max(workday.day.date or today, today), format="YYYY-MM-DD", width=170
        )
        pressed = st.button(
            "Publish to the floor", type="primary", disabled=work.out_of_date or bool(work.job)
        )
    if workday.day.date and workday.day.date != date:
        st.caption(f"These are the orders of {date_text(workday.day.date)}.")
    try:
        if any(entry.date == date for entry in plans.entries(stored.database())):
            st.caption("That day has a plan already. This replaces it, unless picking has started.")
        if pressed:
            plans.publish(stored.database(), plan, date, visitor().name)
            stored.remember(work.draft.past_day())
            work.news = f"Published for {date_text(date)}."
            st.switch_page(page("floor" if date == today else "published"))
    except InputError as error:
        show.error("The plan cannot be published.", error)
