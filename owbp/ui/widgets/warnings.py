"""Warnings, the most pressing first, each on a line of its own beside its remedy."""

from collections.abc import Iterable, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from owbp.notes import Note, Rank, Topic, asides, to_check
from owbp.settings import Result, without_a_say
from owbp.ui.shell import show
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session

LINKS = {
    Topic.FILE: "Check on Orders",
    Topic.SETTINGS: "Open Settings",
    Topic.HISTORY: "Open History",
    Topic.CREW: "Open Staffing",
}


def lines(texts: Iterable[str], *, most: int = 100, page: str = "", is_own: bool = True) -> None:
    """Beyond the `most`, they open from a button. Only the tab's own orders can be mended here."""
    notes = to_check(texts)
    for number, note in enumerate(notes[:most]):
        with _line(number, note, page, is_own=is_own):
            if number == most - 1 and notes[most:]:
                with st.popover(f"{len(notes) - most} more to check", key="more-warnings"):
                    for later, each in enumerate(notes[most:], most):
                        _line(later, each, page, is_own=is_own)


def with_asides(texts: Sequence[str], page: str) -> None:
    """For the page on which a file is read, where what asks for nothing is told in grey."""
    with st.container(gap="xsmall"):
        lines(texts, page=page)
        for text in asides(texts):
            show.text(text, muted=True)


def _line(number: int, note: Note, page: str, *, is_own: bool) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", key=f"matter-note-{number}")
    with row:
        show.notice("error" if note.rank is Rank.URGENT else "warning", note)
        if note.fix and is_own:
            work, changes = session(), note.fix.changes
            names = {key.partition(".")[0] for key in changes}
            is_reading = names.isdisjoint(without_a_say(work.settings, Result.ROWS))
            change = work.answer if is_reading else work.save
            about = "For this sample." if work.sample else "It is saved for the site."
            st.button(note.fix.label, f"fix-{number}", about, on_click=change, args=[changes])
        elif note.topic not in ("", page, "" if is_own else Topic.FILE) and visitor().may_plan:
            next_step(note.topic, LINKS[note.topic], number)
    return row
