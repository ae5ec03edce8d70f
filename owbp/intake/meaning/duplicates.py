"""Rows that are in two exports, which were then read together or pasted under each other."""

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import ARTICLE, squash
from owbp.intake.sheet import Cell, Mask, text_of
from owbp.intake.tables import Ledger, Table
from owbp.orders import PART
from owbp.settings import Settings
from owbp.words import count

SHORTEST_RUN = 5  # of rows of different orders that come again, where no header lies between


def _plain(cell: Cell) -> str:
    """The same whether the file is a workbook or text."""
    return text_of(cell).removesuffix(":00").removesuffix(":00")


def set_aside_duplicates(
    table: Table,
    read: pd.DataFrame,
    others: list[str],
    headers: Mask,
    ledger: Ledger,
    settings: Settings,
) -> None:
    """`read` has what each row was read as, `others` the headers of further columns to compare,
    and `headers` the rows in which the header comes again. The later copy stays.
    """
    work, section = ledger.work, headers.cumsum()
    identified = bool(read.columns.isin(["order", "entered"]).any())
    several = bool(table.sheet.parts)
    if settings.file.duplicates or not (identified or several) or work.sum() < 2:
        return
    if not several and not headers.any() and not _has_a_repeated_run(table, read):
        return
    if several:
        section = table.rows // PART
    same = read[work].copy()
    for header in others:
        column = table.column(header).take(work)
        if pd.Series(column.filled).groupby(section[work]).any().all():
            same[f"other {header}"] = pd.factorize(np.array(list(map(_plain, column.values))))[0][
                column.codes
            ]
    row = pd.Series(same.groupby(list(same), dropna=False, sort=False).ngroup().to_numpy())
    own = pd.Series(section[work])
    if not several and not headers.any():
        own = _pieces(row)
    copy = row.groupby([row, own]).cumcount()
    twice = pd.DataFrame({"row": row, "copy": copy}).duplicated(keep="last").to_numpy()
    orders = (
        read["order" if "order" in read else "entered"][work][twice].nunique() if identified else 0
    )
    # The lines of one order may look alike, and a page break may fall between them.
    may_look_alike = (copy > 0).any() or not any(ARTICLE.search(squash(h)) for h in others)
    by_chance = may_look_alike and orders <= max(
        section.max(), (SHORTEST_RUN - 1) * (copy > 0).any()
    )
    if not twice.any() or (by_chance and not several):
        return
    if settings.file.duplicates is None and not (several and identified):
        raise Question(
            f"There are duplicates of {count(twice.sum(), 'row')}, as if two exports overlap. Do"
            " they"
            " count once?",
            {
                "Yes, once": {"file.duplicates": False},
                "No, each row is a line of its own": {"file.duplicates": True},
            },
        )
    gone = np.zeros(len(work), bool)
    gone[work] = twice
    ledger.set_aside(gone, "duplicate of a later row")


def _has_a_repeated_run(table: Table, read: pd.DataFrame) -> bool:
    """A quick look, since most files have none."""
    if "order" not in read:
        return False
    weights = np.random.default_rng(0).integers(np.full(table.codes.shape[1], 2**40))
    digest = sum(
        column * weight for column, weight in zip(table.codes.T, np.array(weights), strict=True)
    )
    pieces = _pieces(pd.Series(pd.factorize(digest)[0]))
    return bool(pieces.max() > 0 and read.order.nunique() > SHORTEST_RUN)


def _pieces(row: pd.Series) -> pd.Series:
    """A new piece begins where a run of different rows starts over, exactly as it was before."""
    before = pd.Series(row.index).groupby(row).shift()
    goes_on = before.diff() == 1
    run = (~goes_on).cumsum()
    different = (row.diff() != 0).groupby(run).transform("sum")
    far_back = row.index - before >= SHORTEST_RUN
    return (~goes_on & far_back & (different >= SHORTEST_RUN)).cumsum()
