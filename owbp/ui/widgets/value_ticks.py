"""A tick per value of the columns without a role, in a form, and the row filter that they make."""

from collections.abc import Sequence

import streamlit as st

from owbp.intake import filter_with
from owbp.layout import Group, Split
from owbp.settings import Keep
from owbp.ui.shell import show
from owbp.words import count


def draw(splits: Sequence[Split], form: str) -> None:
    """`form` tells these ticks from those of any other form, and from its own earlier ones."""
    for split in splits:
        name, values = st.columns([1, 4], vertical_alignment="center")
        with name:
            show.text(split.header)
        with values, st.container(horizontal=True):
            for group in split.groups:
                st.checkbox(show.label(group.label), bool(group.planned), _key(split, group, form))


def draw_folded(splits: Sequence[Split], form: str) -> None:
    if splits:
        with st.expander(count(len(splits), "more column")):
            draw(splits, form)


def changes(splits: Sequence[Split], form: str) -> dict[str, Keep]:
    """The filter settings of the columns whose ticks were changed."""
    found = {}
    for split in splits:
        ticked = [group for group in split.groups if st.session_state[_key(split, group, form)]]
        if ticked != [group for group in split.groups if group.planned]:
            found[f"keep.{split.header}"] = filter_with(split, ticked)
    return found


def _key(split: Split, group: Group, form: str) -> str:
    return f"tick-{split.header}-{group[:2]}-{split.keep}-{form}"
