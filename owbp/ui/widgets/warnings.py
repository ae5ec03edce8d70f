"""Warnings, the most pressing first, each on a line of its own beside its remedy."""

from collections.abc import Iterable, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from owbp.notes import Note, Rank, Topic, asides, to_check
from owbp.ui.shell import show
from owbp.ui.shell.access import visitor
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session

LINKS = {
    Topic.FILE: "Check on Orders",
    Topic.SETTINGS: "Open Settings",
    Topic.HISTORY: "Open History",
    Topic.CREW: "Open Staffing",
    Topic.PACE: "See the measured pace",
}


def lines(
    texts: Iterable[str], *, most: int = 100, page: str = "", is_own: bool = True, name: str = ""
) -> None:
    """Beyond the `most`, they open from a button. Only the tab's own orders can be mended here.

    A page's second list needs a `name`.
    """
    notes = to_check(texts)
    for number, note in enumerate(notes[:most]):
        with _line(f"{name}{number}", note, page, is_own=is_own):
            if number == most - 1 and notes[most:]:
                with st.popover(f"{len(notes) - most} more to check", key="more-warnings"):
                    for later, each in enumerate(notes[most:], most):
                        _line(f"{name}{later}", each, page, is_own=is_own)


def with_asides(texts: Sequence[str], page: str = "", name: str = "") -> None:
    """The `lines`, and below them in grey what asks for nothing."""
    with st.container(gap="xsmall"):
        lines(texts, page=page, name=name)
        for text in asides(texts):
            show.text(text, muted=True)


def _line(key: str, note: Note, page: str, *, is_own: bool) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", key=f"matter-note-{key}")
    with row:
        show.notice("error" if note.rank is Rank.URGENT else "warning", note)
        if note.fix and is_own:
            work, changes = session(), note.fix.changes
            about = "For this sample." if work.sample else "It is saved for the site."
            st.button(note.fix.label, f"fix-{key}", about, on_click=work.answer, args=[changes])
        elif note.topic not in ("", page, "" if is_own else Topic.FILE) and visitor().may_plan:
            next_step(note.topic, LINKS[note.topic], key)
    return row
