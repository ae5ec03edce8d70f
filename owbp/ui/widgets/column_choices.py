"""Choices about the columns without a role: which rows count, and which role one has."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from owbp.intake import filter_with, lets_in
from owbp.layout import Group, Layout, Split
from owbp.settings import Columns, Keep
from owbp.ui.shell import show
from owbp.ui.shell.tuning import Changes
from owbp.ui.widgets.inputs import bound
from owbp.words import count

QUESTIONS = {
    "zone": ("Does a column name the zone?", "No, all work is in one zone"),
    "entered": ("Does a column say when the order was entered?", "No"),
    "picked": ("Does a column say when the row was picked?", "No"),
    "picker": ("Does a column say who picked it?", "No"),
    "units": ("Does a column count the units, such as cases?", "No"),
}
Choose = Callable[[Changes], object]


def ticks(splits: Sequence[Split], choose: Choose, filters: Mapping[str, Keep]) -> None:
    """A box per value. `filters` has those that were chosen since the splits were read."""
    for split in splits:
        name, values = st.columns([1, 4], vertical_alignment="center")
        with name:
            show.text(split.header)
        with values, st.container(horizontal=True):
            _boxes(split, choose, filters.get(split.header))


def _boxes(split: Split, choose: Choose, keep: Keep | None) -> None:
    ticked = {g for g in split.groups if (g.planned if keep is None else lets_in(keep, g))}

    def tick(group: Group, is_ticked: bool) -> None:
        ticked.add(group) if is_ticked else ticked.discard(group)
        choose({f"keep.{split.header}": filter_with(split, ticked)})

    for group in split.groups:
        change = bound(f"tick-{split.header}-{group[:2]}", group in ticked, partial(tick, group))
        st.checkbox(show.label(group.label), group in ticked, **change)


def folded_ticks(splits: Sequence[Split], choose: Choose, filters: Mapping[str, Keep]) -> None:
    if splits:
        with st.expander(count(len(splits), "more column")):
            ticks(splits, choose, filters)


def roles(layout: Layout, choose: Choose, chosen: Columns) -> None:
    with st.container(horizontal=True):
        for role, headers in layout.open_roles.items():
            (label, no), header = QUESTIONS[role], getattr(chosen, role)
            change = bound(f"role-{role}", header, partial(_give_role, choose, role))
            index = headers.index(header) if header in headers else None
            st.selectbox(label, headers, index, placeholder=no, width=320, **change)


def _give_role(choose: Choose, role: str, header: str | None) -> None:
    choose({f"columns.{role}": header})
