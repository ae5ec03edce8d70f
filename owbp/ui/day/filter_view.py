"""The row filter."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from owbp.intake import Table, text_of
from owbp.settings import Keep, Rule
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import bound

# Per test: its words, and the rule that it starts with.
TESTS: dict[str, tuple[str, dict[str, Any]]] = {
    "all_except": ("is anything except", {"all_except": []}),
    "one_of": ("is one of", {}),
    "starts_with": ("starts with", {"starts_with": [""]}),
    "empty": ("is empty", {"empty": True}),
    "filled": ("is not empty", {"empty": False}),
    "greater_than": ("is greater than", {"greater_than": 0}),
    "less_than": ("is less than", {"less_than": 0}),
}


def values_of(table: Table, header: str) -> list[str]:
    column = table.column(table.find(header) or table.headers[0])
    return list(dict.fromkeys(text_of(column.values[c]) for c in np.unique(column.codes)[:500]))


def _test_of(keep: Keep) -> str:
    if not isinstance(keep, Rule):
        return "one_of"
    if keep.empty is not None:
        return "empty" if keep.empty else "filled"
    return next(iter(keep.model_dump(exclude_defaults=True)), "all_except")


def row_filter(table: Table) -> None:
    work = session()
    filters = work.settings.keep

    def choose_columns(headers: list[str]) -> None:
        work.answer({"keep": {header: filters.get(header, Rule()) for header in headers}})

    st.multiselect(
        "Use only some rows, by",
        dict.fromkeys([*table.headers, *filters]),
        list(filters),
        placeholder="All rows are used",
        **bound("keep", list(filters), choose_columns),
    )
    for header, keep in filters.items():
        if not table.find(header):
            show.text(f"This file has no column {header}.", muted=True)
            continue
        show.text(f"Use the rows whose {header}")
        with st.container(horizontal=True):
            _one_filter(table, header, keep)


def _one_filter(table: Table, header: str, keep: Keep) -> None:
    work, test = session(), _test_of(keep)

    def choose_test(test: str) -> None:
        work.answer({f"keep.{header}": TESTS[test][1] or values_of(table, header)})

    def choose(test: str, value: object) -> None:
        value = value or [""] if test == "starts_with" else value
        rule = {**dict(keep), test: value} if isinstance(keep, Rule) else value
        work.answer({f"keep.{header}": rule})

    st.selectbox(
        "Test",
        TESTS,
        list(TESTS).index(test),
        lambda name: TESTS[name][0],
        label_visibility="collapsed",
        width=200,
        **bound(f"test-{header}", test, choose_test),
    )
    given = getattr(keep, test, None) if isinstance(keep, Rule) else keep

    def field(shown: object) -> dict[str, Any]:
        change = bound(f"keep-{header}-{test}", shown, partial(choose, test))
        return {"label_visibility": "collapsed", **change}

    if isinstance(given, tuple):
        known = [] if test == "starts_with" else values_of(table, header)
        given = [value for value in given if value or known]
        st.multiselect(
            "Values",
            dict.fromkeys([*known, *given]),
            given,
            lambda value: value or "(empty)",
            placeholder="Choose or type values" if known else "Type how they start",
            accept_new_options=True,
            **field(given),
        )
    elif test in ("greater_than", "less_than"):
        number = float(given or 0)
        st.number_input("Number", value=number, step=1.0, format="%g", width=200, **field(number))
    if isinstance(keep, Rule) and len(keep.model_dump(exclude_defaults=True)) > 1:
        show.text(f"In all: {keep.describe()}", muted=True)
