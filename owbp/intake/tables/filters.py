"""The row filter, and when to propose one."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from owbp.errors import InputError, Question
from owbp.intake.headers import squash
from owbp.intake.sheet import Indices, Mask, is_error, text_of
from owbp.intake.tables.table import Column, Table
from owbp.orders import name_key
from owbp.words import count, listing

_CANCELLED = (
    "cancel+ed|cancel|deleted|void|geannulrd|geannuleerd|vervallen|storniert|storno|geloscht"
    "|abgebrochen|annule{1,2}|supprime{1,2}"
)
_NO_PICK = re.compile(
    f"{_CANCELLED}|put|putaway|wegzetten|neerzetten|inslag|einlagern|einlagerung|ablegen"
    "|placer|placement|rangement|deposer"
)
_YES = ("true", "yes", "y", "x", "1", "ja", "j", "oui", "waar", "wahr", "vrai")


def filtered_out(
    table: Table, parent: Indices, keep: Mapping[str, Sequence[str]]
) -> Iterator[tuple[Column, Mask]]:
    for name, values in keep.items():
        if not (header := table.find(name)):
            raise InputError(
                f'The row filter uses column "{name}", but the file has only'
                f" {listing(table.headers, 30)}. Change or remove the filter."
            )
        column, wanted = table.column(header).inheriting(parent), set(map(name_key, values))
        kept = [name_key(text_of(value)) in wanted or is_error(value) for value in column.values]
        yield column, ~np.array(kept)[column.codes]


def propose_filter(table: Table, parent: Indices, decided: Collection[str], work: Mask) -> None:
    """Ask about a column that marks rows as put-away or cancelled, unless it is `decided`."""
    for index, header in enumerate(table.headers):
        if header in decided or len(pd.unique(table.codes[:5000, index])) > 20:
            continue
        column = table.column(header).inheriting(parent).take(work)
        values = list(dict.fromkeys(text_of(column.values[c]) for c in np.unique(column.codes)))
        flag = re.fullmatch(f"(is)?({_CANCELLED})", squash(header))
        suspect = [
            v for v in values if _NO_PICK.fullmatch(squash(v)) or (flag and squash(v) in _YES)
        ]
        if suspect:
            rows = column.map(lambda cell, suspect=suspect: text_of(cell) in suspect).sum()  # type: ignore[misc]
            raise Question(
                f"Column {column.place} says {listing(suspect)} in {count(rows, 'row')}."
                " Are those to be picked?",
                {
                    "No, leave them out": {
                        f"keep.{header}": [v for v in values if v not in suspect]
                    },
                    "Yes, plan every row": {f"keep.{header}": values},
                },
            )
