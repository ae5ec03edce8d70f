"""A what-if on one page, to print."""

from collections.abc import Sequence
from html import escape

import pandas as pd

from owbp.advice import Comparison, Departure
from owbp.reports import comparison as report
from owbp.reports.effects import basis_text
from owbp.reports.prices import departures_headline
from owbp.reports.printing import web_page
from owbp.reports.verdict import cautions, grounds, headline, sides

MOST_ROWS = 8  # of a table, so that all of it stays on the page
STYLE = """<style>
.report { font-size: 10pt; } .report h2 { font-size: 14pt; }
.report h3 { margin-top: 0.7rem; font-size: 11pt; }
.report td, .report th { padding: 0.1rem 0.25rem; }
.days { display: flex; align-items: end; gap: 2px; font-size: 7pt; text-align: center; }
.days div { flex: 1; max-width: 4rem; break-inside: avoid; }
.days span { display: block; margin: 0 15%; border-top: solid #0b5c73; }
</style>"""


def what_if_page(comparison: Comparison, departures: Sequence[Departure] = ()) -> str:
    said = " ".join([*cautions(comparison), *grounds(comparison)])
    body = [
        f"<h2>{escape(headline(comparison))}</h2><p>{escape(said)}</p>",
        _table(report.figures_table(comparison)),
        *(
            f"<h3>{heading}</h3><p>{escape(text)}</p>"
            for heading, text in sides(comparison).items()
        ),
    ]
    if departures:
        cheapest = departures_headline(comparison.days, departures)
        body.append(f"<h3>Other departures</h3><p>{escape(cheapest)}</p>")
    if comparison.effect.days:
        crew, day = report.crew_table(comparison), comparison.trials[comparison.telling_day].before
        if (changed := crew[crew.Difference != 0]).size:
            body += [f"<h3>Pickers: {report.day_name(day)}</h3>", _table(changed)]
        if len(comparison.days) > 1:
            body += ["<h3>Paid hours more or fewer, day by day</h3>", _bars(comparison)]
    if len(moved := report.changes_table(comparison)) > 1:
        body += ["<h3>The trucks that are moved</h3>", _table(moved)]
    body.append(f"<h3>How this was worked out</h3><p>{escape(basis_text(comparison.days))}</p>")
    return web_page("What-if", f'{STYLE}<div class="report">{"".join(body)}</div>')


def _table(table: pd.DataFrame) -> str:
    shown, rest = report.figures_as_text(table.head(MOST_ROWS)), len(table) - MOST_ROWS
    more = f"<p>The workbook has {rest} more.</p>" if rest > 0 else ""
    return shown.to_html(index=False, border=0, justify="inherit") + more


def _bars(comparison: Comparison) -> str:
    """Drawn as borders, which browsers print where they leave out backgrounds."""
    hours = comparison.effect.hours
    heights = 60 * abs(hours) / max(abs(hours).max(), 1e-9)
    dates = (day.day.date for day in comparison.days.workdays)
    bars = (
        f'<div>{f"{more:+.3g}" if more else 0}<span style="border-width:{height + 1:.0f}px"></span>'
        f"{f'{date:%a}<br>{date.day}<br>{date:%b}' if date else 'This day'}</div>"
        for more, height, date in zip(hours, heights, dates, strict=True)
    )
    return f'<div class="days">{"".join(bars)}</div>'
