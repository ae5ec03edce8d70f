"""Workbooks to download, and a plan on paper."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from owbp.day import site_moment
from owbp.planning import Plan
from owbp.reports.printing import Per, print_view
from owbp.reports.status import version_text
from owbp.reports.workbooks import XLSX, plan_workbook
from owbp.shift import Status
from owbp.store import plans
from owbp.store.plans import Published
from owbp.ui.shell import downloads, stored
from owbp.ui.shell.session import session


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
            docks = "" if any(self.plan.docks) else ", so no dock numbers yet"
            return f"Draft: not published to the floor{docks}. {made}"
        latest = plans.latest(stored.database(), published.entry.date) or published.entry
        old = (
            f"OUT OF DATE: version {latest.version} is newer. "
            if latest.id != published.entry.id
            else ""
        )
        version = version_text(published).partition(", ")[2]
        orders = f"Orders as of {published.clock(published.last_export.taken_at)}"
        return f"{old}V{version[1:]}. {orders}. {made}"


def download(label: str, book: Callable[[], bytes], name: str, **look: Any) -> None:
    """A button for a workbook, which is made only when it is asked for."""
    downloads.button(label, book, f"{name}.xlsx", XLSX, **look)


def _is_being_replaced(handout: Handout) -> bool:
    return session().planning is not None and handout.plan is session().plan


def workbook(handout: Handout, *, source_rows: bool = False) -> None:
    plan, date, baseline = handout.plan, handout.plan.workday.day.date, session().baseline
    version = f"-v{handout.published.entry.version}" if handout.published else ""
    download(
        "Workbook with each row's wave" if source_rows else "Excel",
        lambda: plan_workbook(
            plan, baseline, source_rows=source_rows, stamp=handout.stamp, status=handout.status
        ),
        f"wave-plan-{date}{version}" if date else "wave-plan",
        disabled=_is_being_replaced(handout),
    )


def printout(handout: Handout) -> None:
    panel = st.popover("Print", icon=":material/print:", key="print", on_change="rerun")
    if not panel.open:
        return
    options: list[Per] = ["zone", "wave"]
    per = panel.segmented_control(
        "The checklists", options, default="zone", required=True, format_func="By {}".format
    )
    sheets = print_view(handout.plan, per, handout.stamp, handout.status)
    panel.iframe(sheets, width=640, height=440)
