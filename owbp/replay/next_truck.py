"""The rule "next truck first": pick what is in hand for the truck that leaves soonest."""

from dataclasses import replace

import numpy as np

from owbp.clock import Moments
from owbp.day import Workday
from owbp.planning import problem_of, with_docks_needed
from owbp.service import Turns, ZoneOrders
from owbp.solver import Floats, Ints, Problem


def next_truck_first(
    workday: Workday, orders: ZoneOrders, pickers: Floats, *, in_turn: bool
) -> Turns:
    """An order may be begun as soon as it is in hand and its truck has a dock.

    Unlike our plan, the rule sees an order in the wave in which it comes.
    """
    day, in_hand = workday.day, _in_hand(workday, orders)
    latest = workday.latest[orders.truck]
    lots = replace(
        problem_of(with_docks_needed(workday)),
        zone=orders.zone,
        truck=orders.truck,
        work=orders.minutes,
        earliest=day.last_ending_by(in_hand) + 1,
        latest=latest,
    )
    capacity = np.array([day.per_wave(zone) for zone in pickers])
    docked = day.edges[docked_from(lots, capacity, in_turn=in_turn)]
    return _by_departure(workday, orders, np.maximum(in_hand, docked[orders.truck]))


def without_docks(workday: Workday, orders: ZoneOrders) -> Turns:
    """The rule, if every truck had a dock all day."""
    return _by_departure(workday, orders, _in_hand(workday, orders))


def _by_departure(workday: Workday, orders: ZoneOrders, ready: Moments) -> Turns:
    return Turns.by(orders, ready, workday.loading[orders.truck])


def _in_hand(workday: Workday, orders: ZoneOrders) -> Moments:
    """Per order. A site that never picks ahead awaits the cut-offs."""
    ready = np.fmax(orders.came, workday.day.edges[0])
    if workday.settings.pick_ahead is not False:
        return ready
    closed = np.minimum(workday.trucks.release.to_numpy(), workday.day.edges[workday.latest])
    return np.fmax(ready, closed[orders.truck])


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
