"""Replanning from now, by the rules in docs/shift.md."""

from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from owbp.errors import InputError
from owbp.planning import FREE, Plan, Workday, set_name
from owbp.shift.carry_over import carry_over
from owbp.shift.previous_plan import SAME_WAVES, PreviousPlan
from owbp.solver import Ints, Mask, Options, Problem, bounds_of, rebalance
from owbp.words import count, listing


class TooLate(InputError):
    """Some trucks have work left and no wave to pick it in."""


@dataclass(frozen=True, eq=False)
class Replan:
    """The `was` of the plan's order sets and trucks are positions in `previous`."""

    previous: PreviousPlan
    plan: Plan
    done: Mask  # per previous order set
    first_open: int  # the first wave that has not started

    @property
    def was(self) -> Ints:
        return self.plan.workday.sets.was.to_numpy()

    @property
    def home(self) -> Ints:
        """Each order set's wave in the previous plan, or -1 if it is new."""
        return np.append(self.previous.sets.wave, -1)[self.was]

    @property
    def is_done(self) -> Mask:
        return np.append(self.done, False)[self.was]


def replan(
    previous: PreviousPlan,
    workday: Workday,
    now: float,
    done: Mask | None = None,
    *,
    pins: Ints | None = None,
    open_lines_only: bool = False,
    allow_late: bool = False,
    **options: Unpack[Options],
) -> Replan:
    """Without `done`, every wave that has started counts as done and takes no more work.

    `pins` replaces the previous plan's pins: per previous order set a wave, or -1.
    """
    day, rules = workday.day, previous.rules or workday.rules
    if any(rules.get(name) != workday.rules[name] for name in ("day_start", "wave_minutes")):
        raise InputError(SAME_WAVES)
    first_open = int(day.first_starting_from(np.array(now)))
    running = first_open
    if done is not None and first_open > 0 and now < day.edges[first_open]:
        running = first_open - 1
    waves = previous.sets.wave.to_numpy()
    done = waves < first_open if done is None else done
    stays = done | ((running <= waves) & (waves < first_open))
    if waves[stays].max(initial=0) >= day.waves:
        raise InputError("Work that is done lies after the end of the day. End the day later.")

    workday = carry_over(previous, workday, stays, done & open_lines_only)
    pins = np.where(previous.sets.by_hand, waves, FREE) if pins is None else pins
    workday = _pin(pins, workday, running, first_open, allow_late)
    wave = workday.problem.latest.copy()
    result = Replan(previous, Plan(workday, wave), done, first_open)
    home = result.home
    if _is_unchanged(result, home):
        wave = home
    elif first_open < day.waves:
        rest, ahead = rest_of_day(result)
        homes = np.where(home[ahead] >= first_open, home[ahead] - first_open, -1)
        homes = np.append(homes, np.zeros(len(rest.work) - len(homes), np.int64))
        options.setdefault("seed", workday.settings.seed)
        wave[ahead] = rebalance(rest, homes, **options)[: ahead.sum()] + first_open
    bound = bounds_of(replace(workday.problem, docks=len(workday.trucks))).total
    return replace(result, plan=Plan(workday, wave, min(bound, workday.problem.value(wave))))


def _pin(pins: Ints, workday: Workday, running: int, first_open: int, allow_late: bool) -> Workday:
    """Besides what stays: pins made by hand, and work whose last chance is now or has passed."""
    sets, day = workday.sets, workday.day
    free = sets.pinned.to_numpy() == FREE
    earliest, latest = workday.set_earliest, workday.due[sets.truck]
    pin = np.append(pins, FREE)[sets.was]
    by_hand = free & (np.maximum(earliest, first_open) <= pin) & (pin <= latest)
    pinned = np.select([~free, by_hand, latest < first_open], [sets.pinned, pin, running], FREE)

    notes = workday.origin.notes
    if (late := free & (latest < running)).any():
        lines = sets[late].groupby("truck").lines.sum()
        labels, leaves = workday.truck_labels, day.clocks(workday.trucks.departure)
        if not allow_late or running == day.waves:
            raise TooLate(
                f"{labels[truck]} leaves at {leaves[truck]} and has {count(size, 'line')} to pick,"
                f" but its last wave started at {day.labels[workday.due[truck]]}."
                for truck, size in lines.items()
            )
        notes += (f"Planned after their last wave: {listing(labels[t] for t in lines.index)}.",)
    if (lost := free & ~by_hand & (pin >= first_open)).any():
        names = (set_name(workday.truck_labels[s.truck], s.part) for s in sets[lost].itertuples())
        notes += (f"A pin no longer fits its window and was released: {listing(names)}.",)
    return replace(
        workday,
        sets=sets.assign(pinned=pinned, by_hand=by_hand),
        first_open=first_open,
        origin=replace(workday.origin, notes=notes),
    )


def _is_unchanged(result: Replan, home: Ints) -> bool:
    previous, workday, problem = result.previous, result.plan.workday, result.plan.problem
    same_sets = sorted(result.was) == list(range(len(previous.sets)))
    same_rules = previous.rules in (None, workday.rules)
    if not (same_sets and same_rules):
        return False
    old, trucks = previous.sets.iloc[result.was], previous.trucks.iloc[workday.trucks.was]
    waiting = workday.sets.pinned.to_numpy() == FREE
    use = (
        problem.dock_use(home)[result.first_open :] if (home <= problem.latest).all() else [np.inf]
    )
    return bool(
        np.allclose(old.lines, workday.sets.lines)
        and not (np.abs(old.minutes.to_numpy() - workday.minutes) > 1e-4).any()
        and np.array_equal(trucks.latest, workday.latest)
        and (trucks.earliest.to_numpy() == workday.earliest)[problem.truck[waiting]].all()
        and (problem.earliest <= home).all()
        and max(use, default=0) <= problem.docks
    )


def rest_of_day(result: Replan) -> tuple[Problem, Mask]:
    """The problem of the waves to come, and which order sets are in it.

    After those it has an empty one in its first slot for each truck that already holds a dock.
    """
    workday, whole, first = result.plan.workday, result.plan.problem, result.first_open
    ahead = whole.latest >= first
    started = np.unique(whole.truck[~ahead])
    picked_early = np.setdiff1d(whole.truck[ahead & result.is_done], started)

    def holding(trucks: Ints) -> Problem:
        trucks = trucks[whole.deadline[trucks] >= first]
        zeros = np.zeros(len(trucks), np.int64)
        return replace(
            whole,
            zone=np.append(whole.zone[ahead], zeros),
            truck=np.append(whole.truck[ahead], trucks),
            work=np.append(whole.work[ahead], zeros),
            earliest=np.append(whole.earliest[ahead] - first, zeros),
            latest=np.append(whole.latest[ahead] - first, zeros),
            deadline=np.maximum(whole.deadline - first, 0),
            fixed_load=whole.fixed_load[:, first:],
        )

    # Pickers who worked ahead took a dock early; if that overbooked the docks, it cannot be undone.
    for trucks in (np.append(started, picked_early), started):
        if (rest := holding(trucks)).fits_docks(rest.latest):
            return rest, ahead
    use, arrives = rest.dock_use(rest.latest), rest.first_slots(rest.latest)
    faults = []
    for t in np.flatnonzero(use > rest.docks).tolist():
        names = workday.trucks.name[(arrives <= t) & (t <= rest.deadline)]
        faults.append(
            f"In the wave {workday.day.span(first + t)}, {use[t]} trucks are started, pinned or"
            f" due at {count(rest.docks, 'dock')}: {listing(names, 100)}."
        )
    raise InputError([*faults, f"{use.max()} docks would do. Add docks, or move departures."])
