"""What a running day says of the trucks from an earlier day's lists that have not left yet."""

from collections.abc import Iterator

import numpy as np

from owbp.clock import day_number
from owbp.day import dock_key, shows_picks
from owbp.orders import name_key
from owbp.shift import EarlierTruck, Status
from owbp.store.plans import Published
from owbp.words import count, listing


def _still_here(published: Published, status: Status) -> Iterator[EarlierTruck]:
    """If one has lines today too, what was entered for it today counts."""
    trucks = status.plan.workday.trucks
    delayed = {(name_key(d.truck), d.listed + d.departure) for d in published.overrides.delays}
    for truck in status.earlier_trucks:
        own = truck.is_among(trucks)
        moved = [at for at in trucks.departure[own] if (name_key(truck.name), at) in delayed]
        leaves = moved[0] if moved else truck.departure
        if leaves > status.now and not status.gone[own].any():
            yield truck._replace(departure=leaves)


def _leaves(status: Status, moment: float) -> str:
    return status.plan.workday.day.dated_clocks([moment])[0]


def text(published: Published, status: Status) -> str:
    """A sentence that names them all, or nothing."""
    if not (here := list(_still_here(published, status))):
        return ""
    said = (
        f"{t.name} at {_leaves(status, t.departure)}" + f" from dock {t.dock}" * bool(t.dock)
        for t in here
    )
    return f"Still to leave, from {here[0].listed_on:%A}'s lists: {listing(said, 20)}."


def to_see_to(published: Published, status: Status) -> Iterator[str]:
    for truck in _still_here(published, status):
        if not shows_picks(status.plan.workday.settings):  # or else the export names what is open
            yield from _lines_in_doubt(truck, status)
        yield from _another_time(truck, status)
        yield from _at_its_dock(truck, status)


def _lines_in_doubt(truck: EarlierTruck, status: Status) -> Iterator[str]:
    workday, lists = status.plan.workday, f"{truck.listed_on:%A}'s lists"
    assert workday.day.date
    if truck.lines_left:
        yield (
            f"{truck.name} leaves at {_leaves(status, truck.departure)}, and"
            f" {truck.lines_left:,.0f} of its {count(truck.lines, 'line')} on {lists} were not"
            " ticked. Check its dock."
        )
    rows, today = workday.origin.elsewhere, day_number(workday.day.date)
    rows = rows[(rows.day < today) & (rows.leaves >= today)]
    ordered = rows.lines[rows.truck.map(name_key) == name_key(truck.name)].sum()
    listed = sum(each.lines for each in status.earlier_trucks if each.name == truck.name)
    if ordered > listed + 1e-6:
        yield (
            f"{truck.name} has {count(ordered - listed, 'line')} more in the export than on"
            f" {lists}, so they are on no checklist. Pick them from the warehouse system."
        )


def _another_time(truck: EarlierTruck, status: Status) -> Iterator[str]:
    trucks = status.plan.workday.trucks
    for today in trucks.departure[truck.is_among(trucks) & (trucks.departure != truck.departure)]:
        yield (
            f"On {truck.listed_on:%A}, {truck.name} was to leave at"
            f" {_leaves(status, truck.departure)}, and today's lists have"
            f" {_leaves(status, today)}. If the first still holds, enter it as a delay."
        )


def _at_its_dock(truck: EarlierTruck, status: Status) -> Iterator[str]:
    plan, workday = status.with_forecast, status.plan.workday
    since = workday.day.edges[plan.docked_from]
    same = np.array([bool(d) and dock_key(d) == dock_key(truck.dock) for d in plan.docks], bool)
    shares = same & (since < truck.departure) & plan.at_a_dock.any(axis=1)
    for other in np.flatnonzero(shares & ~truck.is_among(workday.trucks)):
        yield (
            f"{truck.name} is at dock {truck.dock} until {_leaves(status, truck.departure)}, and"
            f" {workday.truck_labels[other]} is picked to it from"
            f" {workday.day.clock(since[other])}. Keep their lines apart."
        )
