"""When each order may be begun, and which goes first. That is all that a plan changes."""

from typing import NamedTuple

import numpy as np

from owbp.clock import Moments
from owbp.day import Workday
from owbp.service.orders import ZoneOrders, last_safe_waves
from owbp.solver import Ints, Problem


class Turns(NamedTuple):
    ready: Moments  # per order
    sequence: Ints  # the orders; a free picker takes the first that is ready

    @classmethod
    def by(cls, orders: ZoneOrders, ready: Moments, *first: np.ndarray) -> "Turns":
        """Sorted by these keys, then by truck, and then with the longest order first."""
        sequence = np.lexsort((-orders.minutes, orders.truck, *first[::-1]))
        return cls(np.fmax(ready, orders.came), sequence)


def by_the_list(workday: Workday, orders: ZoneOrders, released: Moments, listed: Moments) -> Turns:
    """As the release list has them. Each order set is `released`, and `listed` under some time."""
    leaves = workday.trucks.departure.to_numpy()[orders.truck]
    return Turns.by(orders, released[orders.order_set], listed[orders.order_set], leaves)


def as_replanned(workday: Workday, orders: ZoneOrders, problem: Problem, plan: Ints) -> Turns:
    """As a floor gets them whose plan is made again in every wave, with early release.

    An order is ready in the first wave that knows of it, once its truck has a dock: as in the
    `plan` for that problem, or sooner if one is free. The most urgent goes first.
    """
    wave = workday.first_wave_from(orders.came, orders.truck)
    if not workday.strategy.picks_ahead:
        wave = np.maximum(wave, workday.earliest[orders.truck])
    return in_order_of_urgency(
        workday, orders, once_docked(workday, orders.truck, wave, problem, plan)
    )


def once_docked(workday: Workday, truck: Ints, wave: Ints, problem: Problem, plan: Ints) -> Moments:
    """Per order: the start of its first `wave`, or of the one in which its `truck` gets a dock."""
    wanted = workday.due.copy()
    np.minimum.at(wanted, truck, wave)
    docked = with_spare_docks(problem, plan, np.maximum(wanted, workday.first_open))
    return workday.day.edges[np.minimum(np.maximum(wave, docked[truck]), workday.due[truck])]


def in_order_of_urgency(workday: Workday, orders: ZoneOrders, ready: Moments) -> Turns:
    """By the last wave in which their order set can safely be begun, and then by its truck's."""
    due = workday.due[orders.truck]
    safe = np.append(last_safe_waves(workday, orders), workday.day.waves)[orders.order_set]
    return Turns.by(orders, ready, np.minimum(safe, due), workday.loading[orders.truck])


def with_spare_docks(problem: Problem, wave: Ints, wanted: Ints) -> Ints:
    """Per truck, the wave in which it takes a dock, if those that a plan leaves free are used too.

    They go to the trucks that are due first, each from its `wanted` wave on.
    """
    use, docked, first = (
        each.tolist() for each in (problem.dock_use(wave), problem.first_slots(wave), wanted)
    )
    for truck in np.argsort(problem.deadline, kind="stable").tolist():
        while docked[truck] > first[truck] and use[docked[truck] - 1] < problem.docks:
            docked[truck] -= 1
            use[docked[truck]] += 1
    return np.array(docked, np.int64)
