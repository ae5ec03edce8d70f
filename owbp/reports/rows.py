"""The export's own rows, with what became of them."""

from collections.abc import Callable

import pandas as pd
from numpy.typing import ArrayLike

from owbp.intake import text_of

EXCEL_ROWS = 1_000_000


def left_out_table(
    left_out: pd.DataFrame, cells: Callable[[ArrayLike], pd.DataFrame], most: int = EXCEL_ROWS
) -> pd.DataFrame:
    """The first rows left out: their number, the reasons, and their cells as the file has them."""
    first = left_out[left_out.row.isin(left_out.row.drop_duplicates().nsmallest(most))]
    reasons = first.drop_duplicates(["row", "reason"]).groupby("row").reason.agg(", ".join)
    account = pd.DataFrame({"Source row": reasons.index, "Left out because": reasons.to_numpy()})
    return beside(account, cells(reasons.index))


def beside(account: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    clashes = {name: f"{name} (in the file)" for name in cells if name in account}
    return account.reset_index(drop=True).join(cells.rename(columns=clashes))


def as_text(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.map(text_of)
