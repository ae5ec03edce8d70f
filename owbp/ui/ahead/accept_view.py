"""Taking a what-if up: into the site's timetable from a date, or as a trial on Plan."""

import datetime as dt

import streamlit as st

from owbp.advice import Answer, Period, SiteCrew, Verdict, WhatIf, accepted, for_the_timetable
from owbp.clock import date_of, date_text, day_number
from owbp.day import Calendar, coming_date, current_date
from owbp.reports.running_day import EXPORT, FROM_A_FILE
from owbp.reports.what_if.crew import has_a_roster
from owbp.reports.what_if.names import parts_of
from owbp.ui.ahead.what_if_state import NOTHING, WhatIfs
from owbp.ui.shell import show, stored
from owbp.ui.shell.navigation import go_to
from owbp.ui.shell.session import session
from owbp.words import listing

SINCE, UNTIL = "accept-since", "accept-until"


def buttons(state: WhatIfs, verdict: Verdict) -> None:
    tried, work = state.tried, session()
    if for_the_timetable(tried) != NOTHING and not verdict.without_time:
        with st.popover("Accept from…", type="primary", key=f"accept-{state.form.openings}"):
            _accept_form(state, verdict)
    elif any(times.lines for times in tried.times):
        show.text("The timetable keeps its cut-off: those lines follow as a top-up.", muted=True)
    is_for_a_plan = not (tried.route or tried.dropped or any(t.lines for t in tried.times))
    if is_for_a_plan and work.draft.content is not None and not work.draft.error():
        about = "Only in this tab. There you can undo it, publish it, or keep its settings."
        if st.button("Try it on Plan", help=about):
            _try_on_plan(state)


def _rest(what_if: WhatIf) -> WhatIf:
    """What is still being tried once its times are in the timetable."""
    parts = (t.model_copy(update={"departure": None}) for t in what_if.times if t.lines)
    return what_if.but(times=tuple(parts), route=None)


def _accept_form(state: WhatIfs, verdict: Verdict) -> None:
    settings, days, tried = state.days.settings, state.days, state.tried
    today = current_date(settings)
    tomorrow = date_of(Calendar.of(settings).open_from(day_number(today) + 1))
    with st.form("accept", border=False, width=400):
        show.text(f"Into the timetable: {listing(parts_of(days, for_the_timetable(tried)))}.")
        if rest := parts_of(days, _rest(tried)):
            show.text(f"The answer also counts on {listing(rest)}, which is not saved.", muted=True)
        if verdict.answer is not Answer.FITS:
            show.notice("warning", "With the crew as it is, more trucks will be late.")
        with st.container(horizontal=True):
            first = max(tomorrow, days.date)
            about = "The answer counts on all that you have accepted, so it is for when that holds."
            st.date_input(
                "From", first, min_value=today, format="YYYY-MM-DD", key=SINCE, help=about
            )
            about = "The last day on which it holds. Leave it empty for good."
            st.date_input(
                "Until", None, min_value=today, format="YYYY-MM-DD", key=UNTIL, help=about
            )
        st.form_submit_button("Accept", on_click=_accept, args=[state], type="primary")


def _accept(state: WhatIfs) -> None:
    work, tried, days = session(), state.tried, state.days
    period = Period(st.session_state[SINCE] or coming_date(days.settings), st.session_state[UNTIL])
    with state.refusing("That was not accepted."):
        work.save({"timetable": accepted(days, tried, period, work.site)})
        if work.complaint or work.clash:
            return
        work.saved = None  # it is said below, in fewer words
        state.forget(tried)
        state.try_out(_rest(tried))
        state.said = "good", _accepted_text(state.crew, tried, period)


def _accepted_text(crew: SiteCrew, what_if: WhatIf, period: Period) -> str:
    days = crew.days
    is_a_sample, published = session().sample, stored.if_available(stored.current)
    until = f" until {date_text(period.until)}" if period.until else ""
    said = [
        f"{'Accepted in this sample only' if is_a_sample else 'In the timetable'}, from"
        f" {date_text(period.since)}{until}: {listing(parts_of(days, for_the_timetable(what_if)))}."
    ]
    if published and not is_a_sample and period.since <= published.entry.date:
        from_a_file = published.overrides.from_a_file
        said.append(FROM_A_FILE if from_a_file else f"On the floor, it counts {EXPORT}.")
    if period.until:
        said.append("This page counts it only while it holds. Its dates are under Settings.")
    if not has_a_roster(crew):
        said.append("Where there is no roster, the crew is now worked out for these times.")
    if what_if.route:
        said.append("Answers count the new route once the history has its orders.")
    return " ".join(said)


def _try_on_plan(state: WhatIfs) -> None:
    work, tried = session(), state.tried
    day: dt.date = work.draft.workday().day.date or coming_date(work.settings)
    changes = tried.setting_changes()
    with state.refusing("It does not fit today's orders."):
        if tried.times:
            changes["timetable"] = accepted(state.days, tried, Period(day), work.tried[1])
        work.adopt(changes, tried.volume)
        if not work.complaint:
            state.try_out(NOTHING)
            go_to("plan")
    st.rerun()
