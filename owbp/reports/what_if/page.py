"""A what-if or an offer on one page, for the sales desk."""

import math

import pandas as pd

from owbp.advice import Doubts, Verdict
from owbp.clock import date_text
from owbp.day import current_date
from owbp.reports.templating import rendered
from owbp.reports.what_if.period import basis_text
from owbp.reports.what_if.tables import times_table
from owbp.reports.what_if.verdict import cautions, customers_text, grounds, headline

ROWS_A_COLUMN = 36  # a longer table goes on beside itself
MOST_COLUMNS = 3
TOGETHER = "These times hold together. Any further promise has to be tried on top of them."


def what_if_page(verdict: Verdict, doubts: Doubts | None = None) -> str:
    days, table = verdict.days, times_table(verdict.days, verdict.what_if)
    together = TOGETHER * (len(table) > 1 and not verdict.answer)
    printed = f"Printed on {date_text(current_date(days.settings))}, and not yet in the timetable."
    return rendered(
        "what_if_page",
        title="What-if",
        headline=headline(verdict),
        above=[*cautions(verdict, doubts), together, printed],
        columns=_columns(table),
        below=[customers_text(verdict), grounds(verdict), basis_text(days)],
    )


def _columns(table: pd.DataFrame) -> list[pd.DataFrame]:
    if table.empty:
        return []
    columns = min(math.ceil(len(table) / ROWS_A_COLUMN), MOST_COLUMNS)
    rows = math.ceil(len(table) / columns)
    return [table[first : first + rows] for first in range(0, len(table), rows)]
