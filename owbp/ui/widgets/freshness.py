"""What every page that shows the day says about it: how old it is, and whether it is today's."""

import time

import streamlit as st

from owbp.clock import clock_of, date_text
from owbp.reports.status import export_text, version_text
from owbp.store import exports
from owbp.store.plans import Published
from owbp.ui.shell import show, stored
from owbp.unattended import inbox_folder, silence_warning


def facts(published: Published) -> None:
    show.text(f"{version_text(published)}. {export_text(published, time.time())}.", muted=True)


def warnings(published: Published, *, for_the_floor: bool = False) -> None:
    now, entry = time.time(), published.entry
    records = exports.recent(stored.database(), now)
    silence = silence_warning(published, records, now, expected=bool(inbox_folder()))
    if for_the_floor and any(r.waits and r.outcome in exports.TO_DECIDE for r in records):
        show.notice("info", "Newer orders are waiting for the supervisor. Go on with this list.")
    if now < entry.opens:
        opens = f"{date_text(entry.date)}, from {published.clock(entry.opens)}"
        show.notice("info", f"This day has not begun: the plan is for {opens}.")
    elif now >= entry.closes:
        ended = f"{date_text(entry.date)} ended at {published.clock(entry.closes)}"
        show.notice("warning", f"This day is over: {ended}.")
    if published.replaces == entry.version - 1 > 0:
        show.notice(
            "info",
            f"This is a new plan in place of version {entry.version - 1}. Throw away printouts of"
            " that one.",
        )
    for text in filter(None, [silence, _other_clock(published, now)]):
        show.notice("warning", text)


def _other_clock(published: Published, now: float) -> str | None:
    if (behind_utc := st.context.timezone_offset) is None:
        return None
    here, there = clock_of(now - 60 * behind_utc), published.clock(now)
    if here == there:
        return None
    zone = published.plan.workday.settings.time_zone
    cause = (
        f"All times here are those of {zone}."
        if zone
        else "The site has no time zone, so the server's clock is used. If that is not the"
        " warehouse's, set the time zone under Settings, Advanced, and publish again."
    )
    return f"This device says {here}, but the plan's clock says {there}. {cause}"
