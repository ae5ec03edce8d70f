"""Web pages to print: checklists by wave or by zone, the crew, and the day report."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from typing import Literal

import pandas as pd

from owbp.planning import Plan
from owbp.reports.checklist import checklist_html
from owbp.reports.summary import day_text
from owbp.reports.wall import wall_table
from owbp.shift import Status

LINES_ON_A_PAGE = 44  # in one column of large print; more go in two columns of small
Per = Literal["wave", "zone"]
STYLE = """
body { font: 11pt Arial, sans-serif; color: #000; margin: 1rem; }
article + article { break-before: page; margin-top: 2rem; }
h2 { margin: 0.6rem 0 0; } h3 { margin: 1rem 0 0; break-after: avoid; }
p { margin: 0.2rem 0; break-after: avoid; }
table { width: 100%; border-collapse: collapse; } section, tr { break-inside: avoid; }
th, td { border-bottom: 1px solid #999; padding: 0.25rem; text-align: right; }
th:first-child, td:first-child { width: 45%; text-align: left; }
i { display: inline-block; width: 1em; height: 1em; margin-right: 0.6em; vertical-align: -0.15em;
    border: 1px solid #000; background: none !important; }
tr.done td { color: #666; } tr.done td + td { text-decoration: line-through; }
tr.done small { color: #000; }
tr.done i::before { content: "✓"; display: block; line-height: 1; text-align: center;
    font-style: normal; }
tr.skip td { color: #666; } tr.skip i { visibility: hidden; } tr.skip b { color: #000; }
.report th:first-child, .report td:first-child { width: auto; } .report p { white-space: pre-wrap; }
small { display: block; margin-left: 2em; }
b { font-size: 0.8em; } button { font: inherit; padding: 0.5rem 1.5rem; }
.wall th, .wall td { width: auto !important; text-align: left; vertical-align: top; }
.sheet > * > tr { break-inside: auto; }
.sheet > * > tr > td { width: auto; padding: 0; border: 0; text-align: left; }
.checklist th:first-child, .checklist td:first-child { width: auto; }
.checklist th + th { width: 3em; } .checklist th:nth-child(4) { width: 9em; }
.checklist th, .checklist td { padding: 0.1em 0.25em; vertical-align: top; }
.checklist td + td { white-space: nowrap; } .checklist small { margin-right: -15em; }
.checklist h3 { margin: 0; padding-top: 0.5em; font-size: 1.1em; } .checklist p { margin: 0; }
.sheet .checklist { font-size: 10pt; } .dense .checklist { font-size: 8.5pt; }
.dense { columns: 15rem 2; column-gap: 1.2rem; column-rule: 1px solid #999; }
.dense th, .dense td { padding: 0 0.25em; } .dense b, .dense small { font-size: 8pt; }
.dense i { width: 0.8em; height: 0.8em; } .dense tr.done i::before { font-size: 0.8em; }
.dense small { margin-left: 1.7em; }
@page { margin: 10mm; }
@media print { button { display: none; } body, article + article { margin: 0; } }
"""


def print_view(plan: Plan, per: Per, stamp: str = "", status: Status | None = None) -> str:
    """The `stamp` on each page tells it from other printouts."""
    workday = plan.workday
    listed = plan.order_sets.index
    cells = sorted(
        set(zip(plan.wave[listed].tolist(), plan.problem.zone[listed].tolist(), strict=True))
    )
    if per == "wave":
        pages = [
            (workday.day.span(w), [c for c in cells if c[0] == w]) for w in range(workday.day.waves)
        ]
    else:
        pages = [(name, [c for c in cells if c[1] == z]) for z, name in enumerate(workday.zones)]
    about = f"<p>{day_text(workday)}. <strong>{escape(stamp)}</strong></p>{_still_open(plan)}"
    body = "".join(
        _sheet(title, about, "".join(checklist_html(plan, *cell, status) for cell in lists))
        for title, lists in pages
        if lists
    )
    return web_page("Checklists", body)


def _sheet(title: str, about: str, lists: str) -> str:
    """Lists that start a new page. Browsers repeat a table's head on each page that they run to."""
    lines = lists.count("<tr") + lists.count("<small") + 2 * lists.count("<section")
    return (
        f'<article><table class="sheet"><thead><tr><td><h2>{escape(title)}</h2>{about}</td></tr>'
        f'</thead><tbody><tr><td><div class="{"dense" if lines > LINES_ON_A_PAGE else ""}">{lists}'
        "</div></td></tr></tbody></table></article>"
    )


def _still_open(plan: Plan) -> str:
    workday = plan.workday
    if not (workday.outlook and workday.timing):
        return ""
    return (
        f"<p><strong>Orders as of {workday.day.clock(workday.timing.exported)}. About"
        f" {workday.expected_lines:,.0f} more lines are expected, and are not on this"
        " list.</strong></p>"
    )


def wall_view(plan: Plan) -> str:
    def lines(text: str) -> str:
        return re.sub(r"; (?=\d\d:\d\d|Start: )", ";<br>", escape(text))

    cells = wall_table(plan).astype(str)
    lists = cells.columns.intersection(["Breaks", "Moves"])
    cells = cells.map(escape).assign(**{name: cells[name].map(lines) for name in lists})
    table = cells.to_html(index=False, border=0, justify="left", escape=False)
    return web_page(
        "Crew",
        f'<h2>Who works where</h2><p>{day_text(plan.workday)}</p><div class="wall">{table}</div>',
    )


def report_view(title: str, lines: Iterable[str], tables: Mapping[str, pd.DataFrame]) -> str:
    body = "".join(f"<p>{escape(line)}</p>" for line in lines) + "".join(
        f"<h3>{heading}</h3>"
        + table.to_html(index=False, border=0, justify="inherit", float_format="{:,.0f}".format)
        for heading, table in tables.items()
    )
    return web_page(title, f'<div class="report"><h2>{title}</h2>{body}</div>')


def web_page(title: str, body: str) -> str:
    """With a Print button. Both arguments are HTML."""
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{STYLE}"
        f'</style><button onclick="print()">Print</button>{body}</html>'
    )
