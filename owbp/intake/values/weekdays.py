"""Cells and headers that name weekdays, and the marks that stand under such headers."""
# ruff: noqa: RUF001

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from owbp.clock import WEEKDAYS
from owbp.errors import Question
from owbp.intake.sheet import Cell, text_of
from owbp.settings import Settings
from owbp.weekdays import (
    NUMBERINGS,
    Days,
    Language,
    days_text,
    own_language,
    plain,
    readings,
    words,
)

Ways = dict[Language, dict[str, Days]]
Answers = dict[str, Mapping[str, Any]]
_TICKS = frozenset("✓✔☑√✅○◯〇●•")
_CROSSES = frozenset("xх×")
_YES = words("1 y yes true j ja o oui vrai wahr waar s sí sim tak ano igen evet kyllä да 是 * +")
_NO = words(
    """0 n no false nee nein nej nei non faux falsch onwaar não nie ne nem ei hayır нет 否 - -- – —
    . / ✗ ✘ ☐ ❌ n/a none closed geschlossen gesloten fermé cerrado chiuso"""
)
STATUSES = {
    **dict.fromkeys(("active", "aktiv", "actief", "actif", "enabled", "on"), "yes"),
    **dict.fromkeys(("inactive", "inaktiv", "inactief", "inactif", "disabled", "off"), "no"),
}


def ways_to_read(texts: Collection[str], settings: Settings) -> Ways:
    return readings(texts, own_language(settings.file.weekday_names))


def is_confirmed(ways: Ways, settings: Settings) -> bool:
    """Whether the site has said that these are its names of the weekdays."""
    return own_language(settings.file.weekday_names) in ways


def chosen(ways: Ways, place: str, settings: Settings, notes: list[str]) -> dict[str, Days]:
    """The days that each text means. Raises `Question` if that can be said in several ways.

    Numbers from 1 to at most 6 are taken to start on Monday, with a note: few sites work on
    Sunday and not on Saturday.
    """
    (language, read), *others = ways.items()
    used = frozenset().union(*(days for days in read.values() if len(days) < 7))
    if (not language.is_numbers and not others) or is_confirmed(ways, settings):
        return read
    if language == next(iter(NUMBERINGS.values())) and 0 in used and 6 not in used:
        example = next(text for text, days in read.items() if 0 in days and len(days) < 7)
        notes.append(
            f"In {place}, {example} was read as {days_text(read[example])}. If that week starts on"
            " Sunday and not on Monday, say so with the timetable in the settings."
        )
        return read
    if not others:
        return read
    raise Question(f"Which weekdays are meant in {place}?", answers_for(ways))


def answers_for(ways: Ways) -> Answers:
    """One per way, with an example that tells it from the others."""
    texts = [text for read in ways.values() for text in read]
    example = max(texts, key=lambda text: len({read.get(text) for read in ways.values()}))
    numbered = {language: label for label, language in NUMBERINGS.items()}
    answers: Answers = {}
    for language, read in ways.items():
        text = example if example in read else next(iter(read))
        label = f"{text} is {days_text(read[text])}"
        label = f"{numbered[language]}: so {label}" if language in numbered else label
        answers.setdefault(label, {"file.weekday_names": list(language.names)})
    return answers


def answers_in_order(names: Sequence[str]) -> Answers:
    """For five to seven unknown words, which may be the days of a week."""
    last = WEEKDAYS[len(names) - 1]
    answers: Answers = {
        f"Weekdays: {names[0]} is Monday, and {names[-1]} {last}": {
            "file.weekday_names": list(names)
        }
    }
    from_sunday = [*names[1:], *["?"] * (7 - len(names)), names[0]]
    answers[f"Weekdays: {names[0]} is Sunday, and {names[1]} Monday"] = {
        "file.weekday_names": from_sunday
    }
    return answers


def not_weekdays(headers: Collection[str], settings: Settings) -> Mapping[str, Any]:
    return {"file.not_weekdays": [*settings.file.not_weekdays, *headers]}


def days_and_rest(title: str, settings: Settings) -> tuple[str, str] | None:
    """The words at its start or end that name weekdays, and the others: `Cut-off (Mon-Fri)`."""
    parts = re.sub(r"[()\[\]:_]", " ", title).split()
    if len(parts) > 8:
        return None
    for size in range(len(parts), 0, -1):
        for days, rest in ((parts[:size], parts[size:]), (parts[-size:], parts[:-size])):
            text = " ".join(days)
            if ways_to_read([text], settings):
                return text, " ".join(rest)
    return None


def marks_of(cells: Collection[Cell]) -> dict[Cell, bool] | None:
    """Whether each says yes, or None if they are not all marks. Beside a tick, a cross says no."""
    texts = {cell: plain(text_of(cell).strip()) for cell in cells}
    yes = _YES | _TICKS | (frozenset() if _TICKS & set(texts.values()) else _CROSSES)
    if {"o", "x"} <= set(texts.values()):  # either may be the yes
        return None
    if not set(texts.values()) <= {"", *yes, *_CROSSES, *_NO}:
        return None
    return {cell: text in yes for cell, text in texts.items()}


def says_no_run(cell: Cell) -> bool:
    """What stands in place of a time on a day without a departure."""
    return plain(text_of(cell).strip()) in _NO | _CROSSES
