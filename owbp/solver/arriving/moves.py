"""Annealing over visits: lots go to a neighbouring slot, and docks from one truck to another."""

import math

from owbp.solver.arriving.visits import LotFacts, Visits, recut, undo, work_between, zone_cost
from owbp.solver.kernels import below, chance, inner, kernel

DOCK_MOVES = 8  # one step in this many
PARTNERS_TRIED = 40


@inner
def _has_visit(visits: Visits, cell: int, t: int) -> bool:
    return visits.picked[cell, t + 1] > visits.picked[cell, t]


@kernel
def _send(
    lots: LotFacts, visits: Visits, cell: int, source: int, target: int, wanted: float
) -> float:
    """Move about `wanted` minutes of a visit to another slot. Infinite if nothing can go."""
    a, b = min(source, target), max(source, target)
    truck, now = lots.truck[cell], visits.picked[cell, b]
    if a < visits.opens[truck] or b > lots.deadline[truck] or visits.picked[cell, a + 1] != now:
        return math.inf
    if target < source:
        step, furthest = 1, min(visits.picked[cell, b + 1], lots.ready[cell, a])
    else:
        step, furthest = -1, visits.picked[cell, a]
    if (furthest - now) * step <= 0:
        return math.inf
    cut = furthest
    if wanted < abs(work_between(lots, cell, now, furthest)):
        cut = now + step
        while cut != furthest:
            less, more = (
                work_between(lots, cell, now, cut),
                work_between(lots, cell, now, cut + step),
            )
            if abs(less + more) / 2 >= wanted:
                break
            cut += step
    return recut(lots, visits, cell, a, b, cut)


@inner
def _send_back(lots: LotFacts, visits: Visits, zone: int, a: int, b: int, moved: float) -> float:
    """Let another cell of the zone return some work from slot b to slot a, if one can."""
    first, cells = lots.zone_start[zone], lots.zone_start[zone + 1] - lots.zone_start[zone]
    offset, wanted = below(visits, cells), moved if below(visits, 2) else math.inf
    for tried in range(min(cells, PARTNERS_TRIED)):
        other = first + (offset + tried) % cells
        if other != visits.journal[0, 0] and _has_visit(visits, other, b):
            delta = _send(lots, visits, other, b, a, wanted)
            if delta < math.inf:
                return delta
    return 0.0


@inner
def _move_lots(lots: LotFacts, visits: Visits, allowance: float) -> None:
    cell = below(visits, len(lots.zone))
    zone, truck = lots.zone[cell], lots.truck[cell]
    opens, deadline = visits.opens[truck], lots.deadline[truck]
    if opens == deadline:
        return
    lot, source = below(visits, visits.picked[cell, deadline + 1]), opens
    while visits.picked[cell, source + 1] <= lot:
        source += 1
    target = opens + below(visits, deadline - opens)
    target += target >= source
    step = 1 if target > source else -1
    for t in range(source + step, target, step):
        if _has_visit(visits, cell, t):
            target = t
            break
    before = visits.load[zone, source]
    size = work_between(lots, cell, visits.picked[cell, source], visits.picked[cell, source + 1])
    wanted = size * chance(visits) if below(visits, 3) == 0 else math.inf
    delta = _send(lots, visits, cell, source, target, wanted)
    if delta == math.inf:
        return
    cost = zone_cost(lots, visits, zone)
    if delta + cost - visits.cost[zone] > allowance:
        delta += _send_back(lots, visits, zone, source, target, before - visits.load[zone, source])
        cost = zone_cost(lots, visits, zone)
    if delta + cost - visits.cost[zone] > allowance:
        undo(lots, visits)
    else:
        visits.cost[zone], visits.logged[0] = cost, 0


@inner
def _first_visit(lots: LotFacts, visits: Visits, cell: int, start: int) -> int:
    """Or its truck's deadline, if it has none from `start` on."""
    while start < lots.deadline[lots.truck[cell]] and not _has_visit(visits, cell, start):
        start += 1
    return start


@kernel
def _hand_over(lots: LotFacts, visits: Visits, giver: int, taker: int, allowance: float) -> None:
    """The two trucks exchange the slots from which they have a dock; the taker fills the gaps."""
    early, late = visits.opens[giver], visits.opens[taker]
    visits.opens[taker], delta = early, 0.0
    for zone in range(len(visits.cost)):
        leaving, coming = lots.cell_of[giver, zone], lots.cell_of[taker, zone]
        if leaving < 0 or visits.picked[leaving, late] == 0:
            continue
        target = _first_visit(lots, visits, leaving, late) if below(visits, 2) else late
        if not _has_visit(visits, leaving, target):
            target = late
        for t in range(late - 1, early - 1, -1):
            work = work_between(
                lots, leaving, visits.picked[leaving, t], visits.picked[leaving, t + 1]
            )
            if not _has_visit(visits, leaving, t):
                continue
            delta += _send(lots, visits, leaving, t, target, math.inf)
            if coming >= 0:
                source = _first_visit(lots, visits, coming, t + 1)
                filled = _send(lots, visits, coming, source, t, 1.3 * work)
                delta += filled if filled < math.inf else 0.0
        delta += zone_cost(lots, visits, zone) - visits.cost[zone]
    if delta > allowance:
        undo(lots, visits)
        visits.opens[taker] = late
        return
    if visits.logged[0]:
        for zone in range(len(visits.cost)):
            visits.cost[zone] = zone_cost(lots, visits, zone)
    visits.opens[giver], visits.logged[0] = late, 0


@inner
def _is_idle(lots: LotFacts, visits: Visits, truck: int) -> bool:
    """Whether the truck has no use for the first slot of its dock."""
    idle = visits.opens[truck] < lots.due[truck]
    for cell in lots.cell_of[truck]:
        idle &= cell < 0 or not _has_visit(visits, cell, visits.opens[truck])
    return idle


@inner
def _move_dock(lots: LotFacts, visits: Visits, allowance: float) -> None:
    taker = lots.truck[below(visits, len(lots.zone))]
    late = visits.opens[taker]
    if late > 0 and visits.docked[late - 1] < lots.docks:
        visits.opens[taker] -= 1
        visits.docked[late - 1] += 1
    elif (
        visits.docked[late] >= lots.docks and not below(visits, 4) and _is_idle(lots, visits, taker)
    ):
        visits.opens[taker] += 1
        visits.docked[late] -= 1
    else:
        for _ in range(PARTNERS_TRIED if late > 0 else 0):
            giver = lots.truck[below(visits, len(lots.zone))]
            if visits.opens[giver] < late <= lots.due[giver]:
                _hand_over(lots, visits, giver, taker, allowance)
                break


@kernel
def anneal(lots: LotFacts, visits: Visits, steps: int, temperature: float) -> None:
    for _ in range(steps):
        allowance = -temperature * math.log(chance(visits))
        if below(visits, DOCK_MOVES):
            _move_lots(lots, visits, allowance)
        else:
            _move_dock(lots, visits, allowance)
