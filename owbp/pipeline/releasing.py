"""What the floor is given beyond its running wave, and in which order it is to pick."""

import os
from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.planning import Lateness, Plan

X = lambda name, default: float(os.environ.get(name, default))


def released(plan: Plan) -> Plan:
    workday = plan.workday
    assert workday.timing
    if not workday.day.edges[0] < workday.timing.now < workday.day.edges[-1]:
        return plan
    plan = _with(plan, given=_given(plan))
    return _with(plan, queued=_queued(plan)) if X("Q", 1) else plan


def _with(plan: Plan, **columns: np.ndarray) -> Plan:
    return replace(plan, workday=replace(plan.workday, sets=plan.workday.sets.assign(**columns)))


def _given(plan: Plan) -> np.ndarray:
    workday, day, sets, ahead = plan.workday, plan.workday.day, plan.workday.sets, Lateness.when_planned(plan)
    now, given = ahead.now, sets.given.to_numpy().copy()
    left = ahead.lines_left * workday.minutes_per_line[sets.zone] * workday.ordered
    out = plan.released <= now
    until = day.edges[workday.first_open + int(X("FULL", 0) and now in day.edges)]
    if until == now: return given
    until += 60 * X("M", 15)
    lacks = np.array([np.ptp(ahead.floor.minutes_by(z, [now, until])) for z in range(len(workday.zones))])
    lacks -= np.bincount(sets.zone, left * out, len(lacks))
    complete = ~(workday.trucks.release.to_numpy()[sets.truck] > now)
    may = ~out & (left > 0) & ~sets.by_hand.to_numpy() & (complete | workday.strategy.picks_ahead)
    running, use, docked = int(day.last_ending_by(np.array(now))) + 1, plan.dock_use, plan.docked_from
    order = np.lexsort((-left, plan.wave, workday.due[sets.truck]) if X("EDF", 1) else (-left, workday.due[sets.truck], plan.wave))
    for each in order[may[order]].tolist():
        zone, truck = sets.zone[each], sets.truck[each]
        waves = slice(running, docked[truck])
        if lacks[zone] > 0 and (use[waves] < plan.problem.docks).all():
            use[waves] += 1
            docked[truck] = min(docked[truck], running)
            lacks[zone] -= left[each]
            given[each] = now
    return given


def _queued(plan: Plan) -> np.ndarray:
    workday, now = plan.workday, plan.workday.timing.now
    sets = workday.sets.assign(time=plan.list_times, due=workday.due[workday.sets.truck])
    left = Lateness.when_planned(plan).lines_left
    sets = sets[(left > 0) & workday.ordered & (plan.released <= now)].sort_values("due", ascending=False)
    front = sets.groupby(["zone", "due"], sort=False).time.min().groupby("zone", sort=False).cummin().groupby("zone").shift().rename("front")
    front = sets.join(front, on=["zone", "due"]).front
    return front.where(front < sets.time).reindex(workday.sets.index).fillna(workday.sets.queued).to_numpy()
