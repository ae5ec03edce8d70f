"""A form's choices about the columns without a role: which rows count, and which role one has.

`form` tells a form from any other, and from that of another file. Nothing else may be in the keys,
since a control with a new key loses what has been chosen and not yet submitted.
"""

from collections.abc import Sequence

import streamlit as st

from owbp.intake import filter_with
from owbp.layout import Group, Layout, Split
from owbp.ui.shell import show
from owbp.words import count

QUESTIONS = {
    "zone": ("Does a column name the zone?", "No, all work is in one zone"),
    "entered": ("Does a column say when the order was entered?", "No"),
}


def ticks(splits: Sequence[Split], form: str) -> None:
    for split in splits:
        name, values = st.columns([1, 4], vertical_alignment="center")
        with name:
            show.text(split.header)
        with values, st.container(horizontal=True):
            for group in split.groups:
                st.checkbox(show.label(group.label), bool(group.planned), _key(split, group, form))


def folded_ticks(splits: Sequence[Split], form: str) -> None:
    if splits:
        with st.expander(count(len(splits), "more column")):
            ticks(splits, form)


def roles(layout: Layout, form: str) -> None:
    with st.container(horizontal=True):
        for role, headers in layout.open_roles.items():
            label, no = QUESTIONS[role]
            st.selectbox(label, headers, None, key=f"{role}-{form}", placeholder=no, width=320)


def changes(splits: Sequence[Split], form: str) -> dict[str, object]:
    """The settings that the submitted form changes."""
    chosen = {role: st.session_state.get(f"{role}-{form}") for role in QUESTIONS}
    found: dict[str, object] = {f"columns.{role}": name for role, name in chosen.items() if name}
    for split in splits:
        ticked = [group for group in split.groups if st.session_state[_key(split, group, form)]]
        if ticked != [group for group in split.groups if group.planned]:
            found[f"keep.{split.header}"] = filter_with(split, ticked)
    return found


def _key(split: Split, group: Group, form: str) -> str:
    return f"tick-{split.header}-{group[:2]}-{split.keep}-{form}"
