"""A plan as a workbook and on paper."""

import time
from typing import NamedTuple

import streamlit as st

from owbp.planning import Baseline, Plan, site_moment
from owbp.reports.printing import Per, print_view
from owbp.reports.status import version_text
from owbp.reports.workbooks import XLSX, plan_workbook
from owbp.shift import Status
from owbp.store import plans
from owbp.store.plans import Published
from owbp.ui.shell import stored


class Handout(NamedTuple):
    """A plan that is published has docks, ticks and a version."""

    plan: Plan
    published: Published | None = None

    @property
    def status(self) -> Status | None:
        return stored.status(self.published) if self.published else None

    @property
    def stamp(self) -> str:
        workday, published = self.plan.workday, self.published
        made = f"This copy made at {workday.day.clock(site_moment(workday.settings, time.time()))}"
        if not published:
            return f"Not published: no version or docks. {made}"
        latest = plans.latest(stored.database(), published.entry.date) or published.entry
        old = (
            f"OUT OF DATE: version {latest.version} is newer. "
            if latest.id != published.entry.id
            else ""
        )
        version = version_text(published).partition(", ")[2]
        orders = f"Orders as of {published.clock(published.last_export.taken_at)}"
        return f"{old}V{version[1:]}. {orders}. {made}"


def hand_out(handout: Handout, baseline: Baseline) -> None:
    plan, date = handout.plan, handout.plan.workday.day.date
    version = f"-v{handout.published.entry.version}" if handout.published else ""
    rows = st.checkbox("Add a sheet with each row of the export and its wave, for batching")
    st.download_button(
        "Download the workbook",
        lambda: plan_workbook(
            plan, baseline, source_rows=rows, stamp=handout.stamp, status=handout.status
        ),
        f"wave-plan-{date}{version}.xlsx" if date else "wave-plan.xlsx",
        XLSX,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )


def printable(handout: Handout) -> None:
    options: list[Per] = ["wave", "zone"]
    if per := st.segmented_control(
        "Print the checklists", options, format_func="A page per {}".format
    ):
        with st.container(border=True):
            st.iframe(print_view(handout.plan, per, handout.stamp, handout.status), height=520)
