"""Web pages to print: checklists by wave or by zone, the crew, and the day report."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import pandas as pd

from owbp.planning import Plan
from owbp.reports.checklist import Checklist, checklist_of
from owbp.reports.summary import day_text
from owbp.reports.templating import rendered
from owbp.reports.wall import wall_table
from owbp.shift import Status

LINES_ON_A_PAGE = 44  # in one column of large print; more go in two columns of small
Per = Literal["wave", "zone"]


class _Sheet(NamedTuple):
    """Checklists that start a new page."""

    title: str
    checklists: list[Checklist]

    @property
    def is_dense(self) -> bool:
        rows = [row for checklist in self.checklists for row in checklist.rows]
        heads = 3 * len(self.checklists)
        return heads + len(rows) + sum(len(row.notes) for row in rows) > LINES_ON_A_PAGE


def print_view(plan: Plan, per: Per, stamp: str = "", status: Status | None = None) -> str:
    """All checklists, a page per wave or per zone. The `stamp` tells it from other printouts."""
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
    sheets = [
        _Sheet(title, [checklist_of(plan, *cell, status) for cell in lists])
        for title, lists in pages
        if lists
    ]
    about = {"day": day_text(workday), "stamp": stamp, "still_open": _still_open(plan)}
    return rendered("checklists_page", title="Checklists", sheets=sheets, **about)


def _still_open(plan: Plan) -> str:
    workday = plan.workday
    if not (workday.outlook and workday.timing):
        return ""
    return (
        f"Orders as of {workday.day.clock(workday.timing.exported)}. About"
        f" {workday.expected_lines:,.0f} more lines are expected, and are not on this list."
    )


def wall_view(plan: Plan) -> str:
    """Who works where, with each break and each move on a line of its own."""
    crew = wall_table(plan).astype(str)
    for name in crew.columns.intersection(["Breaks", "Moves"]):
        crew[name] = [re.split(r"(?<=;) (?=\d\d:\d\d|Start: )", text) for text in crew[name]]
    return rendered("crew_page", title="Crew", day=day_text(plan.workday), crew=crew)


def report_view(title: str, lines: Iterable[str], tables: Mapping[str, pd.DataFrame]) -> str:
    """Paragraphs, and then tables under their headings."""
    return rendered("report_page", title=title, lines=lines, tables=tables)
