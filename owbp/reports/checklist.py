"""Checklists as HTML."""

from html import escape

import pandas as pd

from owbp.planning.plan import Plan, set_name, whole
from owbp.reports.colours import truck_colour
from owbp.words import count


def sets_in(plan: Plan, wave: int, zone: int) -> pd.DataFrame:
    """Most urgent first."""
    at = plan.order_sets.index
    return plan.order_sets[(plan.wave[at] == wave) & (plan.problem.zone[at] == zone)]


def totals_text(plan: Plan, wave: int, zone: int) -> str:
    sets = sets_in(plan, wave, zone)
    sizes = {
        "order set": len(sets),
        "line": sets.lines.sum(),
        "minute": sets.minutes.sum(),
        "picker": whole(plan.pickers)[zone, wave],
    }
    return ", ".join(count(size, noun) for noun, size in sizes.items())


def checklist_html(plan: Plan, wave: int, zone: int) -> str:
    title = f"<h3>{escape(plan.workday.zones[zone])}, {plan.workday.day.span(wave)}</h3>"
    sets = sets_in(plan, wave, zone)
    if sets.empty:
        return f'<section class="checklist">{title}<p>Nothing to pick.</p></section>'
    rows = "".join(
        f'<tr><td><i style="background:{truck_colour(truck)}"></i>{escape(set_name(row.truck, row.part))}</td>'
        f"<td>{row.lines:,.0f}</td><td>{row.minutes:,.0f}</td>"
        f"<td>{'<b>last wave</b> ' * (row.wave == row.latest)}{row.departure}</td></tr>"
        for row, truck in zip(sets.itertuples(), plan.problem.truck[sets.index], strict=True)
    )
    return (
        f'<section class="checklist">{title}<p>{totals_text(plan, wave, zone)}</p><table><thead>'
        "<tr><th>Truck</th><th>Lines</th><th>Minutes</th><th>Leaves</th></tr></thead>"
        f"<tbody>{rows}</tbody></table></section>"
    )
