"""Controls that show what is in force, and hand on each new value at once."""

import math
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import available_timezones

import streamlit as st

from owbp.errors import InputError, Question
from owbp.settings import Settings
from owbp.ui.shell import show
from owbp.ui.shell.session import session
from owbp.ui.shell.tuning import Changes


@dataclass
class Control:
    """It is drawn anew, under another key, once its value has been changed elsewhere."""

    name: str
    in_force: Any
    shown: Any
    refusal: tuple[str, InputError] | None = None
    number: int = field(default_factory=lambda: secrets.randbits(40))

    @property
    def key(self) -> str:
        return f"{self.name}-{self.number}"


def _is_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other)
    return list(one) == list(other) if {type(one), type(other)} == {list, tuple} else one == other


def bound(
    name: str,
    value: Any,
    apply: Callable[[Any], object],
    convert: Callable[[Any], Any] = lambda entered: entered,
) -> dict[str, Any]:
    """Arguments that make a widget stand for `value`, and hand each new one to `apply`.

    If that is refused, the entry stays in the widget, and the reason is drawn here. A browser
    that lags or reconnects sends the values of widgets that are gone, and those change nothing.
    """
    controls: dict[str, Control] = st.session_state.setdefault("controls", {})
    control = controls.get(name)
    if not (control and control.key in st.session_state) or not _is_same(
        value, control.in_force if control.refusal else control.shown
    ):
        control = controls[name] = Control(name, value, value)
    control.in_force = value

    def changed() -> None:
        work, entered = session(), convert(st.session_state[control.key])
        if controls[name] is control and not _is_same(entered, control.shown):
            control.shown, earlier, work.complaint = entered, work.complaint, None
            apply(entered)
            control.refusal, work.complaint = work.complaint, earlier

    if control.refusal:
        show.error(*control.refusal)
    return {"key": control.key, "on_change": changed}


class Target(NamedTuple):
    """The settings that some controls show, and where their changes go."""

    shown: Callable[[], Settings]
    change: Callable[[Changes], None]
    place: str = ""  # a field that can be cleared loses its value if it moves with the same key

    def setting(self, name: str, convert: Callable[[Any], Any] = lambda x: x) -> dict[str, Any]:
        """Arguments that make a widget stand for one setting."""
        value = self.shown().value_of(name)
        return bound(self.place + name, value, lambda x: self.change({name: x}), convert)


SITE = Target(lambda: session().site, lambda changes: session().save(changes))
READING = Target(lambda: session().settings, lambda changes: session().answer(changes))
TRIAL = Target(lambda: session().settings, lambda changes: session().try_out(changes), "tried-")


def _where_it_is(changes: Changes) -> None:
    """Change what is being tried in the trial, and anything else for the site."""
    work = session()
    is_tried = any(work.settings.value_of(name) != work.site.value_of(name) for name in changes)
    (work.try_out if is_tried else work.save)(changes)


IN_FORCE = Target(lambda: session().settings, _where_it_is)


def _drop_zone(label: str, name: str, take: Callable[[Any], object], **options: Any) -> None:
    """It hands over what was dropped and empties itself. A refusal is drawn below it."""
    key = f"{name}-{st.session_state.setdefault('uploads', 0)}"

    def receive() -> None:
        if dropped := st.session_state[key]:
            st.session_state["uploads"] += 1
            take(dropped)
            st.session_state[f"refused-{name}"], session().complaint = session().complaint, None

    st.file_uploader(label, key=key, on_change=receive, **options)
    with st.container():
        if refusal := st.session_state.pop(f"refused-{name}", None):
            show.error(*refusal)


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

        choose = bound(f"answer-{hash(str(question))}", None, take)
        st.selectbox("Your answer", question.answers, None, width=420, **choose)
        return
    for number, (label, changes) in enumerate(question.answers.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Choose", f"answer-{number}", on_click=answer, args=[changes])
            st.text(label)
