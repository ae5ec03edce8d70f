"""The tab of History that shows the measured pace."""

import streamlit as st

from owbp.reports.charts import pace_chart
from owbp.reports.pace import NOTHING_TIMED
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import measured_pace
from owbp.ui.widgets.inputs import zone_choice


def tab() -> None:
    work = session()
    if not (found := measured_pace.of_the_tab(work.site)):
        show.notice("info", "A sample has no pick times." if work.sample else NOTHING_TIMED)
        show.text(
            "Add earlier exports that have them under Days. For the days that you publish, choose"
            " the columns Picked and Picker on Orders."
        )
        next_step("orders", "Open Orders")
        return
    show.text(
        "Measured from one of a picker's finished orders to the next, without waits, breaks and"
        " confirmations made in bulk. No names are kept."
    )
    measured_pace.offer(found, work.save)
    if zones := {zone.name: zone for zone in found.told}:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.subheader("Expected against taken")
            chosen = zone_choice(tuple(zones), "pace-zone")
        show.chart(pace_chart(list(zones.values())[chosen or 0]), "pace")
        st.caption(
            "The large marks are means of orders of like size. Above the dotted line, they took"
            " longer than that pace expects."
        )
