"""From a bin code to its zone."""

import re
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase

from owbp.errors import Question
from owbp.intake.sheet import text_of
from owbp.intake.tables import Column
from owbp.notes import Rank, Topic, note
from owbp.orders import name_key, natural
from owbp.settings import Settings
from owbp.words import listing

_BETWEEN = re.compile(r"[-./\\_ :|>]+")
_START = re.compile(r"[^\W\d_]+(?=\d)(?!.*[-./_ ])|[^-./_ ]+(?=[-./_ ])|[^\W\d_]+$")
MOST_ZONES = 100


def _part(code: str, number: int) -> str:
    parts = _BETWEEN.split(code.strip("/\\"))
    return parts[number - 1] if number <= len(parts) else ""


def _first_part(code: str) -> str:
    return found[0] if (found := _START.match(code)) else ""


def zone_of_bin(column: Column, settings: Settings, notes: list[str]) -> Callable[[str], str]:
    """By the site's lists, by a chosen part or start of the code, or else by its first part."""
    number, characters = settings.file.bin_part, settings.file.bin_characters

    def chosen(code: str) -> str:
        return (_part(code, number) if number else code)[:characters]

    if settings.zone_bins:
        listed = _listed(settings.zone_bins, chosen if number or characters else _first_part)
        found = {listed(text_of(value)) for value in column.values[1:]}
        if unused := [zone for zone in settings.zone_bins if zone not in found]:
            notes.append(
                f"No bin in column {column.place} fits what is listed for {listing(unused)}."
            )
        return (lambda code: listed(code) or chosen(code)) if number or characters else listed
    if number or characters:
        return chosen
    codes = [text_of(value) for value in column.values[1:]]
    zones = {_first_part(code) for code in codes}
    is_path = len(zones) == 1 and len(codes) > 1 and all("/" in code for code in codes)
    if codes and ("" in zones or len(zones) > MOST_ZONES or is_path):
        raise _question(column, codes)
    notes += [
        note(
            f"Zones are the start of the bin codes in column {column.place}: {code} is in zone"
            f" {_first_part(code)}.",
            Rank.MINOR,
            Topic.FILE,
        )
        for code in codes[:1]
    ]
    return _first_part


def _question(column: Column, codes: list[str]) -> Question:
    example = max(codes[:100], key=lambda code: len(_BETWEEN.split(code)))
    answers: dict[str, dict[str, object]] = {}
    if (parts := len(_BETWEEN.split(example))) > 1:
        for number in range(1, min(parts, 20) + 1):
            answers[f"{_part(example, number)} (part {number})"] = {"file.bin_part": number}
    if "/" not in example:
        answers |= {
            f"{example[:n]} (the first {n})": {"file.bin_characters": n} for n in (1, 2, 3, 4)
        }
    answers["None: plan everything as one zone"] = {"columns.bin": ""}
    text = f"Column {column.place} has bin codes like {example}. Which part names the zone?"
    return Question(text, answers)


def _listed(
    lists: Mapping[str, Sequence[str]], aisle: Callable[[str], str]
) -> Callable[[str], str]:
    """An entry is a bin or an aisle, a pattern like `B-04*`, or a range like `A01..A20`."""
    entries = [(name_key(entry), zone) for zone, listed in lists.items() for entry in listed]
    exact = dict(reversed(entries))
    loose = [(entry, zone) for entry, zone in entries if re.search(r"[*?]|\.\.", entry)]

    def fits(text: str, entry: str) -> bool:
        first, dots, last = entry.partition("..")
        if not dots:
            return fnmatchcase(text, entry.replace("[", "[[]"))
        within = natural(first) <= natural(text) <= natural(last)
        return within or bool(re.match(rf"{re.escape(last.strip())}\W", text))

    def zone(code: str) -> str:
        whole = name_key(code)
        after_path = [whole[found.end() :] for found in re.finditer(r"[/\\>]+ ?", whole)]
        texts = whole, *after_path, name_key(aisle(code))
        by_name = (exact[text] for text in texts if text in exact)
        by_rule = (z for entry, z in loose for text in texts if text and fits(text, entry))
        return next(by_name, None) or next(by_rule, "")

    return zone
