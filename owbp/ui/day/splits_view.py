"""The columns without a role: their values to untick, and what is new to the site."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from owbp.errors import InputError
from owbp.intake import News, Seen
from owbp.layout import COLUMNS_SAID, Layout, Split
from owbp.settings import Columns, TimetableColumns
from owbp.store import layouts
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import go_to, next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import column_choices


@dataclass
class Look:
    """What is new in one file. Its columns stay on the page until their ticks are remembered."""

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
    filters = session().site_settings_seen.keep
    try:
        return layouts.unseen(stored.database(), layout, filters, time.time())
    except InputError:  # without the database, every file is the first
        return Seen().news_in(layout, filters)


def of_the_inbox() -> None:
    """What nobody has seen yet of the exports on the floor."""
    if found := stored.if_available(lambda: layouts.unnoted(stored.database(), time.time())):
        show.notice("warning", "In the exports on the floor", (each.text for each in found))
        next_step("status", "Decide on Status")


def remind(page: str) -> None:
    """For whoever has not been asked, or has gone past the question. The answer leads back here."""
    if found := news():
        _look().next_page = page
        with st.container(horizontal=True, vertical_alignment="center"):
            show.folded("warning", "Is every row to be picked?", [each.text for each in found])
            next_step("orders", "Decide on Orders")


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
    if not look.is_confirmed:  # or the form has done so, if its choices could be saved
        _remember()
    page, look.next_page = look.next_page, "plan"
    go_to(page)


def _remember() -> None:
    """The site has seen the open export's columns."""
    if (layout := _layout()) and not session().draft.made_up:
        stored.if_available(lambda: layouts.remember(stored.database(), layout))


def _confirm(splits: Sequence[Split], form: str) -> None:
    """Apply the form. If the file can then be planned, remember it and lead on.

    Only a site's first export sets its columns, since a later one may be of a kind that comes once.
    """
    work, look = session(), _look()
    changes = column_choices.changes(splits, form)
    work.change(changes, refresh=True)
    if work.complaint or work.draft.error():
        return
    decided = (header for header in work.settings.keep if header in look.headers)
    names = [
        *(f"keep.{h}" for h in decided),
        *(name for name in changes if name.startswith("keep.")),
    ]
    try:
        is_first = not layouts.seen(stored.database()).layouts
        if is_first and work.usual_settings.columns == Columns() != work.settings.columns:
            names.append("columns")
        chosen = work.settings.timetable_columns
        if is_first and work.usual_settings.timetable_columns == TimetableColumns() != chosen:
            names.append("timetable_columns")
        if names and not work.draft.made_up:
            work.keep_for_the_site(names)
    except InputError as error:
        work.complaint = "Your choices hold for this file, but were not remembered.", error
    else:
        _remember()
    look.headers, look.is_confirmed, work.is_new = [], True, True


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
    with st.form("new-columns"), st.container(gap="xsmall"):
        st.subheader("Is every row to be picked?" if splits else "The export has changed")
        if changes:
            show.notice("warning", "Since the last export", changes)
        if splits:
            counted = " Rows that another column leaves out are not counted."
            show.text(
                "Untick what is not, such as orders on hold or another warehouse's."
                + counted * bool(session().settings.keep)
            )
        form = f"orders-{session().draft.uploaded}"
        column_choices.ticks(splits[:COLUMNS_SAID], form)
        column_choices.roles(layout, form)
        _submit(splits, form)
        column_choices.folded_ticks(splits[COLUMNS_SAID:], form)
    return True


def _submit(splits: Sequence[Split], form: str) -> None:
    label = "Remember this and plan" if splits else "Go on to the plan"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.form_submit_button(label, type="primary", on_click=_confirm, args=[splits, form])
        if splits and not session().draft.made_up:
            show.text("What you untick stays out of the site's next exports too.", muted=True)


def known() -> None:
    """The columns that part the rows, once none of them is new."""
    splits = [s for s in layout.splits if s.parts_the_rows] if (layout := _layout()) else []
    if splits and not _look().headers:
        form = f"known-{session().draft.uploaded}"
        with st.form("known-columns"):
            column_choices.ticks(splits, form)
            _submit(splits, form)
