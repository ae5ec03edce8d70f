"""The columns without a role: their values to untick, and what is new to the site."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from owbp.errors import InputError
from owbp.intake import News, Seen, filter_with
from owbp.layout import COLUMNS_SAID, Group, Layout, Split
from owbp.store import layouts
from owbp.ui.shell import show, stored
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.words import count


@dataclass
class Look:
    """What is new in one file. Its columns stay on the page until their ticks are remembered."""

    content: bytes | None = None
    headers: list[str] = field(default_factory=list)
    is_confirmed: bool = False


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


def remind() -> None:
    """On Plan and Replan, for whoever has not been asked, or has gone past the question."""
    if found := news():
        with st.container(horizontal=True, vertical_alignment="center"):
            show.folded("warning", "Is every row to be picked?", [each.text for each in found])
            next_step("orders", "Decide on Orders")


def _look() -> Look:
    work = session()
    look = work.state(Look)
    if look.content is not work.draft.content:
        look.content, look.headers, look.is_confirmed = work.draft.content, [], False
    return look


def remember() -> None:
    """The site has seen the open export's columns."""
    if (layout := _layout()) and not session().draft.made_up:
        stored.if_available(lambda: layouts.remember(stored.database(), layout))


def _apply(splits: Sequence[Split], revision: int) -> None:
    """Make the ticks of the form, as it was drawn at that revision, the row filter."""
    changes = {}
    for split in splits:
        ticked = [g for g in split.groups if st.session_state[_key(split, g, revision)]]
        if ticked != [group for group in split.groups if group.planned]:
            changes[f"keep.{split.header}"] = filter_with(split, ticked)
    session().change(changes, refresh=True)


def _confirm(splits: Sequence[Split], revision: int) -> None:
    """Apply the ticks. If the file can then be planned, remember them and lead on to the plan."""
    work, look = session(), _look()
    _apply(splits, revision)
    if work.complaint or work.draft.error():
        return
    filters = [f"keep.{header}" for header in look.headers if header in work.settings.keep]
    try:
        if filters:
            work.keep_for_the_site(filters)
    except InputError as error:
        work.complaint = "What you unticked holds for this file, but was not remembered.", error
    look.headers, look.is_confirmed, work.is_new = [], True, True


def what_is_new() -> bool:
    """Draw the columns that are new to the site, or have new values. Returns whether any are."""
    look, layout, found = _look(), _layout(), news()
    look.headers = list(dict.fromkeys([*look.headers, *(h for n in found for h in n.headers)]))
    changes = [each.text for each in found if each.is_change]
    if not (layout and (look.headers or changes)):
        return False
    splits = [s for header in look.headers for s in layout.splits if s.header == header]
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
        for split in splits[:COLUMNS_SAID]:
            _ticks(split)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button(
                "Remember this and plan",
                type="primary",
                on_click=_confirm,
                args=[splits, session().revision],
            )
            show.text("The site's next exports are read the same way.", muted=True)
        if more := splits[COLUMNS_SAID:]:
            with st.expander(count(len(more), "more column")):
                for split in more:
                    _ticks(split)
    return True


def known() -> None:
    """The other columns that part the rows."""
    look, layout = _look(), _layout()
    splits = [s for s in layout.splits if s.parts_the_rows] if layout else []
    if splits := [split for split in splits if split.header not in look.headers]:
        with st.form("known-columns"):
            for split in splits:
                _ticks(split)
            st.form_submit_button(
                "Plan only what is ticked", on_click=_apply, args=[splits, session().revision]
            )


def _key(split: Split, group: Group, revision: int) -> str:
    return f"tick-{split.header}-{group[:2]}-{split.keep}-{revision}"


def _ticks(split: Split) -> None:
    name, values = st.columns([1, 4], vertical_alignment="center")
    with name:
        show.text(split.header)
    with values, st.container(horizontal=True):
        for group in split.groups:
            key = _key(split, group, session().revision)
            st.checkbox(show.label(group.label), bool(group.planned), key)
