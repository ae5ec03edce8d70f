import streamlit as st

from owbp.reports.summary import contents_text, day_text
from owbp.ui.day import export_view
from owbp.ui.shell import guards, show
from owbp.ui.shell.session import session
from owbp.ui.widgets import figures, handouts, release, which_plan

export_view.leave_after_publishing()
guards.title("Export", "Hand the plan out: on tablets, as an Excel workbook or on paper.")
handout = which_plan.own_or_published()
plan, baseline = handout.plan, session().baseline
own = not handout.published

show.text(f"{day_text(plan.workday)}: {contents_text(plan.workday)}")
figures.late_trucks(plan)
if own:
    st.header("On tablets")
    st.caption("A published plan is kept, and everyone can tick its checklists.")
    export_view.publish(plan)
    handout = export_view.handout(plan)
st.header("On paper")
handouts.printable(handout)
st.header("In Excel")
handouts.hand_out(handout, baseline)
st.markdown(
    """
| Sheet | What it holds |
| --- | --- |
| Summary | Range, peak and pickers, before and after, for the day and for each zone |
| Wave plan | Every order set with its wave, to filter and sort |
| Checklist, one per zone | What to pick wave by wave, with a box to tick |
| Workload, Charts | Minutes and pickers per wave, and the before and after charts |
| Docks | Docks in use against the limit |
| Staffing, Roster | Pickers per shift, hours and cost, and where the roster falls short |
| Crew | With shifts or floaters: who works where, their breaks and their moves |
| Peaks | What holds each zone's busiest and quietest wave |
| Settings, Warnings | What the plan was made with, and what is worth checking |
"""
)
if st.toggle("Hand the plan back to the warehouse system"):
    st.caption("A CSV file with a row per order and zone, in the layout that your system reads.")
    if own:
        release.layout_form()
    settings = session().settings if own else plan.workday.settings
    release.download(handout, settings.release, preview=True)
