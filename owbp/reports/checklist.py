"""What a checklist says of each order set, wherever it is shown, and checklists as HTML."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.day import WHOLE, LineState, set_name
from owbp.planning import Plan, deadlines
from owbp.reports.colours import truck_colour
from owbp.reports.counters import as_one
from owbp.reports.templating import rendered
from owbp.shift import Status
from owbp.solver import Ints, Mask
from owbp.words import count, listing


class Box(StrEnum):
    """What stands beside an order set."""

    OPEN = "open"
    DONE = "done"
    CANCELLED = "cancelled: do not pick"
    PUT_OFF = "put off: do not pick"
    LEFT = "has left: do not pick"

    @property
    def is_skipped(self) -> bool:
        return self not in (Box.OPEN, Box.DONE)


def boxes(plan: Plan, status: Status | None) -> np.ndarray:
    """A `Box` per ordered set. A published plan has a `status`, with its ticks."""
    progress = status.progress if status else plan.without_expected().workday.progress
    gone = status.gone[status.plan.problem.truck] if status else False
    is_open = progress.open > 0
    reasons = {
        Box.LEFT: is_open & gone,
        Box.OPEN: is_open,
        Box.DONE: progress.picked > 0,
        Box.PUT_OFF: progress.put_off > progress.cancelled,
        Box.CANCELLED: np.ones_like(is_open),
    }
    return np.array([*reasons], object)[np.argmax([*reasons.values()], axis=0)]


def entries(plan: Plan, which: Mask | slice = slice(None)) -> pd.DataFrame:
    """Those of the plan's `order_sets`, with the lines, units and minutes open or picked."""
    sets, workday = plan.order_sets[which], plan.workday
    lines = workday.progress.wanted[sets.index]
    sets = sets.assign(lines=lines, minutes=workday.wanted_minutes[sets.index])
    return (
        sets if (units := workday.progress.units) is None else sets.assign(units=units[sets.index])
    )


def sets_in(plan: Plan, wave: int, zone: int) -> pd.DataFrame:
    """One checklist's `entries`, most urgent first."""
    at = plan.order_sets.index
    return entries(plan, (plan.wave[at] == wave) & (plan.problem.zone[at] == zone))


def _totals_text(plan: Plan, sets: pd.DataFrame, wave: int, zone: int) -> str:
    sizes = {
        "order set": (sets.lines > 0).sum(),
        "line": sets.lines.sum(),
        **({"unit": sets.units.sum()} if "units" in sets else {}),
        "minute": sets.minutes.sum(),
        "picker": plan.wave_crews[zone, wave],
    }
    if expected := round(plan.expected_work[zone, wave]):
        del sizes["picker"]
        ordered = ", ".join(count(size, noun) for noun, size in sizes.items())
        return f"{ordered} so far; about {count(expected, 'minute')} more to come"
    return ", ".join(count(size, noun) for noun, size in sizes.items())


def urgency(plan: Plan, order_set: int, moment: float) -> str:
    """`cannot wait`, `late: pick first` or nothing, for an order set that is open then."""
    workday, truck = plan.workday, plan.problem.truck[order_set]
    running, due = int(workday.day.last_ending_by(np.array(moment))) + 1, workday.due[truck]
    is_early = plan.released[order_set] < plan.starts[order_set]
    wave = running if is_early else max(plan.wave[order_set], running)
    if workday.day.has_closed(moment) and deadlines(workday)[truck] > moment:
        wave = due  # its truck is loaded later
    return "late: pick first" if wave > due else "cannot wait" if wave == due else ""


def _facts(plan: Plan, order_set: int, box: Box, moment: float) -> tuple[str, str, str]:
    """Its name, a word if it is pressing or skipped, and its dock if any."""
    row, dock = plan.rows[order_set], plan.docks[plan.problem.truck[order_set]]
    word = urgency(plan, order_set, moment) if box is Box.OPEN else box * box.is_skipped
    return set_name(row.truck, row.part), word, str(dock)


def orders_text(plan: Plan, order_set: int, box: Box) -> str:
    """Those still to pick, or all once it is picked. Empty if the export has no order numbers."""
    progress = plan.workday.progress
    orders = (progress.orders if box is Box.DONE else progress.open_orders).get(order_set, {})
    due = _collection_times(plan, order_set)
    texts = (f"{order} ({count(n, 'line')}{due.get(order, '')})" for order, n in orders.items())
    return listing(texts, 500)


def _collection_times(plan: Plan, order_set: int) -> dict[str, str]:
    """`, due 10:30` for each order at a counter."""
    workday, rows = plan.workday, plan.workday.origin.rows
    if not workday.trucks.counter[plan.problem.truck[order_set]]:
        return {}
    due = rows[rows.order_set == order_set].groupby("order").due.min().dropna()
    return {order: f", due {workday.day.clock(moment)}" for order, moment in due.items()}


def progress_text(plan: Plan, order_set: int, box: Box) -> str:
    """What the export has shown of an order set, if that changes what is to be picked."""
    progress, said = plan.workday.progress, []
    if progress.picked[order_set] and box is not Box.DONE:
        said.append(
            f"{progress.picked[order_set]:,.0f} picked, {progress.open[order_set]:,.0f} to go."
        )
    if box is Box.OPEN and (text := waiting_text(plan, [order_set])):
        said.append(text)
    for state, lines, fate in (
        (LineState.CANCELLED, progress.cancelled[order_set], "no longer for this truck"),
        (LineState.PUT_OFF, progress.put_off[order_set], "put off to another day"),
    ):
        if lines:
            which = _lost_orders(plan, order_set, state)
            said.append(f"Do not pick or load {count(lines, 'line')} {fate}{which}.")
    return " ".join(said)


def waiting_text(plan: Plan, sets: Sequence[int] | Ints) -> str:
    """A sentence on their open lines that can only be picked once their wave has begun, if any."""
    workday = plan.workday
    if not workday.has_waiting_rows or (workday.held_until <= plan.starts)[sets].all():
        return ""
    rows = workday.progress.rows_in(LineState.OPEN)
    rows = rows[rows.order_set.isin(sets) & (rows.not_before > plan.starts[rows.order_set])]
    if rows.empty:
        return ""
    orders, last = listing(filter(None, rows.order.unique()), 5), rows.not_before.max()
    return (
        f"{count(rows.lines.sum(), 'line')}{f' of {orders}' * bool(orders)} cannot be picked"
        f" until {workday.day.dated_clocks([last])[0]}."
    )


def _lost_orders(plan: Plan, order_set: int, state: LineState) -> str:
    progress, trucks = plan.workday.progress, plan.problem.truck
    lost = progress.rows_in(state)
    orders = lost.order[lost.order_set == order_set].unique()
    same_truck = np.flatnonzero(trucks == trucks[order_set]).tolist()
    staying = {order for each in same_truck for order in progress.orders.get(each, ())}
    names = [f"part of {order}" if order in staying else order for order in orders if order]
    if names and not all(orders):
        names.append("lines without an order number")
    return f": {listing(names, 30)}" if names else ""


def _which_orders(plan: Plan, order_set: int, box: Box) -> list[str]:
    """Notes on what to pick, where orders still come in or others are picked in another wave."""
    workday = plan.workday
    partly = workday.outlook is not None or plan.rows[order_set].part != WHOLE
    partly |= bool(workday.trucks.counter[plan.problem.truck[order_set]])
    partly |= bool(workday.progress.picked[order_set] and workday.progress.open[order_set])
    texts = progress_text(plan, order_set, box), orders_text(plan, order_set, box) if partly else ""
    return [text for text in texts if text]


class ChecklistRow(NamedTuple):
    """An order set on a checklist."""

    truck: int
    box: Box
    colour: str
    name: str
    notes: list[str]
    amounts: list[float]  # its lines, any units, and its minutes
    word: str  # if it is pressing or skipped
    leaves: str
    dock: str


class Checklist(NamedTuple):
    """What one zone picks in one wave."""

    title: str
    totals: str
    rows: list[ChecklistRow]
    has_units: bool = False
    has_docks: bool = False

    def html(self) -> str:
        return rendered("checklist", checklist=self)


def checklist_of(
    plan: Plan,
    wave: int,
    zone: int,
    status: Status | None = None,
    colours: Mapping[int, str] | None = None,
) -> Checklist:
    """A published plan has a `status`, with its ticks. `colours` are the trucks' in a chart."""
    title = f"{plan.workday.zones[zone]}, {plan.workday.day.span(wave)}"
    sets = sets_in(plan, wave, zone)
    if sets.empty:
        expected = round(plan.expected_work[zone, wave])
        nothing = f"Nothing ordered yet; about {count(expected, 'minute')} to come."
        return Checklist(title, nothing if expected else "Nothing to pick.", [])

    moment = max(status.known[zone] if status else -np.inf, plan.workday.day.edges[wave])
    states, first, has_units, rows = boxes(plan, status), as_one(plan.workday), "units" in sets, []
    for row in sets.itertuples():
        truck, box = plan.problem.truck[row.Index], states[row.Index]
        name, word, dock = _facts(plan, row.Index, box, moment)
        colour = (colours or {}).get(truck) or truck_colour(first[truck])
        notes, leaves = _which_orders(plan, row.Index, box), plan.workday.leaves[truck]
        amounts = [row.lines, *([row.units] if has_units else []), row.minutes]
        rows.append(ChecklistRow(truck, box, colour, name, notes, amounts, word, leaves, dock))
    totals = _totals_text(plan, sets, wave, zone)
    return Checklist(title, totals, rows, has_units, any(plan.docks))


def set_html(plan: Plan, order_set: int, box: Box, moment: float) -> str:
    """One order set of a published plan. It opens to its order numbers, if it has any."""
    name, word, dock = _facts(plan, order_set, box, moment)
    truck = plan.problem.truck[order_set]
    verb = "due" if plan.workday.trucks.counter[truck] else "leaves"
    progress = plan.workday.progress
    amounts = {
        "line": progress.wanted,
        "unit": progress.units,
        "minute": plan.workday.wanted_minutes,
    }
    size = " · ".join(count(n[order_set], noun) for noun, n in amounts.items() if n is not None)
    return rendered(
        "order_set",
        colour=truck_colour(as_one(plan.workday)[truck]),
        name=name,
        size=size + f" · dock {dock}" * bool(dock),
        news=progress_text(plan, order_set, box),
        word=word,
        leaves=f"{verb} {plan.workday.leaves[truck]}",
        orders=orders_text(plan, order_set, box),
    )
