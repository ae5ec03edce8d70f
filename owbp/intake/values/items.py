"""Cells that list several items, such as `2 x P237, 1 x P967`."""

import re
from collections.abc import Sequence

from owbp.intake.sheet import Cell, is_error, text_of
from owbp.intake.tables import Column
from owbp.intake.values.counts import looks_like_counts
from owbp.intake.values.times import is_times

# An item may itself hold the later ones. A comma inside brackets or a decimal does not part items.
_SEPARATORS = (
    r"\}\s*,\s*\{",
    r"\s*[\r\n]+\s*",
    r"\s*;\s*",
    r"\s*\|\s*",
    r"(?!(?<=\d),\d\d?(?!\d))\s*,\s*(?![^()]*\))",
)
SOME = 0.1  # of the cells


def _parts(text: str, separator: str) -> list[str]:
    return [part for part in re.split(separator, text) if part.strip()]


def _separator(texts: Sequence[str]) -> str:
    """The first that some of the cells have, or else that any has."""
    hits = {s: sum(len(_parts(text, s)) > 1 for text in texts) for s in _SEPARATORS}
    return max(hits, key=lambda s: (hits[s] > SOME * len(texts), hits[s] > 0))


def _texts(column: Column) -> list[str]:
    return [text_of(cell) for cell in column.sample().values[1:500]]


def items_counted(column: Column) -> Column:
    """The column with each list replaced by its number of items."""
    separator = _separator(_texts(column))

    def counted(cell: Cell) -> Cell:
        return cell if is_error(cell) else len(_parts(text_of(cell), separator))

    return column.changed(counted)


def lists_items(column: Column) -> str | None:
    """An example, if the cells are lists. Unlike the parts of an address, items look alike."""
    texts = _texts(column)
    separator = _separator(texts)
    lists = {text: parts for text in texts if len(parts := _parts(text, separator)) > 1}
    is_usual = len(lists) > SOME * len(texts) and column.filled.mean() > 0.8
    if not is_usual or looks_like_counts(column) or is_times(column):
        return None
    if all(re.fullmatch(r"[-\d]+\.\d+", part) for parts in lists.values() for part in parts):
        return None  # coordinates or measures
    alike = sum(
        len(shapes := set(map(_shape, parts))) == 1 and "9" in shapes.pop()
        for parts in lists.values()
    )
    numbered = sum(all("9" in _shape(part) for part in parts) for parts in lists.values())
    firsts = {_parts(text, separator)[0] for text in texts if text.strip(",;| \r\n")}
    later = {part for parts in lists.values() for part in parts[1:]}
    any_order = len(firsts & later) > max(len(firsts), len(later)) / 3
    of_any_length = len({len(parts) for parts in lists.values()}) > 1
    if alike > len(lists) / 2 or any_order or (numbered > 0.9 * len(lists) and of_any_length):
        return " ".join(next(iter(lists)).split())
    return None


def _shape(part: str) -> str:
    """`9a9` for `22 x P237`."""
    return re.sub(r"\D+", "a", re.sub(r"\d+", "9", part.strip("[]{}\"' ")))
