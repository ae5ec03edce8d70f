"""An export's columns, and how those without a role part its rows.

Such a column is how systems mark what is not picking work: a status, a warehouse, a block.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from owbp.settings import Keep
from owbp.words import count, listing

COLUMNS_SAID, GROUPS_SAID = 4, 6
FEW_VALUES = 20  # a column with more has its rows grouped by `Mark`


class Mark(StrEnum):
    """What a cell is, in a column with too many values to list."""

    FILLED = "filled"
    BLANK = "empty or 0"
    NEGATIVE = "negative"


class Group(NamedTuple):
    """The rows that have one `value` in a column, or without a value all that have one `mark`."""

    value: str | None
    mark: Mark
    planned: int
    left_out: int  # by the filter on this column

    @property
    def name(self) -> str:
        if self.value is None:
            return self.mark.value
        return (self.value if len(self.value) <= 40 else f"{self.value[:40]}…") or "empty"

    @property
    def label(self) -> str:
        return f"{self.name} ({count(self.planned or self.left_out, 'row')})"

    def __str__(self) -> str:
        rows = f"{self.planned or self.left_out:,}"
        return f"{self.name} ({rows})" if self.name[-1].isdigit() else f"{self.name} {rows}"


@dataclass(frozen=True)
class Split:
    """A column without a role. Its largest group is first."""

    header: str
    groups: tuple[Group, ...]
    keep: Keep | None = None  # its filter
    is_telling: bool = True  # no mere copy of another column, and not a value per row or two
    values_last: bool = True  # unlike dates and amounts, which are others every day

    @property
    def parts_the_rows(self) -> bool:
        return self.is_telling and len(self.groups) > 1

    def __str__(self) -> str:
        return f"Column {self.header}: {groups_text(self.groups)}."


@dataclass(frozen=True)
class Layout:
    """`splits` has first the columns that most look as if they mark rows that are no work.

    `open_roles` has the headers that could be the zone or the entry time, if that is not known.
    """

    headers: tuple[str, ...] = ()
    splits: tuple[Split, ...] = ()
    open_roles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


def together(layouts: Sequence[Layout]) -> Layout:
    """The columns that part the rows in any of several files, with the rows of them all."""
    by_header: dict[str, list[Split]] = {}
    for layout in layouts:
        for split in layout.splits:
            by_header.setdefault(split.header.casefold(), []).append(split)
    columns = (each for each in by_header.values() if any(split.parts_the_rows for split in each))
    splits = tuple(split for split in map(_added_up, columns) if split.parts_the_rows)
    return Layout((), splits, layouts[0].open_roles if layouts else {})


def _added_up(splits: Sequence[Split]) -> Split:
    groups = [group for split in splits for group in split.groups]
    values = {group.value for group in groups}
    by_value = None not in values and len(values) <= FEW_VALUES
    sums: dict[tuple[str | None, Mark], tuple[int, int]] = {}
    for group in groups:
        key = group.value if by_value else None, group.mark
        planned, left_out = sums.get(key, (0, 0))
        sums[key] = planned + group.planned, left_out + group.left_out
    largest_first = sorted(sums, key=lambda key: -sum(sums[key]))
    return replace(
        splits[0], groups=tuple(Group(*key, *sums[key]) for key in largest_first), is_telling=True
    )


def groups_text(groups: Sequence[Group], *, rows: bool = False) -> str:
    """`Open 216, On hold 24`, or with `rows`, `Open (216 rows), On hold (24 rows)`."""
    more = [count(len(groups) - GROUPS_SAID, "more value")] if len(groups) > GROUPS_SAID else []
    said = (group.label if rows else str(group) for group in groups[:GROUPS_SAID])
    return ", ".join([*said, *more])


def overview(splits: Sequence[Split], fate: str = "planned") -> list[str]:
    """One note on those of the columns that part the rows and have no filter, or none."""
    if not (open_ := [split for split in splits if split.parts_the_rows and split.keep is None]):
        return []
    said, rest = list(map(str, open_[:COLUMNS_SAID])), open_[COLUMNS_SAID:]
    if rest:
        said.append(f"The rows also differ in {listing((split.header for split in rest), 6)}.")
    return [f"{' '.join(said)} All are {fate}. If some are not to be picked, set a row filter."]
