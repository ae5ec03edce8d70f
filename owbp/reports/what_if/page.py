"""A what-if on one page, to print."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
import pandas as pd

from owbp.advice import Comparison, Departure
from owbp.reports.printing import web_page
from owbp.reports.what_if import tables as report
from owbp.reports.what_if.effects import basis_text
from owbp.reports.what_if.prices import departures_headline, departures_table
from owbp.reports.what_if.verdict import cautions, grounds, headline, sides

MOST_ROWS = 8  # of a table, so that all of it stays on the page
STYLE = """<style>
.report { font-size: 10pt; } .report h2 { font-size: 14pt; }
.report h3 { margin-top: 0.7rem; font-size: 11pt; }
.report td, .report th { padding: 0.1rem 0.25rem; }
.days { display: flex; align-items: end; gap: 2px; font-size: 7pt; text-align: center; }
.days div { flex: 1; max-width: 4rem; break-inside: avoid; }
.days span { display: block; margin: 0 15%; border-top: solid #c8500f; }
.days .saves { border-top-color: #88ccee; }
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
        body.append(_departure_bars(comparison, departures))
    if comparison.effect.days:
        crew, day = report.crew_table(comparison), comparison.trials[comparison.telling_day].before
        if (changed := crew[crew.Difference != 0]).size:
            body += [f"<h3>Pickers: {report.day_name(day)}</h3>", _table(changed)]
        if len(comparison.days) > 1:
            body += ["<h3>Paid hours more or fewer, day by day</h3>", _day_bars(comparison)]
    body.append(f"<h3>How this was worked out</h3><p>{escape(basis_text(comparison.days))}</p>")
    return web_page("What-if", f'{STYLE}<div class="report">{"".join(body)}</div>')


def _table(table: pd.DataFrame) -> str:
    shown, rest = report.figures_as_text(table.head(MOST_ROWS)), len(table) - MOST_ROWS
    more = f"<p>The workbook has {rest} more.</p>" if rest > 0 else ""
    return shown.to_html(index=False, border=0, justify="inherit") + more


def _day_bars(comparison: Comparison) -> str:
    dates = (day.day.date for day in comparison.days.workdays)
    labels = (f"{date:%a}<br>{date.day}<br>{date:%b}" if date else "Today" for date in dates)
    return _bars(comparison.effect.hours, labels)


def _departure_bars(comparison: Comparison, departures: Sequence[Departure]) -> str:
    table = departures_table(comparison.days, departures)
    prices = table.iloc[:, 2]
    return f"<p>{escape(str(prices.name))}:</p>{_bars(prices.to_numpy(), table.Departure)}"


def _bars(values: np.ndarray, labels: Iterable[str]) -> str:
    """Drawn as borders, which browsers print where they leave out backgrounds."""
    sizes = np.abs(np.nan_to_num(values))
    heights = 1 + 50 * sizes / max(sizes.max(), 1e-9)
    bars = (
        f'<div>{_signed(value)}<span class="{"saves" if value < 0 else ""}"'
        f' style="border-width:{height:.0f}px"></span>{label}</div>'
        for value, height, label in zip(values, heights, labels, strict=True)
    )
    return f'<div class="days">{"".join(bars)}</div>'


def _signed(value: float) -> str:
    if np.isnan(value):
        return "–"
    return f"{round(value, int(abs(value) < 100)):+,g}".replace("-", "−") if value else "0"
