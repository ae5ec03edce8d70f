"""Warnings with their rank and their remedy. To programs and the command line they are text."""

from collections.abc import Iterable, Mapping
from enum import IntEnum, StrEnum
from typing import Any, NamedTuple


class Rank(IntEnum):
    URGENT = 0  # a truck will be late, or work may be missing
    DOUBT = 1  # the plan rests on something that may be wrong
    MINOR = 2  # something could be set better
    ASIDE = 3  # it asks for nothing


class Topic(StrEnum):
    """Where a warning is mended."""

    NOWHERE = ""
    FILE = "orders"
    SETTINGS = "settings"
    HISTORY = "history"
    CREW = "pickers"
    PACE = "pace"


class Fix(NamedTuple):
    """A change of the settings that ends a warning. Its label holds no text of the user's."""

    label: str
    changes: Mapping[str, Any]


class Note(str):
    rank = Rank.DOUBT
    topic = Topic.NOWHERE
    fix: Fix | None = None


def note(text: str, rank: Rank, topic: Topic = Topic.NOWHERE, fix: Fix | None = None) -> Note:
    made = Note(text)
    made.rank, made.topic, made.fix = rank, topic, fix
    return made


def aside(text: str) -> Note:
    return note(text, Rank.ASIDE)


def about(topic: Topic, texts: Iterable[str], rank: Rank = Rank.DOUBT) -> list[Note]:
    """These texts as notes. One that is a note already stays as it is."""
    return [text if isinstance(text, Note) else note(text, rank, topic) for text in texts]


def to_check(texts: Iterable[str]) -> list[Note]:
    """Those that ask for something, the most pressing first."""
    notes = about(Topic.NOWHERE, dict.fromkeys(texts))
    return sorted((each for each in notes if each.rank < Rank.ASIDE), key=lambda each: each.rank)


def asides(texts: Iterable[str]) -> list[Note]:
    return [each for each in about(Topic.NOWHERE, texts) if each.rank is Rank.ASIDE]
