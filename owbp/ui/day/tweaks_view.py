"""The controls on the plan, and what the last change did."""

import time
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from owbp.intake import setting_for
from owbp.planning import TooFewDocks
from owbp.reports.answer import difference_text
from owbp.reports.summary import GOALS
from owbp.reports.tweaks import tweak_text
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets import site_controls
from owbp.ui.widgets.inputs import bound, setting
from owbp.ui.widgets.which_plan import Mine
from owbp.words import count

# The settings that can be changed on the plan, by a control or by a remedy.
TWEAKS = (
    "docks",
    "breaks",
    "minutes_per_line",
    "goal",
    "pick_ahead",
    "split_above",
    "wave_minutes",
    "day_start",
    "day_end",
    "late_orders_wait",
)


def controls() -> None:
    work = session()
    settings, zones = work.settings, work.draft.zones()
    with st.container(horizontal=True, vertical_alignment="center", key="tweaks"):
        st.markdown("Docks", width="content")
        site_controls.docks("plan", label_visibility="collapsed", width=150)
        pauses = settings.breaks
        label = count(len(pauses), "break") if pauses else "No breaks"
        if len(pauses) == 1:
            label = f"Break {pauses[0].start}, {pauses[0].minutes:g} min"
        with st.popover(show.label(label), key="open-breaks"):
            site_controls.breaks()
            _outcome_in_words()
        guessed = len(site_controls.guessed(zones))
        label = "Pace per zone" if not guessed else "Pace: a guess"
        label += f" in {count(guessed, 'zone')}" if 0 < guessed < len(zones) else ""
        icon = ":material/help:" if guessed else None
        with st.popover(label, icon=icon, key="open-paces"):
            site_controls.paces(zones)
            _outcome_in_words()
        st.segmented_control(
            "Goal",
            dict.fromkeys(["range", "crew", settings.goal]),
            default=settings.goal,
            format_func=GOALS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **setting("goal"),
        )
        _beginning()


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
        **bound(f"beginning-{chosen}", lambda new: work.update(from_now=new == "now"), chosen),
    )


def _outcome_in_words(otherwise: str = "") -> None:
    work = session()
    tweak = tweak_text(work.earlier[1], work.settings) if work.earlier else ""
    if work.complaint:
        show.error(*work.complaint)
    elif obstacle := work.obstacle():
        stays = " The last good plan stays." if work.last_good_plan else ""
        faults = obstacle.faults
        if isinstance(obstacle, TooFewDocks) and obstacle.needed:
            docks = count(work.settings.docks or 0, "dock")
            show.folded("error", f"{docks}: too few, it takes {obstacle.needed}.{stays}", faults)
        else:
            show.folded("error", f"No plan is possible with these settings.{stays}", faults)
    elif work.plan and work.earlier and tweak and not work.out_of_date:
        show.notice("info", f"{tweak}: {difference_text(work.earlier[0], work.plan)}.")
    elif otherwise:
        show.text(otherwise, muted=True)


def outcome() -> None:
    """What the last change did, or why it cannot be planned, with the ways on from there."""
    work = session()
    obstacle, usual = work.obstacle(), work.usual_settings
    tweaked = {name: x for name, x in work.settings.changes_from(usual).items() if name in TWEAKS}
    unusual = tweak_text(usual, usual.changed(tweaked))
    with st.container(horizontal=True, vertical_alignment="center", key="outcome"):
        _outcome_in_words(unusual and f"{unusual}: not yet the site's setting.")
        if isinstance(obstacle, TooFewDocks) and obstacle.needed:
            _change_button(f"Use {count(obstacle.needed, 'dock')}", {"docks": obstacle.needed})
        before = work.earlier and work.earlier[1]
        if obstacle and work.last_good_plan and work.planned:
            before = work.planned.settings
        if before and before != work.settings and (work.last_good_plan or not obstacle):
            _change_button("Undo", before.changes_from(work.settings))
        if tweaked and not obstacle:
            st.button("Keep for the site", on_click=_keep_for_the_site, args=[tweaked])
    work.complaint = None


def _keep_for_the_site(names: Collection[str]) -> None:
    work = session()
    usual = work.usual_settings
    work.keep_for_the_site(names)
    work.earlier = None
    work.news = f"{tweak_text(usual, work.usual_settings)}: saved for the site's next days too."


def other_grounds() -> None:
    """Say if the plan rests on an adopted what-if, or on a time of day that has passed."""
    work = session()
    if scenarios := work.draft.adopted:
        changes = [f"{line}." for scenario in scenarios for line in scenario.describe()]
        with st.container(horizontal=True, vertical_alignment="center"):
            show.folded("info", "The orders are changed by a what-if that you adopted.", changes)
            st.button("Undo the what-if", on_click=work.update, kwargs={"adopted": ()})
    plan, now = work.plan, time.time()
    if not plan or work.out_of_date or work.job or work.state(Mine).latest_version(plan):
        return
    timing, workday = work.draft.begins_now(now) and work.draft.request(now).timing, plan.workday
    if timing and replace(workday, timing=timing).first_open > workday.first_open:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", "A wave has started since this plan was made.")
            st.button("Plan again from now", on_click=work.start_planning)


def cutoff_remedies() -> None:
    """A button for each warning about rows that do not fit their truck's cut-off."""
    draft = session().draft
    workday = draft.attempt(Draft.workday)
    if not workday or not (workday.origin.cutoffs_differ or workday.origin.late_rows):
        return
    with st.container(horizontal=True):
        if workday.origin.cutoffs_differ and (column := draft.roles().get("cutoff")):
            _change_button(
                "Pick each row from its own cut-off",
                {"columns.not_before": setting_for(column), "columns.cutoff": ""},
                "Later rows become a top-up, and no longer hold back the rest of their truck.",
            )
        if workday.origin.late_rows and not draft.settings.late_orders_wait:
            _change_button("Let late orders wait for the next truck", {"late_orders_wait": True})


def _change_button(label: str, changes: Mapping[str, Any], about: str | None = None) -> None:
    st.button(
        label, help=about, on_click=session().change, args=[changes], kwargs={"refresh": True}
    )
