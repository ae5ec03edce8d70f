"""Replanning from now, by the rules in docs/shift.md."""

from collections.abc import Callable
from dataclasses import replace
from typing import Unpack

import numpy as np

from owbp.errors import InputError
from owbp.planning import (
    FREE,
    Plan,
    Workday,
    balance,
    plan_visits,
    set_name,
    with_bound,
    within_docks,
    without_picked,
)
from owbp.shift.carry_over import carry_over
from owbp.shift.matching import same_trucks
from owbp.shift.previous_plan import SAME_WAVES, PreviousPlan
from owbp.shift.proposal import Replan, docked_trucks, rest_of_day
from owbp.shift.recognising import recognised
from owbp.solver import Ints, Mask, Method, Options, rebalance, refit, restaff
from owbp.words import count, listing

Expecting = Callable[[Workday], Workday]  # adds what is still to come


class TooLate(InputError):
    """Some trucks have work left and no wave to pick it in."""


def replan(
    previous: PreviousPlan,
    workday: Workday,
    now: float,
    done: Mask | None = None,
    *,
    pins: Ints | None = None,
    open_lines_only: bool = False,
    allow_late: bool = False,
    expecting: Expecting | None = None,
    **options: Unpack[Options],
) -> Replan:
    """`done` are the ticks. Without them, every wave that has started counts as done and takes no
    more work. What the exports have shown as picked is done too.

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
    ticked = waves < first_open if done is None else done
    truck_of = same_trucks(previous, workday, ticked | previous.progress.finished, open_lines_only)
    due = np.append(workday.due, day.waves)[truck_of[previous.sets.truck]]
    can_go_on = (running <= waves) & (waves <= due)
    kept, done = _what_is_done(previous, ticked, can_go_on, open_lines_only)
    stays = done | previous.progress.started | ((running <= waves) & (waves < first_open))
    if waves[stays].max(initial=0) >= day.waves:
        raise InputError("Work that is done lies after the end of the day. End the day later.")

    if np.isnan(workday.as_of):
        workday = replace(workday, as_of=now)
    workday = carry_over(
        kept,
        workday,
        truck_of,
        stays,
        done,
        last_started=max(first_open - 1, 0),
        in_visits=workday.is_cut_by_plan or expecting is not None,
    )
    if expecting:  # only now are the lines back that an export of open lines leaves out
        workday = expecting(workday)
    pins = np.where(previous.sets.by_hand, waves, FREE) if pins is None else pins
    workday = _pin(pins, workday, running, first_open, allow_late)
    workday = within_docks(workday)
    wave = workday.problem.latest.copy()
    result = Replan(previous, Plan(workday, wave), done, first_open, ticked, now)
    options.setdefault("seed", workday.settings.seed)
    ordered = replace(result, plan=result.plan.without_expected())
    unchanged = _is_unchanged(ordered, ordered.home)
    same_forecast = not expecting or abs(workday.expected_lines - previous.expected_lines) < 0.5
    if unchanged and workday.outlook is None:
        plan = Plan(workday, result.home)
    elif first_open == day.waves:
        plan = result.plan
    elif unchanged and same_forecast and (as_was := _as_it_was(result, options)):
        plan = as_was
    elif workday.is_cut_by_plan:
        visits = plan_visits(workday, result.home, docked_trucks(result), **options)
        plan = recognised(visits, workday, result.home)
    else:
        plan = Plan(workday, _levelled_again(result, options))
    return replace(result, plan=with_bound(plan))


def _what_is_done(
    previous: PreviousPlan, ticked: Mask, can_go_on: Mask, open_lines_only: bool
) -> tuple[PreviousPlan, Mask]:
    """A partly picked order set that cannot go on in its wave ends there; its rest is open."""
    progress, orders = previous.progress, previous.orders
    ends = progress.started & ~ticked & ~can_go_on
    if open_lines_only:
        orders = orders.assign(listed=orders.listed & ~ticked[orders.order_set])
    kept = replace(previous, orders=orders).with_only_picked_lines_in(ends)
    return kept, ticked | progress.finished | ends


def first_plan(
    workday: Workday,
    now: float,
    *,
    method: Method | None = None,
    allow_late: bool = False,
    last_chance: bool = False,
    expecting: Expecting | None = None,
    **options: Unpack[Options],
) -> Plan:
    """A first plan, from an export taken at `now`. No work goes into a wave that starts earlier,
    except into the running one if that is its `last_chance`.
    """
    if now > workday.day.edges[0]:
        nothing, ticks = (
            PreviousPlan.nothing(workday.day),
            np.zeros(0, bool) if last_chance else None,
        )
        return replan(
            nothing, workday, now, ticks, allow_late=allow_late, expecting=expecting, **options
        ).plan
    workday = replace(without_picked(workday) if np.isnan(now) else workday, as_of=now)
    return balance(expecting(workday) if expecting else workday, method=method, **options)


def _as_it_was(result: Replan, options: Options) -> Plan | None:
    """With no news, the ordered lines stay, and only the expected ones are placed again."""
    workday, ordered = result.plan.workday, result.plan.workday.ordered
    held = replace(workday, sets=workday.sets.assign(pinned=np.where(ordered, result.home, FREE)))
    try:
        docked = docked_trucks(replace(result, plan=Plan(held, held.problem.latest)))
    except InputError:
        return None
    plan = plan_visits(held, None, docked, **options)
    pinned = np.append(workday.pinned[ordered], plan.workday.pinned[ordered.sum() :])
    return Plan(replace(plan.workday, sets=plan.workday.sets.assign(pinned=pinned)), plan.wave)


def _levelled_again(result: Replan, options: Options) -> Ints:
    workday, first, wave = result.plan.workday, result.first_open, result.plan.wave.copy()
    rest, ahead = rest_of_day(result)
    home = np.where(result.home[ahead] >= first, result.home[ahead] - first, -1)
    home = np.append(home, np.zeros(len(rest.work) - len(home), np.int64))
    if workday.fits_roster:
        level = workday.problem.loads(workday.problem.latest).mean(axis=1, keepdims=True)
        capacity = np.where(
            workday.crews.has_roster[:, None], workday.capacity, level - workday.fixed_load
        )
        slot = refit(rest, capacity[:, first:], home, **options)
    elif workday.goal == "crew":
        past = workday.problem.only(~ahead).work_loads(wave[~ahead])[:, :first]
        slot = restaff(rest, workday.shifts, past, home, **options)
    else:
        slot = rebalance(rest, home, **options)
    wave[ahead] = slot[: ahead.sum()] + first
    return wave


def _pin(pins: Ints, workday: Workday, running: int, first_open: int, allow_late: bool) -> Workday:
    """Besides what stays: pins made by hand, and work whose last chance is now or has passed."""
    sets, day = workday.sets, workday.day
    gone = sets.expected & (workday.due[sets.truck] < first_open)  # what comes now comes too late
    workday = replace(workday, sets=(sets := sets[~gone].reset_index(drop=True)))
    free = (sets.pinned.to_numpy() == FREE) & workday.ordered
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
                f" but the last wave that ends in time for it started at"
                f" {day.labels[workday.due[truck]]}."
                for truck, size in lines.items()
            )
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
    same_rules = all(
        workday.rules.get(name) == rule for name, rule in (previous.rules or {}).items()
    )
    if not (same_sets and same_rules):
        return False
    if previous.sets.empty:
        return False
    old, trucks = previous.sets.iloc[result.was], previous.trucks.iloc[workday.trucks.was]
    waiting = workday.sets.pinned.to_numpy() == FREE
    use = (
        problem.dock_use(home)[result.first_open :] if (home <= problem.latest).all() else [np.inf]
    )
    return bool(
        np.allclose(old.lines, workday.sets.lines)
        and not (np.abs(old.minutes.to_numpy() - workday.minutes) > 1e-4).any()
        and (trucks.latest.to_numpy() == workday.latest)[problem.truck].all()
        and (
            workday.picks_ahead
            or (trucks.earliest.to_numpy() == workday.earliest)[problem.truck[waiting]].all()
        )
        and (problem.earliest <= home).all()
        and max(use, default=0) <= problem.docks
    )
