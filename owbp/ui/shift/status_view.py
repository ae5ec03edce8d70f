"""The Status page, which refreshes by itself."""

import pandas as pd
import streamlit as st

from owbp.reports import status as report
from owbp.reports.charts import dock_timeline, progress_chart
from owbp.store import plans
from owbp.ui.shell import show, stored
from owbp.ui.shell.access import visitor
from owbp.ui.shell.guards import need_published
from owbp.ui.widgets.figures import late_trucks
from owbp.ui.widgets.inputs import zone_choice
from owbp.words import count

REFRESH_SECONDS = 5


def _listed(title: str, table: pd.DataFrame, nothing: str) -> None:
    st.subheader(title)
    if table.empty:
        st.caption(nothing)
    else:
        show.table(table)


@st.fragment(run_every=REFRESH_SECONDS)
def board() -> None:
    if not visitor().may_view:
        st.rerun()
    published = need_published()
    status, workday = plans.status(stored.database(), published), published.plan.workday
    show.text(f"{stored.version_text(published)}. It is now {workday.day.clock(status.now)}.")

    if workday.outlook:
        expected = count(workday.expected_lines, "more line")
        as_of = workday.day.clock(workday.as_of)
        show.text(
            f"This is the work ordered by {as_of}. About {expected} are expected.", muted=True
        )
    late_trucks(published.plan)
    trucks = report.trucks_table(status)
    here = (workday.trucks.departure > status.now)[trucks.index]
    at_risk = trucks[trucks.State == "At risk"].drop(columns="State")
    ready = trucks[(trucks.State == "Complete") & here].drop(columns=["State", "Lines left"])
    show.figures(
        {
            "Order sets done": f"{status.done.sum():,} of {len(status.done):,}",
            "Overdue": f"{status.overdue.sum():,}",
            "Trucks at risk": f"{len(at_risk):,}",
            "Ready to load": f"{len(ready):,}",
        }
    )
    show.grid(report.zones_table(status))

    st.header("Planned against done")
    zone = zone_choice(workday.zones, "status-zone", everything=True)
    show.chart(progress_chart(status, zone), "progress")
    with st.container(key="panels"):
        left, right = st.columns(2, gap="large")
        with left:
            _listed(
                "Trucks at risk",
                at_risk,
                "None: at the planned pace every truck is picked in time.",
            )
        with right:
            _listed("Complete and ready to load", ready, "None at the moment.")
    _listed("Overdue order sets", report.overdue_table(status), "None.")
    st.header("Docks")
    show.chart(dock_timeline(status), "timeline")
