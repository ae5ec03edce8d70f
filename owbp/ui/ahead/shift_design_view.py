"""Proposing shifts, on the Staffing page."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import streamlit as st

from owbp.clock import WEEKDAYS
from owbp.errors import InputError
from owbp.reports import next_week
from owbp.reports import shift_design as report
from owbp.staffing import NextWeek, ProposedShifts, ShiftDesign, staff_week
from owbp.ui.ahead.week_state import made_from
from owbp.ui.shell import show
from owbp.ui.shell.job import Job, watch
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import SITE
from owbp.words import count, paid_hours

SHARE = 0.8  # of the history's days, whose work the shifts' hours are chosen for
ALL_DAYS = -1


class Proposed(NamedTuple):
    shifts: ProposedShifts
    week: NextWeek  # on those shifts


@dataclass
class Designed:
    weekday: int | None = None  # as last asked for
    made_from: object = None
    outcome: Proposed | InputError | None = None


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


def _start(week: NextWeek) -> None:
    """Propose shifts for what the form holds."""
    state, weekday = session().state(Designed), st.session_state["design-weekday"]
    state.weekday, neutral = weekday, {"shifts": (), "goal": "crew", "hourly_cost": None}
    history = week.usual.history.under(week.settings.changed(neutral))

    def propose(job: Job) -> Proposed | InputError:
        try:
            design = ShiftDesign(history, None if weekday == ALL_DAYS else weekday)
            shifts = design.propose(SHARE, job.runner.part(0, 0.8))
            unstaffed = tuple(each.model_copy(update={"pickers": {}}) for each in shifts.shifts)
            shifts = replace(shifts, shifts=unstaffed)
            settings = shifts.adopted(week.settings)
            return Proposed(shifts, staff_week(week.usual, settings, week.wishes, job.runner))
        except InputError as error:
            return error.with_traceback(None)

    def keep(outcome: Proposed | InputError) -> None:
        state.made_from, state.outcome = (weekday, made_from(week)), outcome

    session().start(propose, keep)


def design(week: NextWeek) -> None:
    work, state = session(), session().state(Designed)
    weekdays = [ALL_DAYS, *(day.date.weekday() for day in week.weekdays)]
    _rules()
    with (
        st.form("design", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        weekday = st.selectbox(
            "For",
            weekdays,
            weekdays.index(state.weekday) if state.weekday in weekdays else 0,
            format_func=lambda day: "All days alike" if day == ALL_DAYS else WEEKDAYS[day],
            key="design-weekday",
            width=170,
        )
        st.form_submit_button(
            "Propose shifts", type="primary", on_click=_start, args=[week], disabled=bool(work.job)
        )
    outcome = state.outcome if state.made_from == (weekday, made_from(week)) else None
    if work.job:
        watch(work.job)
    elif isinstance(outcome, InputError):
        show.error("No shifts can be proposed.", outcome)
    elif outcome:
        _proposal(outcome, week)


def _proposal(proposed: Proposed, now: NextWeek) -> None:
    work, hours = session(), next_week.hours
    show.grid(report.shifts_table(proposed.shifts))
    takes = f"{paid_hours(hours(proposed.week))}, against {hours(now):,g} on today's"
    new, old = (max(day.heads.sum() for day in each.weekdays) for each in (proposed.week, now))
    show.text(f"On these shifts, next week's crew takes {takes}.")
    show.text(f"The busiest day has {count(new, 'picker')} on all shifts, against {old}.")
    st.html(next_week.table_html(proposed.week))

    def adopt() -> None:
        site = proposed.week.as_roster(proposed.shifts.adopted(work.site))
        ahead = {"pick_ahead": True} if now.usual.picks_ahead else {}
        work.save_edits(work.site, site.changed(ahead))

    st.button("Use these shifts", on_click=adopt, help="With these crews as the roster.")
