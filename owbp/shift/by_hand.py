"""Moving and pinning an order set by hand."""

from dataclasses import replace

import numpy as np

from owbp.day import FREE
from owbp.errors import InputError
from owbp.pipeline import Proposal
from owbp.planning import Plan, at_a_dock, docked_trucks
from owbp.solver import Ints
from owbp.words import listing


def moved(result: Proposal, order_set: int, wave: int) -> Proposal:
    """With the order set pinned in this wave, or an `InputError` naming the rule it breaks."""
    unreleased = _with(result, order_set, result.plan.wave[order_set], pinned=False)
    if rule := _broken_rule(unreleased, order_set, wave):
        raise InputError(rule)
    return _with(result, order_set, wave, pinned=True)


def released(result: Proposal, order_set: int) -> Proposal:
    return _with(result, order_set, result.plan.wave[order_set], pinned=False)


def pins_of(result: Proposal) -> Ints:
    """Per previous order set, the wave that it is pinned in by hand, or -1."""
    pins = np.full(len(result.previous.sets), FREE)
    held = result.plan.workday.sets.by_hand.to_numpy() & (result.was >= 0)
    pins[result.was[held]] = result.plan.wave[held]
    return pins


def _with(result: Proposal, order_set: int, wave: int, *, pinned: bool) -> Proposal:
    workday, waves = result.plan.workday, result.plan.wave.copy()
    sets = workday.sets.copy()
    sets.loc[order_set, "pinned"] = wave if pinned else FREE
    sets.loc[order_set, "by_hand"] = pinned
    sets.loc[order_set, ["given", "queued"]] = np.nan
    waves[order_set] = wave
    return replace(result, plan=Plan(replace(workday, sets=sets), waves, notes=result.plan.notes))


def _broken_rule(result: Proposal, order_set: int, wave: int) -> str | None:
    plan, workday = result.plan, result.plan.workday
    day, truck = workday.day, plan.problem.truck[order_set]
    name, times = workday.truck_labels[truck], workday.trucks.iloc[truck]
    if result.is_done[order_set]:
        return "This order set is already picked. Work that is done stays."
    if plan.wave[order_set] < result.first_open:
        return "This order set is being picked now. Running work stays."
    if result.was_given[order_set]:
        return "This order set has gone to the floor ahead of its wave. Released work stays."
    if wave < result.first_open:
        return f"The wave {day.span(wave)} has already started. Nothing new goes into the past."
    if wave < workday.first_wave_from(held := workday.held_until[order_set], truck):
        return (
            f"This order set of {name} may not be picked before {day.clock(held)}. Its first"
            f" possible wave is {day.span(workday.set_earliest[order_set])}."
        )
    if wave < workday.set_earliest[order_set]:
        own = workday.sets.release[order_set]
        return (
            f"The orders of {name} are only complete at"
            f" {day.clock(times.release if np.isnan(own) else own)}. Its first"
            f" possible wave is {day.span(workday.set_earliest[order_set])}."
        )
    if wave > workday.latest[truck]:
        return (
            f"{name} leaves at {workday.leaves[truck]}. The last wave that ends in time is"
            f" {day.span(workday.latest[truck])}."
        )

    attended = workday.crews.attended
    window = slice(
        max(workday.set_earliest[order_set], result.first_open), workday.latest[truck] + 1
    )
    if not attended[wave] and attended[window].any() and wave != plan.wave[order_set]:
        return f"Nobody is on shift during {day.span(wave)}. Choose another wave, or add a shift."
    return _lack_of_a_dock(result, order_set, wave)


def _lack_of_a_dock(result: Proposal, order_set: int, wave: int) -> str | None:
    plan, workday = result.plan, result.plan.workday
    truck, since = plan.problem.truck[order_set], plan.docked_from
    docked = docked_trucks(workday)
    since[docked] = np.minimum(since[docked], result.first_open)
    there = at_a_dock(workday, since)
    for t in range(wave, since[truck]):
        if there[:, t].sum() >= plan.problem.docks:
            return (
                f"{workday.truck_labels[truck]} would need a dock during {workday.day.span(t)},"
                f" when every dock is taken, by {listing(workday.trucks.name[there[:, t]])}."
            )
    return None
