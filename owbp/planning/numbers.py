"""A workday as the solver's bare numbers. Only here do absent pickers count as load."""

import numpy as np

from owbp.day import FREE, Workday
from owbp.solver import Floats, Ints, Mask, Problem


def needs_a_dock(workday: Workday) -> Mask:
    """Per truck: it is of a kind that takes one, and has lines that are not cancelled."""
    sets, any_cancelled = workday.sets, workday.origin.rows.cancelled.to_numpy().any()
    lines = workday.progress.wanted if any_cancelled else sets.lines.to_numpy()
    has_lines = np.bincount(sets.truck.to_numpy(), lines, len(workday.trucks)) > 0
    return has_lines & workday.trucks.holds_dock.to_numpy()


def at_a_dock(workday: Workday, since: Ints) -> Mask:
    """Truck by wave: it is at a dock, if it takes one in the wave `since`."""
    waves = np.arange(workday.day.waves)
    stays = (since[:, None] <= waves) & (waves <= workday.dock_until[:, None])
    return stays & needs_a_dock(workday)[:, None]


def problem_of(workday: Workday) -> Problem:
    """The docks of trucks that are loading are taken, but never from a truck that is due."""
    problem = picking_problem(workday)
    if not workday.settings.docks:
        return problem
    loading = at_a_dock(workday, workday.latest + 1).sum(axis=0)
    spare = problem.docks - problem.dock_use(problem.latest)
    return problem.taking(np.minimum(loading, spare.clip(0)))


def picking_problem(workday: Workday) -> Problem:
    """The problem as if each truck gave up its dock after its last wave."""
    truck, pinned = workday.sets.truck.to_numpy(), workday.sets.pinned.to_numpy()
    latest = workday.latest[truck]
    pinned = np.where(workday.sets.off_list, latest, pinned)
    earliest = np.maximum(workday.set_earliest, np.minimum(workday.first_open, latest))
    return Problem(
        zone=workday.sets.zone.to_numpy(),
        truck=truck,
        work=workday.minutes,
        earliest=np.where(pinned == FREE, earliest, pinned),
        latest=np.where(pinned == FREE, latest, pinned),
        deadline=workday.latest,
        fixed_load=_fixed_load(workday),
        docks=workday.settings.docks or len(workday.trucks),
        goal="range" if workday.strategy.goal == "range" else "peak",
        dockless=np.flatnonzero(~needs_a_dock(workday)),
    )


def _zone_work(workday: Workday) -> Floats:
    work = np.bincount(workday.sets.zone, workday.minutes, len(workday.zones))
    return work.astype(float)[:, None]


def break_load(workday: Workday) -> Floats:
    """Zone by wave: what a level crew would have picked during the wave's break."""
    crews = workday.crews
    return _zone_work(workday) * crews.break_minutes / max(crews.working_minutes.sum(), 1e-9)


def _fixed_load(workday: Workday) -> Floats:
    """The breaks. In a zone that follows its roster: what a wave lacks to the best staffed one."""
    if not workday.strategy.follows_roster:
        return break_load(workday)
    capacity = roster_minutes(workday)
    lacking = capacity.max(axis=1, keepdims=True) - capacity
    if workday.strategy.fits_roster:
        return np.where(workday.crews.has_roster[:, None], lacking, break_load(workday))
    total = capacity.sum(axis=1, keepdims=True)
    share = _zone_work(workday) * lacking / np.maximum(total, 1e-9)
    return np.where(total > 0, share, break_load(workday))


def roster_minutes(workday: Workday) -> Floats:
    """Zone by wave: the minutes of picking that the roster provides.

    Staggered breaks are taken where the least work would be, if each order set were spread over its
    window.
    """
    crews, waves = workday.crews, np.arange(workday.day.waves)
    work = np.zeros((len(workday.zones), len(waves)))
    if len(crews.teams) > len(crews.shifts):
        latest = workday.latest[workday.sets.truck]
        window = (workday.set_earliest[:, None] <= waves) & (waves <= latest[:, None])
        np.add.at(work, workday.sets.zone, window * (workday.minutes / window.sum(axis=1))[:, None])
    return crews.numbers.capacity(crews.rostered_teams(work))
