"""Widgets whose value lives in the session."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from owbp.errors import Question
from owbp.ui.shell import show
from owbp.ui.shell.session import session


def bound(name: str, apply: Callable[[Any], object], first: object = ...) -> dict[str, Any]:
    """Arguments that make a widget hand each new value to `apply`.

    A browser that lags sends the values of widgets that are gone, and Streamlit calls those new.
    For a widget that may be gone after one drawing, give the value that it shows `first`.
    """
    key = f"{name}-{session().revision}"
    shown = st.session_state.get(key, first)

    def changed() -> None:
        nonlocal shown
        if shown != (value := st.session_state[key]):
            shown = value
            apply(value)

    return {"key": key, "on_change": changed}


def setting(name: str, convert: Callable[[Any], object] = lambda value: value) -> dict[str, Any]:
    """Arguments that make a widget change one setting."""
    return bound(name, lambda value: session().change({name: convert(value)}))


def _drop_zone(label: str, name: str, take: Callable[[Any], object], **options: Any) -> None:
    """It hands over what was dropped and empties itself."""
    key = f"{name}-{st.session_state.setdefault('uploads', 0)}"

    def receive() -> None:
        if dropped := st.session_state[key]:
            st.session_state["uploads"] += 1
            take(dropped)

    st.file_uploader(label, key=key, on_change=receive, **options)


def upload(label: str, name: str, take: Callable[[str, bytes], object]) -> None:
    _drop_zone(label, name, lambda file: take(file.name, file.getvalue()))


def upload_several(
    label: str, name: str, take: Callable[[list[tuple[str, bytes]]], object], **options: Any
) -> None:
    def receive(files: list[Any]) -> None:
        take([(file.name, file.getvalue()) for file in files])

    _drop_zone(label, name, receive, accept_multiple_files=True, **options)


def zone_choice(zones: tuple[str, ...], key: str, *, everything: bool = False) -> int | None:
    """The chosen zone's index, or None for all zones."""
    options = ["", *zones] if everything and len(zones) > 1 else list(zones)
    name = st.selectbox(
        "Zone",
        options,
        format_func=lambda zone: zone or "All zones",
        key=key,
        persist_state="session",
        width=220,
    )
    return zones.index(name) if name else None


@cache
def time_zones() -> list[str]:
    return ["UTC", *sorted(name for name in available_timezones() if "/" in name)]


def ask(question: Question, answer: Callable[[Mapping[str, Any]], None]) -> None:
    """Answers may hold the file's text, so they are never button labels."""
    show.notice("warning", str(question))
    if len(question.answers) > 6:

        def take(label: str | None) -> None:
            if label is not None:  # Escape empties a box that starts empty
                answer(question.answers[label])

        choose = bound(f"answer-{hash(str(question))}", take)
        st.selectbox("Your answer", question.answers, None, width=420, **choose)
        return
    for number, (label, changes) in enumerate(question.answers.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Choose", f"answer-{number}", on_click=answer, args=[changes])
            st.text(label)
