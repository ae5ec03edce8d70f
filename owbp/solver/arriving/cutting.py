"""From a problem whose order sets are lots to the slot of each lot."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from owbp.solver.adjusting import repaired
from owbp.solver.arriving.moves import anneal
from owbp.solver.arriving.visits import LotFacts, Visits, total_cost
from owbp.solver.problem import Floats, Ints, Mask, Problem
from owbp.solver.verify import broken_rules

STAGES = 24
STEPS_PER_CELL = 1500
TEMPERATURE = (0.25, 0.01)  # as shares of the mean cell's work
SQUARINGS = {"expected": 4, "known": 6}  # a known day's peaks are real, and count more sharply
LEAN = 1.04  # expected work is searched as a little larger: catching up costs more than waiting
DOUBT = (0.02, 0.2)  # in the objective: a least share, and this much of the forecast's own
EVENNESS = {"range": 3.0, "peak": 0.3}
WAITING = (
    0.25,
    0.8,
)  # per minute left until a truck's last slot, and its fall per slot before that
MOVE_PRICE = (6.0, 1.5)  # minutes, for putting off a visit of the next slot, and of a later one
MOST_STEPS = 6_000_000


@dataclass(frozen=True, eq=False)
class Arrivals:
    """The rest of a day. Each order set of `problem` is a lot, and those of one truck and zone are
    picked in the order in which they are listed. Its fixed load is not used.
    """

    problem: Problem
    held: Mask  # per lot: it stays in its one slot, apart from that order
    expected: Mask  # per lot: it is a forecast
    orders: Floats  # per lot: 1, or the number of orders expected in it
    minutes: Floats  # zone by slot: what one picker can do
    paid: Floats  # per zone: the pickers that the day has taken already
    doubt: float  # the share by which the later slots' work may be off; 0 if all is known
    picker_price: float  # in minutes, like the next
    visit_price: float
    home: Ints  # per lot: the slot that was announced for it, or -1


def cut(day: Arrivals, seed: int, effort: float, cancelled: Callable[[], bool]) -> Ints:
    """A slot per lot. The same seed gives the same plan."""
    problem = replace(day.problem, work=day.problem.work * np.where(day.expected, LEAN, 1))
    day, slot = replace(day, problem=problem), problem.latest.copy()
    free = np.flatnonzero(~day.held)
    if not free.size:
        return slot
    free = free[np.lexsort((problem.truck[free], problem.zone[free]))]
    key = problem.zone[free] * len(problem.deadline) + problem.truck[free]
    cell = np.unique(key, return_inverse=True)[1]
    lots = _lots(day, free, cell)
    size = problem.work[free].sum() / len(lots.zone)
    steps = int(effort * min(STEPS_PER_CELL * max(len(lots.zone), 100), MOST_STEPS))

    def annealed(start: Ints, hottest: float, share: float) -> Visits:
        visits = _visits(day, lots, start, free, cell, seed)
        temperatures = [*np.geomspace(hottest * size, TEMPERATURE[1] * size, STAGES - 1), 1e-9]
        for stage, temperature in enumerate(temperatures):
            sharpest = SQUARINGS["expected" if day.doubt else "known"]
            visits.squarings[0] = min(2 + 2 * sharpest * stage // STAGES, sharpest)
            total_cost(lots, visits)
            if not cancelled():
                anneal(lots, visits, int(share * steps) // STAGES, temperature)
        return visits

    found = [annealed(slot, TEMPERATURE[0], 1.0)]
    if (day.home[free] >= 0).any():
        found.insert(0, annealed(_as_announced(day, free, cell), TEMPERATURE[1], 0.25))
    best = min(found, key=lambda visits: total_cost(lots, visits))
    number = np.arange(len(free)) - np.searchsorted(cell, cell)
    slot[free] = (best.picked[cell, 1:] <= number[:, None]).sum(axis=1)
    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    return slot


def _by_slot(cell: Ints, slot: Ints, slots: int) -> Ints:
    """Cell by slot: how many of its lots have that slot or an earlier one."""
    counts = np.bincount(cell * slots + slot, minlength=(cell[-1] + 1) * slots)
    return counts.reshape(-1, slots).cumsum(axis=1)


def _in_order(cell: Ints, slot: Ints, slots: int) -> Ints:
    """No lot before the one ahead of it."""
    return np.maximum.accumulate(cell * slots + slot) - cell * slots


def _as_announced(day: Arrivals, free: Ints, cell: Ints) -> Ints:
    problem = day.problem
    slot = np.clip(
        np.where(day.home < 0, problem.latest, day.home), problem.earliest, problem.latest
    )
    slot[free] = _in_order(cell, slot[free], problem.slots)
    return repaired(problem, slot)


def _largest_order(day: Arrivals) -> Floats:
    """Per zone: the pickers that its largest order takes alone, and who are as good as paid."""
    problem, largest = day.problem, np.zeros(day.problem.zones)
    np.maximum.at(largest, problem.zone[~day.expected], problem.work[~day.expected])
    return largest / np.maximum(day.minutes.max(axis=1), 1)


def _lots(day: Arrivals, free: Ints, cell: Ints) -> LotFacts:
    problem, slots = day.problem, day.problem.slots
    first = np.flatnonzero(np.diff(cell, prepend=-1))
    zone, truck = problem.zone[free[first]], problem.truck[free[first]]
    cell_of = np.full((len(problem.deadline), problem.zones), -1)
    cell_of[truck, zone] = np.arange(len(first))

    def running(values: Floats) -> Floats:
        return np.insert(values[free], first, 0).cumsum()

    promised, told = np.zeros((len(first), slots)), day.home[free] >= 0
    promised[cell[told], day.home[free][told]] = 1
    promised *= np.append(MOVE_PRICE[0], np.full(slots - 1, MOVE_PRICE[1]))
    work = np.bincount(problem.zone, problem.work, problem.zones)
    usual = np.maximum(work / np.maximum(day.minutes.sum(axis=1), 1), 1e-6)
    doubt, waiting = np.zeros(problem.zones), np.zeros(slots)
    if day.doubt:
        doubt = (DOUBT[0] + DOUBT[1] * day.doubt) * np.maximum(usual, day.paid)
        waiting = WAITING[0] * WAITING[1] ** np.arange(slots)
    return LotFacts(
        zone=zone.astype(np.int64),
        truck=truck.astype(np.int64),
        start=first + np.arange(len(first)),
        work_by=running(problem.work),
        orders_by=running(day.orders),
        ready=_by_slot(cell, _in_order(cell, problem.earliest[free], slots), slots),
        promised=promised,
        cell_of=cell_of,
        zone_start=np.searchsorted(zone, np.arange(problem.zones + 1)),
        deadline=np.array(problem.deadline, np.int64),
        due=problem.first_slots(problem.latest),
        minutes=np.array(day.minutes, np.float64, order="C"),
        paid=np.maximum(day.paid, _largest_order(day)),
        usual=usual,
        doubt=doubt,
        waiting=waiting,
        picker_price=float(day.picker_price),
        visit_price=float(day.visit_price),
        evenness=EVENNESS[problem.goal],
        docks=int(problem.docks),
    )


def _visits(day: Arrivals, lots: LotFacts, slot: Ints, free: Ints, cell: Ints, seed: int) -> Visits:
    problem = day.problem
    return Visits(
        picked=np.pad(_by_slot(cell, slot[free], problem.slots), ((0, 0), (1, 0))),
        load=problem.work_loads(slot),
        pressure=np.zeros(lots.minutes.shape),
        cost=np.zeros(problem.zones),
        opens=problem.first_slots(slot),
        docked=problem.dock_use(slot),
        journal=np.zeros((2 * lots.minutes.size + 2, 4), np.int64),
        logged=np.zeros(1, np.int64),
        squarings=np.zeros(1, np.int64),
        random=np.array([seed % 2**64], np.uint64),
    )
