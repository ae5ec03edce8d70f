"""The rule "next truck first": pick what is in hand for the truck that leaves soonest."""

import numpy as np

from owbp.solver import Floats, Ints, Problem


def docked_from(lots: Problem, capacity: Floats, *, in_turn: bool) -> Ints:
    """Per truck, the wave in which the rule gives it a dock. At the latest that is its last one.

    `lots` are a day's orders, and `capacity` is the crew's minutes by zone and wave. A truck gets a
    dock when a zone has time left for it, if that leaves one for every truck that leaves sooner in
    that truck's last wave. If docks go `in_turn`, they also go to trucks that have no order yet.
    """
    in_use, opens = lots.dock_use(lots.latest), lots.first_slots(lots.latest)
    queue, left = np.lexsort((lots.truck, lots.deadline[lots.truck])), lots.work.copy()
    zones, trucks = lots.zone.tolist(), lots.truck.tolist()

    def dock(truck: int, wave: int) -> bool:
        """Give the truck a dock from this wave on if there is one, and say whether it has one."""
        if opens[truck] > wave and in_use[wave : opens[truck]].max() < lots.docks:
            in_use[wave : opens[truck]] += 1
            opens[truck] = wave
        return bool(opens[truck] <= wave)

    for wave in range(lots.slots):
        for truck in np.argsort(lots.deadline, kind="stable").tolist() if in_turn else ():
            if not dock(truck, wave):
                break
        room = capacity[:, wave].tolist()
        for lot in queue[(left[queue] > 0) & (lots.earliest[queue] <= wave)].tolist():
            if room[zones[lot]] > 1e-9 and dock(trucks[lot], wave):
                picked = min(left[lot], room[zones[lot]])
                left[lot] -= picked
                room[zones[lot]] -= picked
    return opens
