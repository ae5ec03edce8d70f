"""A zone's waves before and after, beside the checklist of one of them."""

import streamlit as st

from owbp.planning import Plan
from owbp.reports.charts import BeforeAndAfter
from owbp.reports.checklist import checklist_of
from owbp.shift import Status
from owbp.ui.shell import show
from owbp.ui.shell.navigation import WAVE, ZONE, name_in_the_address
from owbp.ui.shell.session import session

ALL_ZONES = ""
ZONES_IN_VIEW = 6  # a longer row may have to be scrolled
CHART, CLICKED = "plan-chart", "plan-clicked"


def choose_zone(plan: Plan) -> int | None:
    """The zone's index, or None for all zones. It opens on the one with the most work."""
    zones = plan.workday.zones
    if len(zones) == 1:
        return 0
    options = [*zones, ALL_ZONES] if len(zones) <= ZONES_IN_VIEW else [ALL_ZONES, *zones]
    key = _chosen(
        ZONE, dict(zip(options, options, strict=True)), zones[plan.work.sum(axis=1).argmax()]
    )
    name = st.segmented_control(
        "Zone",
        options,
        format_func=lambda zone: show.label(zone) or "All zones",
        required=True,
        wrap=False,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
    )
    return zones.index(name) if name else None


def _chosen(part: str, options: dict[str, str], usual: str, *day: object) -> str:
    """The key of a choice, which starts as that part of the address has it, or else as usual.

    `options` are by their names in the address. Another file or `day` starts anew.
    """
    key = f"plan-{part}-{hash((session().draft.uploaded, *day, *options))}"
    is_first = st.session_state.setdefault(f"first-{part}", key) == key
    named = st.query_params.get(part) if is_first else None
    st.session_state.setdefault(key, usual if named is None else options.get(named, usual))
    return key


@st.fragment
def chart_and_checklist(chart: BeforeAndAfter, status: Status | None) -> None:
    """Draw the chosen wave. It is a fragment, so choosing another leaves the rest alone."""
    workday, day = chart.after.workday, chart.after.workday.day
    spans = [day.span(wave) for wave in range(day.waves)]
    usual = spans[status.wave if status else _first_busy_wave(chart)]
    start = "published" if status else workday.first_open
    key = _chosen(WAVE, dict(zip(day.labels, spans, strict=True)), usual, day.date, start)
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
            _wave_choice(key, spans, wave)
            st.html(_checklists(chart, wave, status) + chart.style(wave))
    zone = ALL_ZONES if chart.zone is None else workday.zones[chart.zone]
    name_in_the_address({ZONE: zone, WAVE: day.labels[wave]})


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
    lists = (checklist_of(plan, wave, zone, status, chart.colours).html() for zone in zones)
    return "".join(lists) or "<p>Nothing to pick.</p>"
