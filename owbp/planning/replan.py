"""Replanning from now, by the rules in docs/shift.md."""

from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from owbp.errors import InputError
from owbp.planning.carry_over import Mask, carry_over
from owbp.planning.earlier import SAME_WAVES, Earlier
from owbp.planning.plan import Plan, set_name
from owbp.planning.workday import Workday
from owbp.solver import Options
from owbp.solver.bounds import bounds_of
from owbp.solver.problem import Ints, Problem
from owbp.solver.rebalance import rebalance
from owbp.words import count, listing


class TooLate(InputError):
    """Some trucks have work left and no wave to pick it in."""


@dataclass(frozen=True, eq=False)
class Replan:
    """In `plan.workday`, each order set and truck has `was`: its index in `earlier`, or -1."""

    earlier: Earlier
    plan: Plan
    done: Mask  # per earlier order set
    first_open: int  # the first wave that has not started

    @property
    def was(self) -> Ints:
        return self.plan.workday.sets.was.to_numpy()

    @property
    def home(self) -> Ints:
        """Each order set's wave in the earlier plan, or -1 if it is new."""
        return np.append(self.earlier.sets.wave, -1)[self.was]

    @property
    def is_done(self) -> Mask:
        return np.append(self.done, False)[self.was]


def replan(
    earlier: Earlier,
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

    `pins` replaces the earlier plan's pins: per earlier order set a wave, or -1.
    """
    day, rules = workday.day, earlier.rules or workday.rules
    if any(rules.get(name) != workday.rules[name] for name in ("day_start", "wave_minutes")):
        raise InputError(SAME_WAVES)
    first_open = int(day.first_starting_from(np.array(now)))
    running = (
        first_open - 1
        if done is not None and first_open and now < day.edges[first_open]
        else first_open
    )
    waves = earlier.sets.wave.to_numpy()
    done = waves < first_open if done is None else done
    stays = done | ((running <= waves) & (waves < first_open))
    if waves[stays].max(initial=0) >= day.waves:
        raise InputError("Work that is done lies after the end of the day. End the day later.")

    workday = carry_over(earlier, workday, stays, done & open_lines_only)
    pins = np.where(earlier.sets.by_hand, waves, -1) if pins is None else pins
    workday = _pin(pins, workday, running, first_open, allow_late)
    wave = workday.problem.latest.copy()
    result = Replan(earlier, Plan(workday, wave), done, first_open)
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
    free = sets.pinned.to_numpy() < 0
    earliest, latest = workday.earliest[sets.truck], workday.due[sets.truck]
    pin = np.append(pins, -1)[sets.was]
    by_hand = free & (np.maximum(earliest, first_open) <= pin) & (pin <= latest)
    pinned = np.select([~free, by_hand, latest < first_open], [sets.pinned, pin, running], -1)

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
    earlier, workday, problem = result.earlier, result.plan.workday, result.plan.problem
    if sorted(result.was) != list(range(len(earlier.sets))) or earlier.rules not in (
        None,
        workday.rules,
    ):
        return False
    old, trucks = earlier.sets.iloc[result.was], earlier.trucks.iloc[workday.trucks.was]
    waiting = workday.sets.pinned.to_numpy() < 0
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
