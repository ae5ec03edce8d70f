"""Checklists as HTML."""

from collections.abc import Mapping
from html import escape

import pandas as pd

from owbp.planning import TOP_UP, Plan, set_name, whole
from owbp.reports.colours import truck_colour
from owbp.shift import Status
from owbp.words import count, listing

LEFT = "has left: do not pick"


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


def _swatch(colour: str) -> str:
    return f'<i style="background:{colour}"></i>'


def urgency(plan: Plan, order_set: int, running: int) -> str:
    """`cannot wait`, `late: pick first` or nothing, for an open order set in the `running` wave."""
    is_early = plan.released[order_set] < plan.starts[order_set]
    wave = running if is_early else max(plan.wave[order_set], running)
    due = plan.workday.due[plan.problem.truck[order_set]]
    return "late: pick first" if wave > due else "cannot wait" if wave == due else ""


def _facts(
    plan: Plan, order_set: int, done: bool, running: int, gone: bool = False
) -> tuple[str, str, str]:
    """Its name, its departure with a word if it is pressing, and its dock once it is published."""
    row, numbers = plan.rows[order_set], plan.dock_numbers
    dock = "" if numbers is None else str(numbers[plan.problem.truck[order_set]])
    word = "" if done else LEFT if gone else urgency(plan, order_set, running)
    leaves = f"<b>{word}</b> {row.departure}" if word else row.departure
    return escape(set_name(row.truck, row.part)), leaves, dock


def orders_text(plan: Plan, order_set: int) -> str:
    """Those still to pick, or all once it is picked. Empty if the export has no order numbers."""
    workday = plan.workday
    orders = workday.progress.open_orders.get(order_set) or workday.progress.orders.get(
        order_set, {}
    )
    return listing((f"{order} ({count(lines, 'line')})" for order, lines in orders.items()), 500)


def progress_text(plan: Plan, order_set: int, done: bool = False) -> str:
    """What the export has shown of an order set, if that changes what is to be picked."""
    progress, said = plan.workday.progress, []
    if progress.picked[order_set] and progress.open[order_set] and not done:
        said.append(
            f"{progress.picked[order_set]:,.0f} picked, {progress.open[order_set]:,.0f} to go."
        )
    if lines := progress.cancelled[order_set]:
        rows = plan.workday.origin.rows
        orders = rows.order[rows.cancelled & (rows.order_set == order_set)].unique()
        truck = plan.problem.truck[order_set]
        staying = set(rows.order[~rows.cancelled & (rows.truck == truck)])
        names = [f"part of {order}" if order in staying else order for order in orders if order]
        if names and not all(orders):
            names.append("lines without an order number")
        which = f": {listing(names, 30)}" if names else ""
        said.append(f"{count(lines, 'line')} no longer for this truck{which}. Do not pick or load.")
    return " ".join(said)


def _which_orders(plan: Plan, order_set: int) -> str:
    """Where orders still come in, or others are picked in another wave, a name is not enough."""
    workday = plan.workday
    partly = workday.outlook is not None or plan.rows[order_set].part == TOP_UP
    partly |= bool(workday.strategy.picks_ahead and plan.rows[order_set].part)
    partly |= bool(workday.progress.picked[order_set] and workday.progress.open[order_set])
    texts = progress_text(plan, order_set), orders_text(plan, order_set) if partly else ""
    return "".join(f"<small>{escape(text)}</small>" for text in texts if text)


def checklist_html(
    plan: Plan,
    wave: int,
    zone: int,
    status: Status | None = None,
    colours: Mapping[int, str] | None = None,
) -> str:
    """A published plan has a `status`, with its ticks. `colours` are the trucks' in a chart."""
    title = f"<h3>{escape(plan.workday.zones[zone])}, {plan.workday.day.span(wave)}</h3>"
    sets = sets_in(plan, wave, zone)
    if sets.empty:
        expected = round(plan.expected_work[zone, wave])
        nothing = f"Nothing ordered yet; about {count(expected, 'minute')} to come"
        text = nothing if expected else "Nothing to pick"
        return f'<section class="checklist">{title}<p>{text}.</p></section>'

    def cells(tag: str, *texts: str) -> str:
        return "".join(f"<{tag}>{text}</{tag}>" for text in texts if text)

    running, rows = max(status.known_wave(zone) if status else 0, wave), []
    for row in sets.itertuples():
        truck, done = plan.problem.truck[row.Index], bool(status and status.done[row.Index])
        gone = bool(status and not status.to_pick[row.Index])
        name, leaves, dock = _facts(plan, row.Index, done, running, gone)
        swatch = _swatch((colours or {}).get(truck) or truck_colour(truck))
        texts = swatch + name + _which_orders(plan, row.Index), f"{row.lines:,.0f}"
        kind = ' class="done"' if done else ""
        rows.append(
            f'<tr{kind} data-truck="{truck}" tabindex="0">'
            f"{cells('td', *texts, f'{row.minutes:,.0f}', leaves, dock)}</tr>"
        )
    dock_header = "" if plan.dock_numbers is None else "Dock"
    head = cells("th", "Truck", "Lines", "Minutes", "Leaves", dock_header)
    return (
        f'<section class="checklist">{title}<p>{totals_text(plan, wave, zone)}</p>'
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></section>"
    )


def set_html(plan: Plan, order_set: int, done: bool, running: int) -> str:
    """One order set of a published plan. It opens to its order numbers, if it has any."""
    row, (name, leaves, dock) = plan.rows[order_set], _facts(plan, order_set, done, running)
    minutes = row.lines * plan.workday.minutes_per_line[plan.problem.zone[order_set]]
    size = f"{count(row.lines, 'line')} · {count(minutes, 'minute')} · dock {dock}"
    if news := progress_text(plan, order_set, done):
        size += f"<br><em>{escape(news)}</em>"
    word, _, clock = leaves.rpartition(" ")
    before = f"{word}<br>" if word else ""
    summary = (
        f"<strong>{_swatch(truck_colour(plan.problem.truck[order_set]))}{name}</strong>"
        f'<span class="size">{size}</span><span'
        f' class="leaves">{before}leaves {clock}</span>'
    )
    if not (numbers := orders_text(plan, order_set)):
        return f'<div class="order-set"><div>{summary}</div></div>'
    return (
        f'<details class="order-set"><summary>{summary}</summary><p>Orders: {escape(numbers)}</p>'
        "</details>"
    )
