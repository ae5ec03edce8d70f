"""Whether the docks can hold the trucks that are due, started or expected."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import compress

import numpy as np

from owbp.day import Workday
from owbp.errors import InputError
from owbp.planning.numbers import needs_a_dock, picking_problem
from owbp.planning.schedule import Schedule
from owbp.solver import Ints, Problem
from owbp.words import count, listing


class TooFewDocks(InputError):
    def __init__(self, faults: Iterable[str], needed: int = 0) -> None:
        remedy = [f"{needed} docks would do. Add docks, or move departures."] if needed else []
        super().__init__([*faults, *remedy])
        self.needed = needed


def _trucks_due(workday: Workday) -> Ints:
    """Per wave: the trucks that need a dock, and whose last wave it is."""
    return np.bincount(workday.latest[needs_a_dock(workday)], minlength=1)


def docks_needed(workday: Workday) -> int:
    """The fewest docks with which the whole day has a plan. Trucks may share them while loading."""
    return max(int(_trucks_due(workday).max()), 1)


def with_docks_needed(workday: Workday) -> Workday:
    """The day with more docks, if it has no plan with those of the settings."""
    if not dock_error(workday):
        return workday
    return replace(workday, settings=workday.settings.changed({"docks": docks_needed(workday)}))


def dock_error(workday: Workday) -> TooFewDocks | None:
    """Why the whole day has no plan, if more trucks are due in one wave than there are docks."""
    docks, due = workday.settings.docks, _trucks_due(workday)
    if not docks or due.max() <= docks:
        return None
    names = workday.trucks.name[needs_a_dock(workday)]
    faults = [
        f"In the wave {workday.day.span(wave)}, {due[wave]} trucks are due at"
        f" {count(docks, 'dock')}: {listing(names[workday.latest[names.index] == wave], 100)}."
        for wave in np.flatnonzero(due > docks).tolist()
    ]
    return TooFewDocks(faults, int(due.max()))


def _started_trucks(workday: Workday, whole: Problem) -> Ints:
    """Those with a wave to come that the floor has been given work for."""
    first = workday.first_open
    released = (whole.latest < first) | workday.sets.given.notna().to_numpy()
    return np.unique(whole.truck[released & (whole.deadline[whole.truck] >= first)])


def docked_trucks(workday: Workday) -> Ints:
    """Those that hold a dock already."""
    whole, first = picking_problem(workday), workday.first_open
    started = _started_trucks(workday, whole)
    if first == workday.day.waves:
        return started
    done = workday.sets.ticked.to_numpy() | workday.progress.finished
    picked_early = np.setdiff1d(whole.truck[(whole.latest >= first) & done], started)
    # Pickers who worked ahead took a dock early; if that overbooked the docks, it cannot be undone.
    rest = whole.from_slot(first, both := np.append(started, picked_early))
    return both if rest.fits_docks(rest.latest) else started


def check_docks(workday: Workday) -> None:
    """Raises `TooFewDocks` if the docks cannot last the day."""
    whole, first = picking_problem(workday), workday.first_open
    if not first and (error := dock_error(workday)):
        raise error
    if first == workday.day.waves:
        return
    rest = whole.from_slot(first, _started_trucks(workday, whole))
    use, arrives = rest.dock_use(rest.latest), rest.first_slots(rest.latest)
    faults = []
    for t in np.flatnonzero(use > rest.docks).tolist():
        names = workday.trucks.name[(arrives <= t) & (t <= rest.deadline) & needs_a_dock(workday)]
        faults.append(
            f"In the wave {workday.day.span(first + t)}, {use[t]} trucks are started, pinned or"
            f" due at {count(rest.docks, 'dock')}: {listing(names, 100)}."
        )
    if faults:
        raise TooFewDocks(faults, int(use.max()))


def docks_too_few(schedule: Schedule, now: float = -np.inf) -> str:
    """One warning on the waves, from the running one on, that have more trucks than docks."""
    workday, docks = schedule.workday, schedule.problem.docks
    waves, there, use = np.arange(workday.day.waves), schedule.at_a_dock, schedule.dock_use
    is_ahead = (waves >= workday.first_open - 1) & (workday.day.edges[1:] > now)
    if not len(waves := waves[(use > docks) & is_ahead]):
        return ""
    runs = np.split(waves, np.flatnonzero(np.diff(waves) > 1) + 1)
    spans = listing(workday.day.span(int(run[0]), int(run[-1])) for run in runs)
    names = listing(compress(workday.truck_labels, there[:, waves].sum(axis=1) > 0), 12)
    return (
        f"During {spans}, {'up to ' * (len(waves) > 1)}{use[waves].max()} trucks need a dock, and"
        f" there {'is 1' if docks == 1 else f'are {docks}'}: {names}."
    )


def doors_shared(schedule: Schedule) -> str:
    """One warning on the trucks that are at the same door in a wave to come."""
    workday, labels = schedule.workday, schedule.workday.truck_labels
    if not any(schedule.docks):
        return ""
    first = max(workday.first_open - 1, 0)
    there = schedule.at_a_dock[:, first:]
    pairs = [
        f"{labels[one]} and {labels[other]} at {schedule.docks[one]} from"
        f" {workday.day.labels[first + together.argmax()]}"
        for one, other in np.argwhere(np.triu(schedule.same_dock))
        if (together := there[one] & there[other]).any()
    ]
    if not pairs:
        return ""
    return f"Trucks share a dock, so keep their lines apart: {listing(pairs, 12)}."


def within_docks(workday: Workday) -> Workday:
    """Without the smallest trucks that are only expected, where they would stop the plan."""
    if workday.outlook is None or not workday.settings.docks:
        return workday
    problem, sets = picking_problem(workday), workday.sets
    over = problem.dock_use(problem.latest) - problem.docks
    sizes = sets[~sets.truck.isin(sets.truck[workday.ordered])].groupby("truck").lines.sum()
    sizes = sizes[needs_a_dock(workday)[sizes.index]]
    dropped = [
        truck
        for wave in np.flatnonzero(over > 0)
        if wave >= workday.first_open
        for truck in sizes[workday.latest[sizes.index] == wave].nsmallest(over[wave]).index
    ]
    if not dropped:
        return workday
    names = listing(workday.truck_labels[truck] for truck in dropped)
    lines = workday.outlook.lines
    return replace(
        workday,
        sets=sets[~sets.truck.isin(dropped)].reset_index(drop=True),
        outlook=replace(workday.outlook, lines=lines[~lines.truck.isin(dropped)]),
    ).noting(
        f"There is no dock for these trucks, which usually run but have no order yet: {names}."
    )
