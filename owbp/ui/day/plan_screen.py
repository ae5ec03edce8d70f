"""The one screen for a plan, whether it is the tab's own or a published one."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from owbp.planning import BASELINES
from owbp.reports import answer, summary
from owbp.reports.charts import BeforeAndAfter
from owbp.reports.staffing import lateness_lines
from owbp.ui.day import details_view, waves_view
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts
from owbp.ui.widgets.handouts import Handout


def head(title: str, handout: Handout | None) -> DeltaGenerator:
    """The title, the day and the ways to hand its plan out. Returns the row of those buttons."""
    with st.container(horizontal=True, vertical_alignment="center", key="head"):
        st.title(title, width="content")
        workday = handout and handout.plan.workday
        day = f"{summary.day_text(workday)}: {summary.contents_text(workday)}" if workday else ""
        show.text(day, muted=True)
        with (buttons := st.container(horizontal=True, width="content", gap="xsmall")):
            if handout:
                handouts.workbook(handout)
                handouts.printout(handout)
    return buttons


def verdict(handout: Handout) -> None:
    """The answer, what it risks, and what is worth checking."""
    plan, baseline = handout.plan, session().baseline
    first, *rest = answer.answer_parts(plan, plan.baseline(baseline), baseline)
    with st.container(gap=None, key="answer"):
        show.lead(first, rest)
        show.text(answer.risk_text(plan), muted=True)
    with st.container(gap="xsmall"):
        if late := lateness_lines(plan):
            show.folded("warning", "Trucks will be late.", late)
        _worth_checking(handout)


def as_planned(handout: Handout) -> None:
    """In place of the `verdict`, below what really happened: the plan's pickers and hours."""
    plan, baseline = handout.plan, session().baseline
    pickers, pay, *_ = answer.answer_parts(plan, plan.baseline(baseline), baseline)
    show.text(f"This version planned: {pickers} · {pay}", muted=True)
    _worth_checking(handout)


def _worth_checking(handout: Handout) -> None:
    if warnings := (handout.published or handout.plan).warnings:
        show.folded("warning", "Worth checking:", warnings)


def waves(handout: Handout) -> int | None:
    """Draw the charts and the checklist, and return the zone that they show."""
    plan, baseline = handout.plan, session().baseline
    zone = waves_view.choose_zone(plan)
    chart = BeforeAndAfter(plan.baseline(baseline), plan, zone, BASELINES[baseline])
    waves_view.chart_and_checklist(chart, handout.status)
    return zone


def below(handout: Handout, zone: int | None, *, may_edit: bool) -> None:
    """What is folded away. With orders of its own, the tab `may_edit` its settings."""
    details_view.why(handout.plan, zone)
    details_view.docks(handout.plan)
    details_view.figures(handout.plan)
    details_view.quality(handout.plan, is_own=not handout.published)
    details_view.more_files(handout, may_edit=may_edit)
