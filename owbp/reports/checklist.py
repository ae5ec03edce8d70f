"""Checklists as HTML."""

from html import escape

import pandas as pd

from owbp.planning import NO_DOCK, Plan, set_name, whole
from owbp.reports.colours import truck_colour
from owbp.words import count, listing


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
    if expected := round(plan.expected_work[zone, wave]):
        del sizes["picker"]
        ordered = ", ".join(count(size, noun) for noun, size in sizes.items())
        return f"{ordered} so far; about {count(expected, 'minute')} more to come"
    return ", ".join(count(size, noun) for noun, size in sizes.items())


def _swatch(plan: Plan, order_set: int) -> str:
    return f'<i style="background:{truck_colour(plan.problem.truck[order_set])}"></i>'


def _facts(plan: Plan, order_set: int) -> tuple[str, str, str]:
    """Its name, its departure with a mark in its last wave, and its dock once it is published."""
    row, number = plan.rows[order_set], plan.workday.trucks.dock[plan.problem.truck[order_set]]
    dock = "" if number == NO_DOCK else str(number)
    leaves = f"<b>last wave</b> {row.departure}" if row.wave == row.latest else row.departure
    return _swatch(plan, order_set) + escape(set_name(row.truck, row.part)), leaves, dock


def orders_text(plan: Plan, order_set: int) -> str:
    """Empty if the export has no order numbers."""
    orders = plan.workday.order_numbers.get(order_set, {})
    return listing((f"{order} ({count(lines, 'line')})" for order, lines in orders.items()), 500)


def _which_orders(plan: Plan, order_set: int) -> str:
    """Where orders still come in, or others are picked in another wave, a name is not enough."""
    workday = plan.workday
    partly = workday.outlook is not None or (workday.picks_ahead and plan.rows[order_set].part)
    numbers = orders_text(plan, order_set) if partly else ""
    return f"<small>{escape(numbers)}</small>" if numbers else ""


def checklist_html(plan: Plan, wave: int, zone: int) -> str:
    title = f"<h3>{escape(plan.workday.zones[zone])}, {plan.workday.day.span(wave)}</h3>"
    sets = sets_in(plan, wave, zone)
    if sets.empty:
        return f'<section class="checklist">{title}<p>Nothing to pick.</p></section>'

    def line(tag: str, *cells: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells if cell)}</tr>"

    dock_header = "Dock" if plan.workday.has_dock_numbers else ""
    head = line("th", "Truck", "Lines", "Minutes", "Leaves", dock_header)
    rows = "".join(
        line(
            "td",
            name + _which_orders(plan, row.Index),
            f"{row.lines:,.0f}",
            f"{row.minutes:,.0f}",
            leaves,
            dock,
        )
        for row in sets.itertuples()
        for name, leaves, dock in [_facts(plan, row.Index)]
    )
    return (
        f'<section class="checklist">{title}<p>{totals_text(plan, wave, zone)}</p>'
        f"<table><thead>{head}</thead><tbody>{rows}</tbody></table></section>"
    )


def set_html(plan: Plan, order_set: int) -> str:
    """One order set of a published plan. It opens to its order numbers, if it has any."""
    row, (name, leaves, dock) = plan.rows[order_set], _facts(plan, order_set)
    size = f"{count(row.lines, 'line')} · {count(row.minutes, 'minute')} · dock {dock}"
    summary = (
        f'<strong>{name}</strong><span class="size">{size}</span><span'
        f' class="leaves">{leaves}</span>'
    )
    if not (numbers := orders_text(plan, order_set)):
        return f'<div class="order-set"><div>{summary}</div></div>'
    return (
        f'<details class="order-set"><summary>{summary}</summary><p>Orders: {escape(numbers)}</p>'
        "</details>"
    )
