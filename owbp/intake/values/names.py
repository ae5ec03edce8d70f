"""Columns of truck and zone names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import squash
from owbp.intake.sheet import text_of
from owbp.intake.tables import Column
from owbp.orders import NO_ZONE, name_key
from owbp.words import listing

_BIN_START = re.compile(r"[^\W\d_]+(?=\d)(?!.*[-./_ ])|[^-./_ ]+(?=[-./_ ])|[^\W\d_]+$")


def read_names(
    column: Column, notes: list[str], rename: Callable[[str], str] = str
) -> pd.Categorical:
    """Spellings that differ only in case become the most frequent one."""
    texts = [rename(unicodedata.normalize("NFC", text_of(value))) for value in column.values]
    uses = (
        pd.Series(np.bincount(column.codes, minlength=len(texts))).groupby(texts, sort=False).sum()
    )
    spellings: dict[str, list[str]] = {}
    for text in uses.sort_values(ascending=False, kind="stable").index:
        spellings.setdefault(name_key(text), []).append(text)
    if merged := [" = ".join(same) for same in spellings.values() if len(same) > 1]:
        notes.append(
            f"Names that differ only in letter case or spacing count as one: {listing(merged, 5)}."
        )
    trimmed = Counter(value for value in column.values[1:] if isinstance(value, str))
    if spaced := [text for text, forms in trimmed.items() if forms > 1]:
        notes.append(f"Names that differ only in outer spaces count as one: {listing(spaced, 5)}.")
    alike: dict[str, list[str]] = {}
    for first, *_ in spellings.values():
        if any(map(str.isalpha, first)):
            alike.setdefault(squash(first), []).append(first)
    if close := [" and ".join(same) for same in alike.values() if len(same) > 1]:
        notes.append(f"These names look alike but are kept apart: {'; '.join(close[:5])}.")
    names = pd.Categorical([spellings[name_key(text)][0] for text in texts])
    return names.take(column.codes).remove_unused_categories()


def crew_namer(groups: Mapping[str, Sequence[str]]) -> Callable[[str], str]:
    """From a zone to the crew that it is grouped into, if any."""
    crews = {name_key(zone): crew for crew, zones in groups.items() for zone in zones}
    return lambda zone: crews.get(name_key(zone or NO_ZONE), zone or NO_ZONE)


def bin_start(column: Column, characters: int | None, notes: list[str]) -> Callable[[str], str]:
    """From a bin code to its zone: so many characters, or else its first part."""
    if characters:
        return lambda code: code[:characters]

    def first_part(code: str) -> str:
        return found[0] if (found := _BIN_START.match(code)) else ""

    codes = [text_of(value) for value in column.values[1:]]
    zones = {first_part(code) for code in codes}
    if codes and ("" in zones or len(zones) > 100):
        raise Question(
            f"Column {column.place} has bin codes like {codes[0]}. Which part names the zone?",
            {
                **{
                    f"{codes[0][:n]} (the first {n})": {"file.bin_characters": n}
                    for n in (1, 2, 3, 4)
                },
                "None: plan everything as one zone": {"columns.bin": ""},
            },
        )
    notes += [
        f"Zones are the start of the bin codes in column {column.place}: {code} is in zone"
        f" {first_part(code)}."
        for code in codes[:1]
    ]
    return first_part
