"""Checklists as a web page to print: a page per wave, or per zone."""

from html import escape
from typing import Literal

import numpy as np

from owbp.planning import Plan
from owbp.reports.checklist import checklist_html
from owbp.reports.summary import day_text
from owbp.reports.wall import wall_table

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
small { display: block; margin-left: 2em; }
b { font-size: 0.8em; } button { font: inherit; padding: 0.5rem 1.5rem; }
.wall th, .wall td { width: auto !important; text-align: left; vertical-align: top; }
@media print { button { display: none; } body, article + article { margin: 0; } }
"""


def print_view(plan: Plan, per: Per) -> str:
    workday = plan.workday
    cells = [(int(wave), int(zone)) for wave, zone in np.argwhere(plan.ordered_work.T > 0)]
    if per == "wave":
        pages = [
            (workday.day.span(w), [c for c in cells if c[0] == w]) for w in range(workday.day.waves)
        ]
    else:
        pages = [(name, [c for c in cells if c[1] == z]) for z, name in enumerate(workday.zones)]
    body = "".join(
        f"<article><h2>{escape(title)}</h2><p>{day_text(workday)}</p>{_still_open(plan)}"
        f"{''.join(checklist_html(plan, *cell) for cell in lists)}</article>"
        for title, lists in pages
        if lists
    )
    return _page("Checklists", body)


def _still_open(plan: Plan) -> str:
    workday = plan.workday
    if not workday.outlook:
        return ""
    return (
        f"<p><strong>Orders as of {workday.day.clock(workday.as_of)}. About"
        f" {workday.expected_lines:,.0f} more lines are expected, and are not on this"
        " list.</strong></p>"
    )


def wall_view(plan: Plan) -> str:
    table = wall_table(plan).to_html(index=False, border=0, justify="left").replace("; ", ";<br>")
    return _page(
        "Crew",
        f'<h2>Who works where</h2><p>{day_text(plan.workday)}</p><div class="wall">{table}</div>',
    )


def _page(title: str, body: str) -> str:
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{STYLE}"
        f'</style><button onclick="print()">Print</button>{body}</html>'
    )
