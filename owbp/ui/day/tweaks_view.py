"""The controls on the plan, whose changes are a trial, and what the last one did."""

import time
from dataclasses import replace

import streamlit as st

from owbp.forecast import Measured
from owbp.planning import TooFewDocks
from owbp.reports.answer import difference_text
from owbp.reports.settings_edits import edits_text
from owbp.reports.summary import GOALS
from owbp.ui.shell import show
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import measured_pace, pace_controls, saving, site_controls, which_plan
from owbp.ui.widgets.inputs import TRIAL, bound
from owbp.words import count

ROSTER = "roster"


def controls(found: Measured | None) -> None:
    """Draw the row of controls. `found` is the pace that the site's picks show."""
    zones = session().draft.zones()
    with st.container(horizontal=True, vertical_alignment="center", key="tweaks"):
        st.markdown("Docks", width="content")
        site_controls.docks(TRIAL, label_visibility="collapsed", width=140)
        _breaks()
        _pace(zones, found)
        _target()
        _goal()
        _beginning()


def _breaks() -> None:
    """Those of the shifts count too, though only the site's are changed here."""
    work = session()
    shifts = plan.workday.crews.shifts if (plan := work.last_good_plan) else ()
    own = [(shift, pause) for shift in shifts for pause in shift.breaks]
    pauses = [*work.settings.breaks, *(pause for _, pause in own)]
    label = count(len(pauses), "break") if pauses else "No breaks"
    if len(pauses) == 1:
        label = f"Break {pauses[0].start}, {pauses[0].minutes:g} min"
    with st.popover(show.label(label), key="open-breaks"):
        site_controls.breaks(TRIAL)
        for shift, pause in own:
            text = f"{shift.name} has its own: {pause.minutes:g} minutes from {pause.start}."
            show.text(text, muted=True)
        _outcome_in_words()


def _target() -> None:
    percent = session().settings.on_time
    with st.popover(f"Target {percent:g}%" if percent else "No target", key="open-target"):
        site_controls.target(TRIAL)
        next_step("pickers", "See the crew by shift and zone")
        _outcome_in_words()


def _goal() -> None:
    """The roster takes the place of the goal, which stays as it was behind it."""
    work, names = session(), {**GOALS, ROSTER: "Our crew"}
    chosen = ROSTER if work.settings.fit_to_roster else work.settings.goal

    def choose(new: str) -> None:
        work.try_out({"fit_to_roster": new == ROSTER} | ({} if new == ROSTER else {"goal": new}))

    st.segmented_control(
        "Goal",
        dict.fromkeys(["range", "crew", work.settings.goal, ROSTER]),
        default=chosen,
        format_func=names.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound("tried-goal", chosen, choose),
    )


def _pace(zones: list[str], found: Measured | None) -> None:
    settings = session().settings
    guessed = len(pace_controls.guessed(settings, zones))
    label = "Pace: a guess" + f" in {count(guessed, 'zone')}" * (guessed < len(zones))
    if not guessed:
        label = "Pace: as measured" if found and found.told and found.is_in_use else "Pace per zone"
    with st.popover(label, icon=":material/help:" if guessed else None, key="open-paces"):
        if found:
            measured_pace.offer(found, TRIAL.change, is_brief=True)
        pace_controls.paces(TRIAL, zones)
        if found:
            next_step("pace", "See how it was measured")
        _outcome_in_words()


def _beginning() -> None:
    """While the export's day is running, its plan can leave out the waves that have started."""
    work, now = session(), time.time()
    if work.draft.error() or not work.draft.can_begin_now(now):
        return

    names = {"now": "From now on", "opening": "The whole day"}
    chosen = "now" if work.draft.begins_now(now) else "opening"
    st.segmented_control(
        "The day has begun. Plan",
        names,
        default=chosen,
        format_func=names.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound("beginning", chosen, lambda new: work.update(from_now=new == "now")),
    )


def _outcome_in_words() -> None:
    work = session()
    if work.complaint:
        show.error(*work.complaint)
    elif obstacle := work.obstacle():
        stays = " The last good plan stays." if work.last_good_plan else ""
        if isinstance(obstacle, TooFewDocks) and obstacle.needed:
            docks = count(work.settings.docks or 0, "dock")
            title = f"{docks}: too few, it takes {obstacle.needed}."
        else:
            title = "No plan is possible with these settings."
        show.folded("error", title + stays, obstacle.faults)
    elif words := _trial_and_effect():
        show.notice("info", words)


def _trial_and_effect() -> str:
    """What is being tried, and what the last change did to the plan."""
    work = session()
    last = edits_text(work.earlier[1], work.settings) if work.earlier else ""
    if not (last and work.plan and work.earlier) or work.out_of_date:
        return saving.trial_text()
    effect = difference_text(work.earlier[0], work.plan)
    if last == edits_text(*work.tried):
        return saving.trial_text(effect)
    return f"{saving.trial_text()} The last change, to {last}: {effect}.".lstrip()


def outcome() -> None:
    """What is being tried, or why it cannot be planned, with the ways on from there."""
    work = session()
    obstacle = work.obstacle()
    with st.container(horizontal=True, vertical_alignment="center", key="outcome"):
        _outcome_in_words()
        if isinstance(obstacle, TooFewDocks) and obstacle.needed:
            label = f"Use {count(obstacle.needed, 'dock')}"
            st.button(label, on_click=work.try_out, args=[{"docks": obstacle.needed}])
        saving.trial_buttons(may_keep=not obstacle)
    with st.container():
        if (work.complaint or obstacle) and (words := saving.trial_text()):
            show.text(words, muted=True)
    work.complaint = None


def started_wave() -> None:
    """Say if the plan rests on a time of day that has passed."""
    work = session()
    plan, now = work.plan, time.time()
    if not plan or work.out_of_date or work.job or which_plan.as_published():
        return
    timing, workday = work.draft.begins_now(now) and work.draft.request(now).timing, plan.workday
    if timing and replace(workday, timing=timing).first_open > workday.first_open:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", "A wave has started since this plan was made.")
            st.button("Plan again from now", on_click=work.start_planning)
