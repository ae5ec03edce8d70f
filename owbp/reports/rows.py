"""The export's own rows, with what became of them."""

from collections.abc import Callable

import pandas as pd
from numpy.typing import ArrayLike

from owbp.day import Workday
from owbp.intake import text_of
from owbp.orders import PART

EXCEL_ROWS = 1_000_000


def left_out_table(
    left_out: pd.DataFrame, cells: Callable[[ArrayLike], pd.DataFrame], most: int = EXCEL_ROWS
) -> pd.DataFrame:
    """The first rows left out: their number, the reasons, and their cells as the file has them."""
    first = left_out[left_out.row.isin(left_out.row.drop_duplicates().nsmallest(most))]
    reasons = first.drop_duplicates(["row", "reason"]).groupby("row").reason.agg(", ".join)
    account = pd.DataFrame(
        {"Source row": reasons.index % PART, "Left out because": reasons.to_numpy()}
    )
    return beside(account, cells(reasons.index))


def beside(account: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    clashes = {name: f"{name} (in the file)" for name in cells if name in account}
    return account.reset_index(drop=True).join(cells.rename(columns=clashes))


def as_text(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.map(text_of)


def read_as_table(workday: Workday, most: int = 6) -> pd.DataFrame:
    """Rows of different trucks and zones: what they were read as, beside their cells."""
    rows = workday.origin.rows
    of_each_part = rows[~(rows.row // PART).duplicated()]
    rows = pd.concat(
        [of_each_part, rows.drop_duplicates("zone").head(most // 2), rows.drop_duplicates("truck")]
    )
    rows = rows.drop_duplicates("row").head(most).sort_values("row")
    trucks = workday.trucks.iloc[rows.truck]
    account = pd.DataFrame(
        {
            "Row": rows.row.to_numpy() % PART,
            "Truck": trucks.name.to_numpy(),
            "Zone": [workday.zones[zone] for zone in rows.zone],
            "Lines": rows.lines.to_numpy(),
            "Leaves": workday.day.dated_clocks(trucks.departure),
        }
    )
    return beside(account, workday.origin.cells(rows.row)) if workday.origin.cells else account
