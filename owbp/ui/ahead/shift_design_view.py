"""Proposing shifts, on the Staffing page."""

from dataclasses import dataclass, field

import streamlit as st

from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.forecast import History
from owbp.reports import shift_design as report
from owbp.staffing import ProposedShifts, ShiftDesign
from owbp.ui.ahead.week_state import picks_ahead
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import Job, watch
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import SITE

SHARES = (0.5, 0.8, 0.9, 0.95)
ALL_DAYS = -1


@dataclass
class Designed:
    weekday: int | None = None  # as last asked for
    ahead: bool | None = None  # likewise
    made_from: object = None
    steps: dict[float, ProposedShifts] = field(default_factory=dict)
    error: InputError | None = None


def _rules() -> None:
    rules = session().site.shift_rules
    with st.container(horizontal=True):
        for name, label, value in (
            ("shortest_hours", "Shortest shift (hours)", rules.shortest_hours),
            ("longest_hours", "Longest shift (hours)", rules.longest_hours),
        ):
            change = SITE.setting(f"shift_rules.{name}")
            st.number_input(label, 0.5, 24.0, max(float(value), 0.5), 1.0, format="%g", **change)
        change = SITE.setting("shift_rules.most_shifts")
        st.number_input("Different shifts, at most", 1, 8, rules.most_shifts, **change)
    st.checkbox(
        "Allow gaps: opening hours in which nobody is on shift",
        rules.allow_gaps,
        **SITE.setting("shift_rules.allow_gaps"),
    )
    due = "; ".join(
        f"{rule.minutes:g} minutes if it is over {rule.above_hours:g} hours"
        for rule in rules.breaks
    )
    st.caption(
        f"The break that a shift gets: {due or 'none'}. It is never in the first or last hour, and"
        " the site's own breaks count towards it."
    )


def _to_design_from(found: History, *, ahead: bool) -> History:
    neutral = {"shifts": (), "goal": "crew", "hourly_cost": None, "currency": ""}
    return found.under(found.settings.changed(neutral | {"pick_ahead": ahead}))


def _inputs(history: History, weekday: int) -> object:
    return weekday, history.settings, [(day.date, day.lines) for day in history.counted]


def _start() -> None:
    """Propose shifts for what the form holds."""
    work, entered, found = session(), st.session_state, session().history()
    assert found
    state, weekday = work.state(Designed), entered["design-weekday"]
    state.weekday, state.ahead = weekday, entered.get("design-ahead", False)
    history = _to_design_from(found, ahead=bool(state.ahead))

    def propose(job: Job) -> dict[float, ProposedShifts] | InputError:
        try:
            design = ShiftDesign(history, None if weekday == ALL_DAYS else weekday)
            return design.steps(SHARES, job.runner)
        except InputError as error:
            return error.with_traceback(None)

    def keep(outcome: dict[float, ProposedShifts] | InputError) -> None:
        state.made_from = _inputs(history, weekday)
        state.steps, state.error = (
            ({}, outcome) if isinstance(outcome, InputError) else (outcome, None)
        )

    work.start(propose, keep)


def design() -> None:
    work, found = session(), stored.if_available(session().history)
    if not (found and found.counted):
        show.text("Shifts are proposed from earlier days, and there are none yet.")
        next_step("history", "Add earlier days")
        return
    state = work.state(Designed)
    weekdays = [*sorted({day.date.weekday() for day in found.counted}), ALL_DAYS]
    planned = work.plan and work.plan.workday.day.date
    wanted = planned.weekday() if planned and state.weekday is None else state.weekday
    _rules()
    with (
        st.form("design", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        weekday = st.selectbox(
            "For",
            weekdays,
            weekdays.index(wanted) if wanted in weekdays else 0,
            format_func=lambda day: "All days alike" if day == ALL_DAYS else WEEKDAYS[day],
            key="design-weekday",
            width=170,
        )
        ahead = bool(found.timed) and st.checkbox(
            "We pick ahead of the cut-offs",
            picks_ahead(found) if state.ahead is None else state.ahead,
            key="design-ahead",
        )
        st.form_submit_button(
            "Propose shifts",
            type="primary",
            on_click=_start,
            disabled=bool(work.job),
        )
    is_current = state.made_from == _inputs(_to_design_from(found, ahead=ahead), weekday)
    if work.job:
        watch(work.job)
    elif is_current and state.error:
        show.error("No shifts can be proposed.", state.error)
    elif is_current:
        _proposals(state.steps, found, ahead=ahead)


def _proposals(steps: dict[float, ProposedShifts], history: History, *, ahead: bool) -> None:
    work, settings = session(), history.settings
    show.grid(report.safety_table(steps, settings), text_columns=1)
    share = st.segmented_control(
        "The crew must be enough on",
        steps,
        default=0.9,
        format_func="{:.0%} of days".format,
        required=True,
        key="design-share",
    )
    proposal = steps[share or 0.9]
    show.grid(report.shifts_table(proposal))
    show.text(report.proposal_text(proposal))
    st.caption(
        "These crews are for the history's days as they were. Once the shifts are in use, the table"
        " above has next week's crews for them, which also allow for growth and for busier days."
    )

    def adopt() -> None:
        proposal = steps[st.session_state["design-share"]]  # it may be newer than this run
        changes = {"fit_to_roster": True} | ({"pick_ahead": True} if ahead else {})
        work.save_edits(work.site, proposal.adopted(work.site).changed(changes))

    st.button("Use these shifts", on_click=adopt)
