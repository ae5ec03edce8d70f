"""Further files beside the order export: more orders of the day, or its departures."""

from typing import Any

import streamlit as st

from owbp.errors import Question
from owbp.ui.shell import show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.session import session
from owbp.ui.widgets.inputs import upload


def _try_with(name: str, **changes: Any) -> None:
    work = session()
    before = work.draft
    work.update(**changes)
    error = work.draft.error(Draft.orders)
    if error and not isinstance(error, Question):
        work.draft, work.complaint = before, (f"{name} cannot be used. Nothing has changed.", error)


def more_orders() -> None:
    work = session()
    upload(
        "More orders of the same day. Rows that are in two files count once.",
        "more-orders",
        lambda name, content: _try_with(name, more=(*work.draft.more, (name, content))),
    )
    for number, (name, _) in enumerate(more := work.draft.more):
        with st.container(horizontal=True, vertical_alignment="center"):
            rest = {"more": more[:number] + more[number + 1 :]}
            st.button("Remove", f"remove-file-{number}", on_click=work.update, kwargs=rest)
            show.text(name)


def departures() -> None:
    work = session()
    if work.draft.timetable is None:
        upload(
            "Departures in a second file, by truck or by order",
            "second-file",
            lambda name, content: _try_with(name, timetable=content),
        )
    else:
        label = "Remove the second file with departures"
        st.button(label, on_click=work.update, kwargs={"timetable": None})
