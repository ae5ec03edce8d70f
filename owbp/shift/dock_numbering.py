"""A dock number for each truck."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from owbp.day import NO_DOCK, door_number
from owbp.planning import Plan
from owbp.shift.earlier_trucks import EarlierTruck
from owbp.solver import Ints, Mask


def dock_numbers(
    plan: Plan,
    former: Ints | None = None,
    started: Mask | None = None,
    *,
    unmoved: bool = False,
    earlier: Sequence[EarlierTruck] = (),
) -> Ints:
    """A number per truck, from 1 up. It is `NO_DOCK` if it takes none, or its door has a name.

    A door that is a number is kept free for its truck. One that has `started` keeps its `former`
    dock unless that is closed before it leaves, and others do if they can. With docks to spare,
    the next truck gets one whose truck has left, if possible a wave before, so that a zone that is
    ahead can start on it, and then one that no later truck was told to use. With too few, it shares
    the one that is taken for the fewest of its waves. In a plan that is `unmoved`, no truck changes
    docks only to keep clear of one that is loading, or `earlier`. In any other, an earlier truck
    has its dock until it leaves, and today's lines for it go there too.
    """
    workday, trucks = plan.workday, plan.workday.trucks
    first, last, departure = plan.docked_from, workday.latest, trucks.departure.to_numpy()
    leaves = np.maximum(last, workday.day.first_starting_from(departure) - 1)
    unfinished = workday.sets.truck[(workday.progress.open > 0) & ~workday.sets.ticked]
    is_late = np.isin(np.arange(len(last)), unfinished) & (last < workday.first_open - 1)
    leaves[is_late] = np.maximum(leaves[is_late], workday.first_open)
    former = np.full(len(first), NO_DOCK) if former is None else former
    one_each = len(first) + len(earlier)
    highest = workday.settings.docks or max(one_each, former[trucks.door == ""].max(initial=0))
    now = workday.timing.now if workday.timing else -np.inf
    keeps = (former != NO_DOCK) & ((former <= highest) | ((departure <= now) & ~is_late))
    keeps &= False if started is None else started
    doors = np.array([door_number(door) for door in trucks.door], np.int64) * trucks.holds_dock
    is_given = ((trucks.door != "") | ~trucks.holds_dock).to_numpy()
    there = {t: dock for t in earlier if (dock := door_number(str(t.dock))) and not unmoved}
    for each, dock in there.items():
        is_it = (trucks.index == each.today) & ~is_given
        former, keeps = np.where(is_it, dock, former), keeps | is_it
    docks, keeps = np.select([is_given, keeps], [doors, former], NO_DOCK), keeps | is_given
    usual = sorted(range(1, highest + 1), key=set(doors).__contains__)
    picking: dict[int, set[int]] = defaultdict(set)
    held: dict[int, set[int]] = defaultdict(set)
    standing: dict[int, set[int]] = defaultdict(set)
    announced: dict[int, set[int]] = defaultdict(set)
    for each, dock in there.items():
        until = int(workday.day.first_starting_from(np.array(each.departure)))
        for table in (picking, held, standing):
            table[dock].update(range(until))
    for truck, dock in enumerate(former):
        announced[dock].update(range(first[truck], leaves[truck] + 1))
    for truck in np.lexsort((last, former == NO_DOCK, first, ~keeps)):
        waves, stay = (range(first[truck], end[truck] + 1) for end in (last, leaves))
        holds = set(np.flatnonzero(plan.at_a_dock[truck]).tolist())
        if not keeps[truck]:
            same = [former[truck]] if 0 < former[truck] <= highest else []
            rested = (dock for dock in usual if first[truck] - 1 not in standing[dock])
            unclaimed = (
                dock
                for dock in usual
                if first[truck] - 1 not in standing[dock] and announced[dock].isdisjoint(stay)
            )
            best_first = chain(same, unclaimed, rested, usual)
            empty = (dock for dock in best_first if not holds or standing[dock].isdisjoint(stay))
            docks[truck] = next(empty, NO_DOCK) or min(
                [*same, *usual],
                key=lambda dock: (
                    len(picking[dock].intersection(waves)),
                    0 if unmoved else len(held[dock] & holds),
                ),
            )
        if holds:  # one whose lines are all cancelled has a number, but is in nobody's way
            picking[docks[truck]].update(waves)
            held[docks[truck]].update(holds)
            standing[docks[truck]].update(stay)
    return docks
