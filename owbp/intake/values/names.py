"""Columns of truck and zone names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from owbp.intake.headers import squash
from owbp.intake.sheet import text_of
from owbp.intake.tables import Column
from owbp.notes import aside
from owbp.orders import name_key
from owbp.words import listing


def is_rounded(text: str) -> bool:
    """A long number in scientific notation, which has lost its last digits."""
    return re.fullmatch(r"\d(?:[.,]\d+)?[Ee]\+\d\d", text) is not None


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
            aside(
                "Names that differ only in letter case or spacing count as one:"
                f" {listing(merged, 5)}."
            )
        )
    trimmed = Counter(value for value in column.values[1:] if isinstance(value, str))
    if spaced := [text for text, forms in trimmed.items() if forms > 1]:
        notes.append(
            aside(f"Names that differ only in outer spaces count as one: {listing(spaced, 5)}.")
        )
    alike: dict[str, list[str]] = {}
    for first, *_ in spellings.values():
        if any(map(str.isalpha, first)):
            alike.setdefault(squash(first), []).append(first)
    if close := [" and ".join(same) for same in alike.values() if len(same) > 1]:
        notes.append(f"These names look alike but are kept apart: {'; '.join(close[:5])}.")
    if rounded := [text for text in texts if is_rounded(text)]:
        notes.append(
            f"Column {column.place} has numbers like {rounded[0]}. Excel has rounded them, so"
            " different ones may have become one name. Export the file again, and do not save it"
            " from Excel."
        )
    names = pd.Categorical([spellings[name_key(text)][0] for text in texts])
    return names.take(column.codes).remove_unused_categories()


def group_namer(groups: Mapping[str, Sequence[str]], blank: str = "") -> Callable[[str], str]:
    """From a truck or zone to the group that it is in, if any. An empty name is `blank`."""
    own = {name_key(group): group for group in groups}
    own |= {name_key(name): group for group, names in groups.items() for name in names}
    return lambda name: own.get(name_key(name or blank), name or blank)
