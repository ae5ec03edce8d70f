"""A zone's waves before and after, beside the checklist of one of them."""

from typing import Any

import streamlit as st

from owbp.planning import Plan
from owbp.reports.charts import BeforeAndAfter
from owbp.reports.checklist import checklist_html
from owbp.shift import Status
from owbp.ui.shell import show
from owbp.ui.shell.navigation import WAVE, ZONE
from owbp.ui.shell.session import session

ALL_ZONES = "All zones"
ZONES_IN_VIEW = 6  # a longer row may have to be scrolled
CHART, CLICKED = "plan-chart", "plan-clicked"


def choose_zone(plan: Plan) -> int | None:
    """The zone's index, or None for all zones. It opens on the one with the most work."""
    zones = plan.workday.zones
    if len(zones) == 1:
        return 0
    names = {show.label(zone): number for number, zone in enumerate(zones)}
    every = {next(name for name in (ALL_ZONES, "Every zone") if name not in names): None}
    options = names | every if len(zones) <= ZONES_IN_VIEW else every | names
    busiest = list(names)[int(plan.work.sum(axis=1).argmax())]
    name = st.segmented_control(
        "Zone",
        options,
        default=busiest,
        required=True,
        wrap=False,
        label_visibility="collapsed",
        **_in_the_address(ZONE, list(options), busiest),
    )
    return options[name or busiest]


def _in_the_address(key: str, options: list[str], usual: str) -> dict[str, Any]:
    """Arguments for a choice that the address names, and that other pages leave as it is."""
    work, last = session(), f"last-{key}"
    uploaded, chosen = st.session_state.get(last, (work.draft.uploaded, None))
    wanted = [st.session_state.get(key), st.query_params.get(key), chosen]
    usable = wanted if uploaded == work.draft.uploaded else []
    choice = next(each for each in (*usable, usual) if each in options)
    st.session_state[last] = work.draft.uploaded, choice
    if st.session_state.get(key) != choice:
        st.session_state[key] = choice
    return {"key": key, "bind": "query-params"}


@st.fragment
def chart_and_checklist(chart: BeforeAndAfter, status: Status | None) -> None:
    """Draw the chosen wave. It is a fragment, so choosing another leaves the rest alone."""
    day, key = chart.after.workday.day, WAVE
    spans = [day.span(wave) for wave in range(day.waves)]
    usual = status.wave if status else _first_busy_wave(chart)
    choice = {"index": usual, **_in_the_address(key, spans, spans[usual])}
    wave = spans.index(st.session_state[key])

    def open_the_clicked_wave() -> None:
        """A second click on the same block only says that nothing is selected any more."""
        if points := st.session_state[CHART].selection.points:
            st.session_state[CLICKED] = round(points[0]["x"])
        st.session_state[key] = spans[min(st.session_state.get(CLICKED, wave), day.waves - 1)]

    with st.container(horizontal=True, key="waves"):
        st.plotly_chart(
            chart.figure,
            theme=None,
            height="stretch",
            key=CHART,
            on_select=open_the_clicked_wave,
            selection_mode="points",
            config={"displayModeBar": False, "doubleClick": False, "showTips": False},
        )
        with st.container(key="one-wave", gap="xsmall"):
            _wave_choice(choice, spans, wave)
            st.html(_checklists(chart, wave, status) + chart.style(wave))


def _first_busy_wave(chart: BeforeAndAfter) -> int:
    work = chart.after.ordered_work
    return int((work.any(axis=0) if chart.zone is None else work[chart.zone] > 0).argmax())


def _wave_choice(choice: dict[str, Any], spans: list[str], wave: int) -> None:
    def step(label: str, icon: str, to: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            icon_position="left" if to < wave else "right",
            disabled=not 0 <= to < len(spans),
            on_click=lambda: st.session_state.update({WAVE: spans[to]}),
        )

    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        step("Earlier", "chevron_left", wave - 1)
        st.selectbox("Wave", spans, label_visibility="collapsed", **choice)
        step("Later", "chevron_right", wave + 1)


def _checklists(chart: BeforeAndAfter, wave: int, status: Status | None) -> str:
    plan, zones = chart.after, [chart.zone or 0]
    if chart.zone is None:
        listed = plan.order_sets.index
        zones = sorted(set(plan.problem.zone[listed][plan.wave[listed] == wave].tolist()))
    lists = (checklist_html(plan, wave, zone, status, chart.colours) for zone in zones)
    return "".join(lists) or "<p>Nothing to pick.</p>"
