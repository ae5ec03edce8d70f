"""The site's recent changes, on the Settings page."""

import streamlit as st

from owbp.clock import date_text
from owbp.day import site_clock
from owbp.reports.settings_edits import phrases, undone
from owbp.settings import edits
from owbp.store import site
from owbp.ui.shell import show, stored
from owbp.ui.shell.session import session
from owbp.words import listing

SHOWN, MORE = 5, 50


def recent() -> None:
    changes = stored.if_available(lambda: site.recent_changes(stored.database(), SHOWN + 1))
    if not changes:
        show.text("Nothing has been changed yet.", muted=True)
        return
    for change in changes[:SHOWN]:
        _row(change)
    if changes[SHOWN:]:
        with show.fold("Earlier changes") as is_open:
            for change in site.recent_changes(stored.database(), MORE * is_open)[SHOWN:]:
                _row(change)


def _row(change: site.SavedChange) -> None:
    work, changed = session(), list(edits(change.before, change.after))
    at, today = site_clock(work.site, change.at), site_clock(work.site).date()
    day = "today" if at.date() == today else date_text(at.date())
    now = listing(phrases(changed, change.after, in_full=True))
    before = listing(phrases(undone(changed), change.before, in_full=True))
    with st.container(horizontal=True, vertical_alignment="center", key=f"change-{change.id}"):
        show.labelled(
            now[:1].upper() + now[1:],
            f"{change.by or 'Someone'}, {day} at {at:%H:%M}. Before: {before}.",
        )
        places = {edit.place for edit in edits(work.site, change.before)}
        st.button(
            "Take back",
            f"take-back-{change.id}",
            on_click=work.save_edits,
            args=[change.after, change.before],
            disabled=places.isdisjoint(edit.place for edit in changed),
        )
