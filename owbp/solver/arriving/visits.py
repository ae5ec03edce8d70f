"""The arrays of a day that is cut into visits, what it costs, and the one step that changes it.

A *lot* is what cannot be split: an order, or the lines expected in one slot. A *cell* is a truck's
lots in one zone, oldest first. A plan says how many of a cell's lots are picked by each slot.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from owbp.solver.kernels import inner, kernel
from owbp.solver.problem import Floats, Ints

UNSTAFFED = 25.0  # the price of a minute of work in a slot where nobody picks


class LotFacts(NamedTuple):
    """Never written to. Prices are in minutes."""

    zone: Ints  # per cell
    truck: Ints
    start: Ints  # where its running totals begin
    work_by: Floats  # per cell, the running total of its lots' work, from 0
    orders_by: Floats  # likewise the number of orders, which may be an expected fraction
    ready: Ints  # cell by slot: how many lots are in by then
    promised: Floats  # cell by slot: the price of not making a visit that was announced
    cell_of: Ints  # truck by zone, or -1
    zone_start: Ints  # cells are listed zone by zone
    deadline: Ints  # per truck
    due: Ints  # per truck: the last slot in which it can take its dock
    minutes: Floats  # zone by slot: what one picker can do
    paid: Floats  # per zone: the pickers that the day has taken already
    usual: Floats  # per zone: about the pickers that it will take
    doubt: Floats  # per zone: by how many pickers the later slots may turn out otherwise
    waiting: Floats  # by the slots left until the deadline: the price of a minute picked that late
    picker_price: float
    visit_price: float
    evenness: float
    docks: int


class Visits(NamedTuple):
    picked: Ints  # cell by slot, with a first column of zeros: lots picked before that slot
    load: Floats  # zone by slot
    pressure: Floats  # zone by slot: its pickers over the usual, to a high power
    cost: Floats  # per zone
    opens: Ints  # per truck: the slot from which a dock is kept for it
    docked: Ints  # per slot
    journal: Ints  # (cell, slot, slot, former cut) per step since the last commit
    logged: Ints
    squarings: Ints  # the power is 2 to this
    random: NDArray[np.uint64]


@inner
def press(lots: LotFacts, visits: Visits, zone: int, t: int) -> None:
    minutes = lots.minutes[zone, t]
    pressure = visits.load[zone, t] / (minutes * lots.usual[zone]) if minutes > 0 else 0.0
    pressure = min(pressure, 1e3)
    for _ in range(visits.squarings[0]):
        pressure *= pressure
    visits.pressure[zone, t] = pressure


@kernel
def zone_cost(lots: LotFacts, visits: Visits, zone: int) -> float:
    """The price of the pickers that the zone can be expected to take, and of its unevenness.

    What is paid for, and the first slot, are certain. The later slots count with a soft maximum,
    since they will be levelled again. A smooth maximum of the two is the expected outcome.
    """
    slots, doubt = lots.minutes.shape[1], lots.doubt[zone]
    certain, first = lots.paid[zone], 0
    if doubt > 0:
        first = 1
        if lots.minutes[zone, 0] > 0:
            certain = max(certain, visits.load[zone, 0] / lots.minutes[zone, 0])
    total = squares = unstaffed = 0.0
    for t in range(slots):
        load, minutes = visits.load[zone, t], lots.minutes[zone, t]
        if t >= first:
            total += visits.pressure[zone, t]
        if minutes > 0:
            squares += load * load / minutes
        else:
            unstaffed += load
    later = total / max(slots - first, 1)
    for _ in range(visits.squarings[0]):
        later = math.sqrt(later)
    later *= lots.usual[zone]
    pickers = (certain + later + math.sqrt((certain - later) ** 2 + doubt**2)) / 2
    unevenness = lots.evenness * squares / (2 * lots.usual[zone])
    return lots.picker_price * pickers + unevenness + UNSTAFFED * unstaffed


@inner
def work_between(lots: LotFacts, cell: int, first: int, end: int) -> float:
    return lots.work_by[lots.start[cell] + end] - lots.work_by[lots.start[cell] + first]


@inner
def visit_cost(lots: LotFacts, visits: Visits, cell: int, t: int) -> float:
    """A visit for expected lines only costs as much as it is likely to be needed."""
    first, end = visits.picked[cell, t], visits.picked[cell, t + 1]
    if first == end:
        return lots.promised[cell, t]
    orders = lots.orders_by[lots.start[cell] + end] - lots.orders_by[lots.start[cell] + first]
    waiting = lots.waiting[lots.deadline[lots.truck[cell]] - t] if t else 0.0
    return lots.visit_price * min(orders, 1.0) + waiting * work_between(lots, cell, first, end)


@kernel
def set_cut(lots: LotFacts, visits: Visits, cell: int, a: int, b: int, cut: int) -> None:
    """Share the lots of slots a < b anew: those before `cut` go to a. No visit lies between."""
    zone, work = lots.zone[cell], work_between(lots, cell, visits.picked[cell, b], cut)
    for t in range(a + 1, b + 1):
        visits.picked[cell, t] = cut
    visits.load[zone, a] += work
    visits.load[zone, b] -= work
    press(lots, visits, zone, a)
    press(lots, visits, zone, b)


@kernel
def recut(lots: LotFacts, visits: Visits, cell: int, a: int, b: int, cut: int) -> float:
    """`set_cut` until a commit or `undo`. Gives the change in the cost of the visits."""
    entry = visits.journal[visits.logged[0]]
    entry[0], entry[1], entry[2], entry[3] = cell, a, b, visits.picked[cell, b]
    visits.logged[0] += 1
    before = visit_cost(lots, visits, cell, a) + visit_cost(lots, visits, cell, b)
    set_cut(lots, visits, cell, a, b, cut)
    return visit_cost(lots, visits, cell, a) + visit_cost(lots, visits, cell, b) - before


@inner
def undo(lots: LotFacts, visits: Visits) -> None:
    for number in range(visits.logged[0] - 1, -1, -1):
        entry = visits.journal[number]
        set_cut(lots, visits, entry[0], entry[1], entry[2], entry[3])
    visits.logged[0] = 0


@kernel
def total_cost(lots: LotFacts, visits: Visits) -> float:
    """Everything computed afresh from the loads."""
    total = 0.0
    for zone in range(len(visits.cost)):
        for t in range(lots.minutes.shape[1]):
            press(lots, visits, zone, t)
        visits.cost[zone] = zone_cost(lots, visits, zone)
        total += visits.cost[zone]
    for cell in range(len(lots.zone)):
        for t in range(lots.minutes.shape[1]):
            total += visit_cost(lots, visits, cell, t)
    return total
