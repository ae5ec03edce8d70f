"""The one screen for a plan, whether it is the tab's own or a published one."""

from collections.abc import Iterable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from owbp.day import site_moment
from owbp.notes import Rank, Topic, to_check
from owbp.planning import BASELINES
from owbp.reports import answer, summary
from owbp.reports.charts import BeforeAndAfter
from owbp.reports.staffing import late_notes
from owbp.ui.day import details_view, waves_view
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets import handouts, warnings
from owbp.ui.widgets.handouts import Handout

WARNINGS_IN_VIEW = 2  # more would push the charts off a laptop's screen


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


def verdict(handout: Handout, of_the_file: Iterable[str]) -> None:
    """The answer, and what is worth checking in the plan or in its file."""
    plan = handout.plan
    with st.container(gap=None, key="answer"):
        show.tiles(answer.tiles(plan, session().baseline, handout.status))
    with st.container(gap="xsmall"):
        late = [] if handout.published else late_notes(plan)  # Status speaks for the floor
        _worth_checking(handout, *late, *of_the_file)


def as_planned(handout: Handout) -> None:
    """In place of the `verdict`, below what really happened: the plan's pickers and hours."""
    show.text(f"This version planned: {answer.crew_and_pay(handout.plan)}", muted=True)
    _worth_checking(handout)


def _worth_checking(handout: Handout, *more: str) -> None:
    found = to_check((handout.published or handout.plan).warnings)
    if handout.published:  # it keeps the settings that it was made with
        found = [each for each in found if (each.rank, each.topic) != (Rank.MINOR, Topic.SETTINGS)]
    warnings.lines([*more, *found], most=WARNINGS_IN_VIEW, is_own=not handout.published)


def waves(handout: Handout) -> int | None:
    """Draw the charts and the checklist, and return the zone that they show."""
    plan, baseline = handout.plan, session().baseline
    zone = waves_view.choose_zone(plan)
    now = status.now if (status := handout.status) else site_moment(plan.workday.settings)
    chart = BeforeAndAfter(plan.baseline(baseline), plan, zone, BASELINES[baseline], now)
    waves_view.chart_and_checklist(chart, status)
    return zone


def below(handout: Handout, zone: int | None, *, may_edit: bool) -> None:
    """What is folded away. With orders of its own, the tab `may_edit` its settings."""
    details_view.why(handout.plan, zone)
    details_view.docks(handout.plan)
    details_view.figures(handout.plan)
    details_view.quality(handout.plan, is_own=not handout.published)
    details_view.more_files(handout, may_edit=may_edit)
