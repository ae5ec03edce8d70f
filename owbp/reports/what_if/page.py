"""A what-if or an offer on one page, for the sales desk."""

import math
from collections.abc import Iterable
from html import escape

import pandas as pd

from owbp.advice import Doubts, Verdict
from owbp.clock import date_text
from owbp.day import current_date
from owbp.reports.printing import web_page
from owbp.reports.what_if.period import basis_text
from owbp.reports.what_if.tables import times_table
from owbp.reports.what_if.verdict import cautions, customers_text, grounds, headline

ROWS_A_COLUMN = 36  # a longer table goes on beside itself
MOST_COLUMNS = 3
TOGETHER = "These times hold together. Any further promise has to be tried on top of them."
STYLE = """<style>
.report { font-size: 10pt; } .report h2 { font-size: 13pt; }
.times { display: flex; gap: 1rem; align-items: start; margin: 0.6rem 0; }
.times td, .times th { padding: 0 0.25rem; }
.times.long { font-size: 7.5pt; }
</style>"""


def what_if_page(verdict: Verdict, doubts: Doubts | None = None) -> str:
    days, table = verdict.days, times_table(verdict.days, verdict.what_if)
    together = TOGETHER * (len(table) > 1 and not verdict.answer)
    printed = f"Printed on {date_text(current_date(days.settings))}, and not yet in the timetable."
    body = [
        f"<h2>{escape(headline(verdict))}</h2>",
        _paragraph([*cautions(verdict, doubts), together, printed]),
        _columns(table),
        _paragraph([customers_text(verdict), grounds(verdict), basis_text(days)]),
    ]
    return web_page("What-if", f'{STYLE}<div class="report">{"".join(body)}</div>')


def _paragraph(sentences: Iterable[str]) -> str:
    return f"<p>{escape(' '.join(filter(None, sentences)))}</p>"


def _columns(table: pd.DataFrame) -> str:
    if table.empty:
        return ""
    columns = min(math.ceil(len(table) / ROWS_A_COLUMN), MOST_COLUMNS)
    rows = math.ceil(len(table) / columns)
    parts = (table[first : first + rows] for first in range(0, len(table), rows))
    html = "".join(part.to_html(index=False, border=0, justify="inherit") for part in parts)
    return f'<div class="times{" long" * (columns > 2)}">{html}</div>'
