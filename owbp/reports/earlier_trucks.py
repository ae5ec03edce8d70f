"""What a running day says of the trucks from an earlier day's lists that have not left yet."""

from collections.abc import Iterator

import numpy as np

from owbp.day import dock_key
from owbp.shift import EarlierTruck, Status
from owbp.words import count, listing


def _still_here(status: Status) -> Iterator[EarlierTruck]:
    """One with lines today too stays past its time while its earlier lines are in doubt."""
    for truck in status.earlier_trucks:
        has_gone = truck.today is not None and status.gone[truck.today]
        is_short = truck.today is not None and status.lacks_other_days[truck.today]
        if not has_gone and (truck.departure > status.now or is_short):
            yield truck


def _leaves(status: Status, moment: float) -> str:
    return status.plan.workday.day.dated_clocks([moment])[0]


def text(status: Status) -> str:
    """A sentence that names them all, or nothing."""
    if not (here := list(_still_here(status))):
        return ""
    said = (
        f"{t.name} at {_leaves(status, t.departure)}" + f" from dock {t.dock}" * bool(t.dock)
        for t in here
    )
    return f"Still to leave, from {here[0].listed_on:%A}'s lists: {listing(said, 20)}."


def to_see_to(status: Status) -> Iterator[tuple[str, str]]:
    """The text and the key of each notice."""
    for truck in _still_here(status):
        if truck.doubt:
            yield " ".join(_lines_in_doubt(truck, status)), truck.doubt
        for said in (*_another_time(truck, status), *_at_its_dock(truck, status)):
            yield said, said


def _lines_in_doubt(truck: EarlierTruck, status: Status) -> Iterator[str]:
    lists = f"{truck.listed_on:%A}'s lists"
    if truck.lines_left:
        yield (
            f"{truck.name} leaves at {_leaves(status, truck.departure)}, and"
            f" {truck.lines_left:,.0f} of its {count(truck.lines, 'line')} on {lists} were not"
            " ticked. Check its dock."
        )
    if truck.lines_unlisted:
        yield (
            f"{truck.name} has {count(truck.lines_unlisted, 'line')} more in the export than on"
            f" {lists}, so they are on no checklist. Pick them from the warehouse system."
        )


def _another_time(truck: EarlierTruck, status: Status) -> Iterator[str]:
    departures = status.plan.workday.trucks.departure
    if truck.today is not None and (today := departures[truck.today]) != truck.departure:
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
    for other in np.flatnonzero(shares & (workday.trucks.index != truck.today)):
        yield (
            f"{truck.name} is at dock {truck.dock} until {_leaves(status, truck.departure)}, and"
            f" {workday.truck_labels[other]} is picked to it from"
            f" {workday.day.clock(since[other])}. Keep their lines apart."
        )
