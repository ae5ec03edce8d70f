"""Rows that are in two exports, which were then read together or pasted under each other."""

import numpy as np
import pandas as pd

from owbp.errors import Question
from owbp.intake.headers import ARTICLE, squash
from owbp.intake.sheet import Cell, Indices, Mask, text_of
from owbp.intake.tables import Ledger, Table
from owbp.orders import DUPLICATE, PART
from owbp.settings import Settings
from owbp.words import count

SHORTEST_RUN = 5  # of rows of different orders that come again, where no header lies between


def _plain(cell: Cell) -> str:
    """The same whether the file is a workbook or text."""
    return text_of(cell).removesuffix(":00").removesuffix(":00")


def set_aside_duplicates(
    table: Table,
    read: pd.DataFrame,
    names: list[str],
    others: list[str],
    headers: Mask,
    ledger: Ledger,
    settings: Settings,
) -> None:
    """`read` has what each row was read as. `names` are the columns of trucks and zones, `others`
    those without a role, and `headers` the rows in which the header comes again.

    The later copy stays.
    """
    work, several = ledger.work, bool(table.sheet.parts)
    identity = next((role for role in ("order", "entered") if role in read), None)
    if settings.file.duplicates or not (identity or several) or work.sum() < 2:
        return
    if not several and not headers.any() and not _has_a_repeated_run(table, read):
        return
    section = (table.rows // PART if several else headers.cumsum())[work]
    articles = [header for header in others if ARTICLE.search(squash(header))]

    def repeated(compared: list[str]) -> tuple[Mask, bool]:
        """Also whether that can be chance: an order's lines may look alike, across a page break."""
        row = _numbered(table, read[work], compared, work, section)
        copy = row.groupby([row, section if section.any() else _pieces(row)]).cumcount()
        twice = pd.DataFrame({"row": row, "copy": copy}).duplicated(keep="last").to_numpy()
        orders = read[identity][work][twice].nunique() if identity else 0
        few = orders <= max(section.max(), (SHORTEST_RUN - 1) * copy.any())
        return twice, bool(few and (copy.any() or not articles))

    twice, by_chance = repeated([*names, *others])
    alike, alike_by_chance = repeated([*names, *articles]) if identity and others else (twice, True)
    differ = alike.sum() > twice.sum() and not alike_by_chance
    if not differ and (not twice.any() or (by_chance and not several)):
        return
    twice = alike if differ else twice
    if settings.file.duplicates is None and (differ or not (several and identity)):
        but = " They differ only in columns that the plan does not use." if differ else ""
        raise Question(
            f"There are duplicates of {count(twice.sum(), 'row')}, as if two exports overlap.{but}"
            " Do they count once?",
            {
                "Yes, once": {"file.duplicates": False},
                "No, each row is a line of its own": {"file.duplicates": True},
            },
        )
    gone = np.zeros(len(work), bool)
    gone[work] = twice
    ledger.set_aside(gone, DUPLICATE)


def _numbered(
    table: Table, read: pd.DataFrame, headers: list[str], work: Mask, section: Indices
) -> pd.Series:
    """Equal rows get one number. A column that some section lacks is not compared."""
    same = read.copy()
    for header in headers:
        column = table.column(header).take(work)
        if pd.Series(column.filled).groupby(section).any().all():
            texts = np.array(list(map(_plain, column.values)), object)
            same[f"column {header}"] = pd.factorize(texts)[0][column.codes]
    return pd.Series(same.groupby(list(same), dropna=False, sort=False).ngroup().to_numpy())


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
