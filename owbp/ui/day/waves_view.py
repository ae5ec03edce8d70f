"""A zone's waves before and after, beside the checklist of one of them."""

import streamlit as st

from owbp.planning import Plan
from owbp.reports.charts import BeforeAndAfter
from owbp.reports.checklist import checklist_html
from owbp.shift import Status
from owbp.ui.shell import show

ALL_ZONES = ""
ZONES_IN_VIEW = 6  # a longer row may have to be scrolled
CHART, CLICKED = "plan-chart", "plan-clicked"


def choose_zone(plan: Plan) -> int | None:
    """The zone's index, or None for all zones. It opens on the one with the most work."""
    zones = plan.workday.zones
    if len(zones) == 1:
        return 0
    name = st.segmented_control(
        "Zone",
        [*zones, ALL_ZONES] if len(zones) <= ZONES_IN_VIEW else [ALL_ZONES, *zones],
        default=zones[int(plan.work.sum(axis=1).argmax())],
        format_func=lambda zone: show.label(zone) or "All zones",
        required=True,
        wrap=False,
        label_visibility="collapsed",
        key=f"plan-zone-{hash(zones)}",
        persist_state="session",
    )
    return zones.index(name) if name else None


@st.fragment
def chart_and_checklist(chart: BeforeAndAfter, status: Status | None) -> None:
    """Another wave draws only this again."""
    workday, day = chart.after.workday, chart.after.workday.day
    spans = [day.span(wave) for wave in range(day.waves)]
    start = "published" if status else workday.first_open
    key = f"plan-wave-{hash((day.date, start, *spans))}"  # another day opens on its own first wave
    st.session_state.setdefault(key, spans[status.wave if status else _first_busy_wave(chart)])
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
        with st.container(key="wave", gap="xsmall"):
            _wave_choice(key, spans, wave)
            st.html(_checklists(chart, wave, status) + chart.style(wave))


def _first_busy_wave(chart: BeforeAndAfter) -> int:
    work = chart.after.ordered_work
    return int((work.any(axis=0) if chart.zone is None else work[chart.zone] > 0).argmax())


def _wave_choice(key: str, spans: list[str], wave: int) -> None:
    def step(label: str, icon: str, to: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            icon_position="left" if to < wave else "right",
            disabled=not 0 <= to < len(spans),
            on_click=lambda: st.session_state.update({key: spans[to]}),
        )

    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        step("Earlier", "chevron_left", wave - 1)
        st.selectbox("Wave", spans, key=key, persist_state="session", label_visibility="collapsed")
        step("Later", "chevron_right", wave + 1)


def _checklists(chart: BeforeAndAfter, wave: int, status: Status | None) -> str:
    plan, zones = chart.after, [chart.zone or 0]
    if chart.zone is None:
        listed = plan.order_sets.index
        zones = sorted(set(plan.problem.zone[listed][plan.wave[listed] == wave].tolist()))
    lists = (checklist_html(plan, wave, zone, status, chart.colours) for zone in zones)
    return "".join(lists) or "<p>Nothing to pick.</p>"
