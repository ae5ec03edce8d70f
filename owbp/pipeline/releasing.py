"""What the floor is given ahead of its wave, and which released work it is to pick first.

Neither changes a wave, so the plan and its figures stay as they were searched.
"""

from dataclasses import replace

import numpy as np

from owbp.clock import Moments
from owbp.planning import CELL, Lateness, Plan
from owbp.planning.floor_model import DAY_SPREAD, JOB_SPREAD
from owbp.solver import Floats, Ints, Mask

RESERVE = 20
SAFETY = 2.5  # standard deviations
EXPECTED_SPREAD = 0.5
PRESSING_MINUTES = 60  # work that is due so soon is released early even if that costs a visit
MUST_FIT = 0.7  # the share of other work that the spare time must hold, so that few visits run over
SLOW_ORDER, WAIT_MINUTES = (
    1.5,
    25,
)  # an order may take so much longer, and wait so long for a picker


def with_releases(plan: Plan) -> Plan:
    """The plan with its `given` and `queued` times for this moment of a running day."""
    workday, ahead = plan.workday, Lateness.when_planned(plan)
    if not workday.day.edges[0] <= ahead.now < workday.day.edges[-1]:
        return plan
    minutes = ahead.lines_left * workday.minutes_per_line[workday.sets.zone] * workday.ordered
    urgency = _urgency(plan)
    plan = _with(plan, given=_given(plan, ahead, minutes, urgency))
    return _with(plan, queued=_queued(plan, ahead.now, minutes, urgency))


def _with(plan: Plan, **columns: Moments) -> Plan:
    return replace(plan, workday=replace(plan.workday, sets=plan.workday.sets.assign(**columns)))


def _urgency(plan: Plan) -> Ints:
    """Per order set: the last wave in which it can safely be begun.

    That is its truck's last wave, unless it has a long order, which more pickers do not speed up.
    """
    workday, longest = plan.workday, np.zeros(len(plan.wave))
    for order_set, orders in workday.progress.open_orders.items():
        longest[order_set] = max(orders.values())
    slow = SLOW_ORDER * longest * workday.minutes_per_line[workday.sets.zone]
    waves = (slow + WAIT_MINUTES) // workday.day.wave_minutes
    return workday.due[workday.sets.truck] - waves.astype(np.int64)


def _is_tight(plan: Plan, ahead: Lateness, running: int) -> Mask:
    """Per order set: the later waves could be too short for it, or for the work that it delays."""
    workday, sets = plan.workday, plan.workday.sets
    minutes = ahead.lines_left * workday.minutes_per_line[sets.zone] * (plan.released > ahead.now)
    spread = minutes * np.where(sets.expected, EXPECTED_SPREAD, JOB_SPREAD)
    cells = sets.zone.to_numpy(), workday.due[sets.truck]
    work, variance = np.zeros((2, *plan.work.shape))
    np.add.at(work, cells, minutes)
    np.add.at(variance, cells, spread**2)
    work = work.cumsum(axis=1)
    needed = work + SAFETY * np.sqrt(variance.cumsum(axis=1) + (DAY_SPREAD * work) ** 2)
    can = np.array([ahead.floor.minutes_by(zone, workday.day.edges[1:]) for zone in range(len(work))])
    tight = needed > np.maximum(can - can[:, [running]], 0)
    return np.logical_or.accumulate(tight[:, ::-1], axis=1)[:, ::-1][cells]


def _given(plan: Plan, ahead: Lateness, minutes: Floats, urgency: Ints) -> Moments:
    """Fill each zone's running wave with later work, the most urgent first, within the docks."""
    workday, day, sets, now = plan.workday, plan.workday.day, plan.workday.sets, ahead.now
    running, is_out = int(day.last_ending_by(np.array(now))) + 1, plan.released <= now
    rest = [now, day.edges[running + 1]]
    spare = np.array([np.ptp(ahead.floor.minutes_by(z, rest)) for z in range(len(workday.zones))])
    spare -= np.bincount(sets.zone, minutes * is_out, len(spare))

    in_hand = workday.strategy.picks_ahead | ~(workday.trucks.release.to_numpy()[sets.truck] > now)
    will_grow = sets.groupby([*CELL, plan.wave]).expected.transform("any").to_numpy()
    pressing = urgency <= running + PRESSING_MINUTES // day.wave_minutes
    pressing |= _is_tight(plan, ahead, running)
    may = ~is_out & (minutes > 0) & ~sets.by_hand.to_numpy() & in_hand & (pressing | ~will_grow)
    crew = plan.pay.pickers_by_minute.reshape(len(spare), day.waves, -1)[:, running].max(axis=1)
    needs = np.select([urgency <= running, pressing], [-np.inf, -RESERVE * crew[sets.zone]], MUST_FIT * minutes)

    given, use, docked = sets.given.to_numpy().copy(), plan.dock_use, plan.docked_from
    order = np.lexsort((-minutes, plan.wave, urgency))
    for each in order[may[order]].tolist():
        zone, truck = sets.zone[each], sets.truck[each]
        if spare[zone] > needs[each] and (use[running : docked[truck]] < plan.problem.docks).all():
            use[running : docked[truck]] += 1
            docked[truck] = min(docked[truck], running)
            spare[zone] -= minutes[each]
            given[each] = now
    return given


def _queued(plan: Plan, now: float, minutes: Floats, urgency: Ints) -> Moments:
    """Released work takes the earliest list time of any less urgent work that is open in its zone.

    Pickers work through the list by time, and a backlog must not hold up the next truck.
    """
    workday, due = plan.workday, plan.workday.due[plan.problem.truck]
    running = workday.day.last_ending_by(np.array(now)) + 1
    rank = np.maximum(urgency, running) * workday.day.waves + due
    sets = workday.sets.assign(time=plan.list_times, urgency=rank)
    queue = sets[(minutes > 0) & (plan.released <= now)].sort_values("urgency", ascending=False)
    first = queue.groupby(["zone", "urgency"], sort=False).time.min()
    behind = first.groupby("zone").cummin().groupby("zone").shift().rename("front")
    front = queue.join(behind, on=["zone", "urgency"]).front
    return front.where(front < queue.time).reindex(sets.index).fillna(sets.queued).to_numpy()
