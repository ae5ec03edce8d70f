"""Gives a new tab the work that its owner left, and says so on the page."""

from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from owbp.clock import date_text
from owbp.day import site_clock
from owbp.ui.shell import show, stored
from owbp.ui.shell.session import Session, fresh_session
from owbp.ui.shell.session_cache import SessionCache, Tab

SESSIONS = SessionCache()


def this_tab(owner: str | None) -> Tab:
    """Call it before `session`, which then gives this tab's work."""
    tab = st.session_state.get("tab")
    if tab is None or tab.owner != owner:
        tab = _new_tab(owner)
        SESSIONS.bring_back(tab)
        if not _has_own_work(tab.work):
            tab.brought_back = None
            tab.work.use_site_settings()
        tab.work.renew_widgets()
        tab.hold(tab.work)
    st.session_state.update(tab=tab, session=tab.work)
    return tab


def _new_tab(owner: str | None) -> Tab:
    tab, context = Tab(owner, fresh_session()), get_script_run_ctx()
    if context and runtime.exists():
        tab.is_open = partial(runtime.get_instance().is_active_session, context.session_id)
    return tab


def _has_own_work(work: Session) -> bool:
    return bool(work.draft.name or work.sample_history) or work.settings != work.site_settings_seen


def _start_afresh(tab: Tab) -> None:
    if tab.work.job:
        tab.work.job.cancel()
    SESSIONS.forget(tab.owner)
    st.session_state["tab"] = _new_tab(tab.owner)


def mention(tab: Tab) -> None:
    """Newer site settings are mentioned until they are taken or declined, even for a new file."""
    work = tab.work
    if tab.brought_back:
        with st.container(horizontal=True, vertical_alignment="center", key="kept-work"):
            show.notice("info", _brought_back_text(work, tab.brought_back))
            st.button("Start afresh", on_click=_start_afresh, args=[tab])
    latest = stored.site_settings()
    if latest and latest not in (work.site_settings_seen, work.site_settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", "The site's settings have changed since you began this work.")
            st.button("Use the site's settings", on_click=work.use_site_settings)
            st.button("Stay with mine", on_click=setattr, args=[work, "site_settings_seen", latest])


def _brought_back_text(work: Session, since: float) -> str:
    then, today = site_clock(work.settings, since), site_clock(work.settings).date()
    day = "today" if then.date() == today else f"on {date_text(then.date())}"
    what = f"Your work on {work.draft.name}" if work.draft.name else "Your work"
    text = f"{what} was brought back, as you left it {day} at {then:%H:%M}."
    uploaded = site_clock(work.settings, work.draft.uploaded).date()
    if work.draft.name and not work.draft.made_up and uploaded != today:
        text += " The file is from an earlier day: upload today's export if you need it."
    return text
