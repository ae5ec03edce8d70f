"""Proposing shifts, on the Staffing page."""

from dataclasses import dataclass, field

import streamlit as st

from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.forecast import History
from owbp.reports import shift_design as report
from owbp.settings import Settings
from owbp.staffing import ProposedShifts, ShiftDesign
from owbp.ui.shell import show, stored
from owbp.ui.shell.job import Job
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import setting

SHARES = (0.5, 0.8, 0.9, 0.95)
ALL_DAYS = -1


@dataclass
class Designed:
    made_from: object = None
    steps: dict[float, ProposedShifts] = field(default_factory=dict)
    error: InputError | None = None


def is_possible() -> bool:
    return bool(stored.if_available(session().history))


def _settings(history: History) -> Settings:
    """A made-up history has its own site, unless its sample is open."""
    work = session()
    if work.sample_history and not (work.draft.made_up and work.draft.history):
        return history.settings.changed({"shift_rules": work.settings.shift_rules})
    return work.settings if work.sample_history else work.site_settings


def _rules() -> None:
    rules = session().settings.shift_rules
    with st.container(horizontal=True):
        for name, label, value in (
            ("shortest_hours", "Shortest shift (hours)", rules.shortest_hours),
            ("longest_hours", "Longest shift (hours)", rules.longest_hours),
        ):
            st.number_input(
                label,
                0.5,
                24.0,
                max(float(value), 0.5),
                1.0,
                format="%g",
                **setting(f"shift_rules.{name}"),
            )
        st.number_input(
            "Different shifts, at most",
            1,
            8,
            rules.most_shifts,
            **setting("shift_rules.most_shifts"),
        )
    due = "; ".join(
        f"over {rule.above_hours:g} hours, {rule.minutes:g} minutes" for rule in rules.breaks
    )
    st.caption(
        f"The break that a shift gets: {due or 'none'}. It is never in the first or last hour, and"
        " the site's own breaks count towards it."
    )


def design() -> None:
    work, found = session(), stored.if_available(session().history)
    if not (found and found.counted):
        show.text("Shifts are proposed from earlier days, and there are none yet.")
        next_step("history", "Add earlier days")
        return
    state, settings = work.state(Designed), _settings(found)
    weekdays = [*sorted({day.date.weekday() for day in found.counted}), ALL_DAYS]
    planned = work.plan and work.plan.workday.day.date
    _rules()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        weekday = st.selectbox(
            "For",
            weekdays,
            weekdays.index(planned.weekday()) if planned and planned.weekday() in weekdays else 0,
            format_func=lambda number: "All days alike" if number == ALL_DAYS else WEEKDAYS[number],
            key=f"design-weekday-{planned}",
            persist_state="session",
            width=170,
        )
        ahead = bool(found.timed) and st.checkbox(
            "We pick ahead of the cut-offs", bool(settings.pick_ahead)
        )
        neutral = {
            "pick_ahead": ahead,
            "shifts": (),
            "goal": "crew",
            "hourly_cost": None,
            "currency": "",
        }
        history = found.under(settings.changed(neutral))
        inputs = weekday, history.settings, [(day.date, day.lines) for day in history.counted]

        def keep(outcome: dict[float, ProposedShifts] | InputError) -> None:
            state.made_from = inputs
            state.steps, state.error = (
                ({}, outcome) if isinstance(outcome, InputError) else (outcome, None)
            )

        def propose(job: Job) -> dict[float, ProposedShifts] | InputError:
            try:
                return ShiftDesign(history, None if weekday == ALL_DAYS else weekday).steps(
                    SHARES, job.runner
                )
            except InputError as error:
                return error.with_traceback(None)

        st.button(
            "Propose shifts",
            type="primary",
            on_click=work.start,
            args=[propose, keep],
            disabled=bool(work.job),
        )
    if work.job:
        st.caption("Working on it…")
    elif state.made_from == inputs and state.error:
        show.error("No shifts can be proposed.", state.error)
    elif state.made_from == inputs:
        _proposals(state.steps, settings, ahead=ahead, is_own=settings == work.settings)


def _proposals(
    steps: dict[float, ProposedShifts], settings: Settings, *, ahead: bool, is_own: bool
) -> None:
    work = session()
    show.grid(report.safety_table(steps, settings), text_columns=1)
    share = st.segmented_control(
        "The crew must be enough on",
        steps,
        default=0.9,
        format_func="{:.0%} of days".format,
        required=True,
    )
    proposal = steps[share or 0.9]
    show.grid(report.shifts_table(proposal))
    show.text(report.proposal_text(proposal))

    def adopt() -> None:
        adopted = proposal.adopted(work.settings).changed({"fit_to_roster": True})
        work.update(settings=adopted.changed({"pick_ahead": True}) if ahead else adopted)
        work.revision += 1
        days = "every day" if proposal.weekday is None else f"{WEEKDAYS[proposal.weekday]}s"
        st.toast(f"Adopted for {days}. To keep them for the site, save the settings.")
        if work.plan and not work.draft.error():
            work.start_planning()

    st.button("Adopt these shifts", on_click=adopt, disabled=not is_own)
    if not is_own:
        st.caption("These shifts are for another site than the one whose settings are open.")
