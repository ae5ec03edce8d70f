import streamlit as st

from owbp.orders import UnusableRows
from owbp.ui.day import advanced_view, changes_view, settings_view, timetable_view
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import saving
from owbp.words import listing

purpose = "How your site works. Each change is saved at once, for everyone."
saving.title("Settings", "How the sample works." if session().sample else purpose, "settings")

draft = session().draft
error = None if draft.content is None else session().obstacle()
unscheduled = isinstance(error, UnusableRows) and error.unscheduled
with st.container():
    settings_view.running_day()
    if draft.content is None:
        show.notice(
            "info", "There are no orders yet. You can set up the site first, or load them now."
        )
        next_step("orders", "Go to Orders")
    elif unscheduled:
        title = f"Enter a departure in the timetable below for {listing(unscheduled)}."
        show.notice(
            "warning", title, ["Names that leave on one truck can be grouped under Advanced."]
        )
        st.markdown("[Down to the timetable](#timetable)")
    elif error:
        show.error("No plan is possible yet.", error)
    else:
        next_step("plan", "Go to the plan")

with st.container(key="panels"):
    left, right = st.columns(2, gap="large")
    with left:
        st.header("Opening hours")
        settings_view.opening_hours()
        settings_view.working_days()
        settings_view.closed_dates()
        st.header("Breaks")
        settings_view.breaks()
    with right:
        st.header("Docks")
        settings_view.docks()
        st.header("Pace")
        settings_view.pace()

st.header("Timetable", anchor="timetable")
st.caption(
    "For exports without departures. What you enter here overrides the file. To paste rows from a"
    " spreadsheet, click the first cell of an empty row and press Ctrl+V. Rows below it are"
    " replaced."
)
timetable_view.timetable()

with st.expander("Advanced"):
    advanced_view.search()
    advanced_view.picking_ahead()
    advanced_view.release_and_time_zone()
    advanced_view.late_orders()
    advanced_view.hours_ahead()
    advanced_view.groups()

if not session().sample:
    st.header("Recent changes")
    changes_view.recent()

st.header("Settings file")
settings_view.settings_file()
