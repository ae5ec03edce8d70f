"""The columns without a role: their values to untick, and what is new to the site."""

import time
from dataclasses import dataclass, field

import streamlit as st

from owbp.errors import InputError
from owbp.intake import News, Seen
from owbp.layout import COLUMNS_SAID, Layout
from owbp.notes import Note, Rank, Topic, note
from owbp.store import layouts
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import go_to, next_step
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets import column_choices


@dataclass
class Look:
    """What is new in one file. Its columns stay on the page until the user goes on."""

    content: bytes | None = None
    headers: list[str] = field(default_factory=list)
    is_confirmed: bool = False
    next_page: str = "plan"  # once it is


def _layout() -> Layout | None:
    orders = session().draft.attempt(Draft.orders)
    return orders.layout if orders else None


def news() -> list[News]:
    """What no person at the site has seen yet of the open export."""
    if session().draft.made_up or _look().is_confirmed or not (layout := _layout()):
        return []
    filters = session().settings.keep
    try:
        return layouts.unseen(stored.database(), layout, filters, time.time())
    except InputError:  # without the database, every file is the first
        return Seen().news_in(layout, filters)


def of_the_inbox() -> None:
    """What nobody has seen yet of the exports on the floor."""
    if found := stored.if_available(lambda: layouts.unnoted(stored.database(), time.time())):
        show.notice("warning", "In the exports on the floor", (each.text for each in found))
        next_step("status", "Decide on Status")


def reminder(page: str) -> list[Note]:
    """For whoever has not been asked, or has gone past the question. The answer leads back here."""
    if not (found := news()):
        return []
    _look().next_page = page
    text = " ".join(["Is every row to be picked?", *(each.text for each in found)])
    return [note(text, Rank.URGENT, Topic.FILE)]


def _look() -> Look:
    work = session()
    look = work.state(Look)
    if look.content is not work.draft.content:
        look.content, look.headers = work.draft.content, []
        look.is_confirmed, look.next_page = False, "plan"
    return look


def lead_on() -> None:
    """Leave Orders, where nothing is left to decide."""
    look = _look()
    _remember()
    page, look.next_page = look.next_page, "plan"
    go_to(page)


def _remember() -> None:
    """The site has seen the open export's columns."""
    if (layout := _layout()) and not (session().draft.made_up or session().is_another_kind):
        stored.if_available(lambda: layouts.remember(stored.database(), layout))


def _confirm() -> None:
    """Lead on, if the file can be planned."""
    work, look = session(), _look()
    if not work.draft.error():
        look.headers, look.is_confirmed, work.is_new = [], True, True
    elif work.draft.attempt(Draft.orders):
        look.headers, look.is_confirmed = [], True
        _remember()


def what_is_new() -> bool:
    """Draw the columns that are new to the site, or have new values. Returns whether any are."""
    look, layout, found = _look(), _layout(), news()
    look.headers = list(dict.fromkeys([*look.headers, *(h for n in found for h in n.headers)]))
    changes = [each.text for each in found if each.is_change]
    if not (layout and (look.headers or changes)):
        return False
    splits = [s for header in look.headers for s in layout.splits if s.header == header]
    if not (splits or changes or layout.open_roles):  # the new columns have got a role since
        look.headers = []
        return False
    work = session()
    with st.container(border=True, gap="xsmall"):
        st.subheader("Is every row to be picked?" if splits else "The export has changed")
        with st.container():
            if changes:
                show.notice("warning", "Since the last export", changes)
        if splits:
            counted = " Rows that another column leaves out are not counted."
            show.text(
                "Untick what is not, such as orders on hold or another warehouse's."
                + counted * bool(work.settings.keep)
            )
        column_choices.ticks(splits[:COLUMNS_SAID], work.answer, {})
        column_choices.roles(layout, work.answer, work.settings.columns)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Go on to the plan", type="primary", on_click=_confirm)
            if splits and not (work.sample or work.is_another_kind):
                show.text("What you untick stays out of the site's next exports too.", muted=True)
        column_choices.folded_ticks(splits[COLUMNS_SAID:], work.answer, {})
    return True


def known() -> None:
    """The columns that part the rows, once none of them is new."""
    splits = [s for s in layout.splits if s.parts_the_rows] if (layout := _layout()) else []

    def choose(changes: Changes) -> None:
        session().answer(changes)
        if not _look().headers:  # or other columns are still to be looked at
            _remember()

    column_choices.ticks([s for s in splits if s.header not in _look().headers], choose, {})
