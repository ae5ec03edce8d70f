"""Past days under our plan, under "next truck first", and at the limit."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from owbp.forecast import History, PastDay
from owbp.orders import name_key
from owbp.planning import (
    CrewRange,
    Floor,
    OpenWork,
    Plan,
    Workday,
    deadlines,
    docks_needed,
    problem_of,
    varying_pace,
    whole,
)
from owbp.replay.next_truck import NextTruckFirst
from owbp.replay.our_plan import hourly_plans
from owbp.runner import Cancelled, Runner
from owbp.settings import Settings
from owbp.solver import Floats, Ints, Problem, fractional_limit

PACES = 20  # drawn for each day
FEWEST_EARLIER = 3  # days that a replayed day needs before it
Way = Literal["plan", "rule with hindsight", "rule with our crew"]


class Outcome(NamedTuple):
    pickers: Floats  # zone by wave
    docks: int  # the most in use
    visits: int  # pickings of one truck in one zone
    late: int  # trucks, by the model of the floor
    late_if_pace_varies: float  # on average

    @property
    def crew(self) -> float:
        return float(self.pickers.max(axis=1).sum())


class Replayed(NamedTuple):
    date: dt.date
    workday: Workday  # as it ended
    outcomes: dict[Way, Outcome]
    limit: Floats  # per zone
    foreseen: CrewRange  # by the day's first plan
    announced: int  # order sets that a plan had for the next wave
    put_off: int  # those of them that were not picked in it

    @property
    def order_sets(self) -> int:
        return len(self.workday.sets.drop_duplicates(["truck", "zone"]))


def replayable(history: History) -> tuple[PastDay, ...]:
    return history.timed[FEWEST_EARLIER:]


def replay_days(history: History, days: Sequence[PastDay], runner: Runner) -> list[Replayed]:
    """Each day is planned for the fewest pickers, under the history's settings."""
    settings, shares = history.settings.changed({"goal": "crew"}), dict.fromkeys(days, 0.0)

    def one(day: PastDay) -> Replayed:
        def report(share: float, _: str) -> None:
            shares[day] = share
            runner.report(sum(shares.values()) / len(days), f"Replaying {day.date:%A}…")

        return _replayed(day, history, settings, replace(runner, report=report))

    return replace(runner, report=lambda *_: None).map(one, days, "")


def _replayed(past: PastDay, history: History, settings: Settings, runner: Runner) -> Replayed:
    picks = []
    for wave, plan in enumerate(hourly_plans(past, history, settings, runner.cancelled)):
        if runner.cancelled():
            raise Cancelled
        runner.report((wave + 1) / (plan.workday.day.waves + 1), "")
        picks.append((_picks(plan, wave), _picks(plan, wave + 1)))
        if wave == 0:
            first = plan
    workday = past.workday(plan.workday.settings.changed({"docks": settings.docks}))
    done = set().union(*(now for now, _ in picks))
    announced = set().union(*(soon for _, soon in picks))

    lots, minutes = _lots(workday), workday.day.working_minutes
    in_time = replace(lots, earliest=np.minimum(lots.earliest, lots.latest))
    limit = fractional_limit(in_time, np.where(minutes > 0, minutes, 1e-3), runner.cancelled)
    rules = [NextTruckFirst(lots, minutes, in_turn) for in_turn in (True, False)]
    tried = [
        (_outcome(workday, lots, rule.waves(rule.smallest_crew(limit))), rule) for rule in rules
    ]
    hindsight, rule = min(
        tried, key=lambda each: (each[0].late, each[0].crew)
    )  # the rule at its best
    foreseen = first.crew_range
    named = whole(_by_zone(first.workday, foreseen.likely, workday)).astype(float)
    outcomes: dict[Way, Outcome] = {
        "plan": _outcome(workday, lots, _waves_of_rows(plan, workday)),
        "rule with hindsight": hindsight,
        "rule with our crew": _outcome(workday, lots, rule.waves(named)),
    }
    return Replayed(
        past.date, workday, outcomes, limit, foreseen, len(announced), len(announced - done)
    )


def _picks(plan: Plan, wave: int) -> set[tuple[str, str, str, int]]:
    sets = plan.order_sets[plan.wave[plan.order_sets.index] == wave]
    return {(each.truck, each.departure, each.zone, wave) for each in sets.itertuples()}


def _rows(workday: Workday) -> pd.DataFrame:
    return workday.origin.rows.sort_values("entered", kind="stable", na_position="first")


def _lots(workday: Workday) -> Problem:
    """A lot per row. One that came in too late has its first wave after its last."""
    rows = _rows(workday)
    truck, zone = rows.truck.to_numpy(), rows.zone.to_numpy()
    return replace(
        problem_of(workday),
        zone=zone,
        truck=truck,
        work=rows.lines.to_numpy() * workday.minutes_per_line[zone],
        earliest=workday.day.first_starting_from(rows.entered.fillna(-np.inf).to_numpy()),
        latest=workday.latest[truck],
        docks=max(problem_of(workday).docks, docks_needed(workday)),
    )


def _waves_of_rows(last: Plan, workday: Workday) -> Ints:
    """The day's last plan holds all that was picked."""
    rows = last.workday.origin.rows
    wave = pd.Series(last.wave[rows.order_set]).groupby(rows.row.to_numpy()).max()
    return wave.reindex(_rows(workday).row, fill_value=workday.day.waves).to_numpy()


def _by_zone(source: Workday, values: Floats, target: Workday) -> Floats:
    known = dict(zip(map(name_key, source.zones), values, strict=True))
    return np.array([known.get(name_key(zone), 0.0) for zone in target.zones])


def _outcome(workday: Workday, lots: Problem, wave: Ints) -> Outcome:
    """Score a way of working by the wave of each lot. A late truck keeps its dock until picked."""
    day, picked = workday.day, wave < lots.slots
    leaves = lots.deadline.copy()
    np.maximum.at(leaves, lots.truck[picked], wave[picked])
    done = replace(lots.only(picked), deadline=leaves)
    pickers = done.work_loads(wave[picked]) / day.picking_minutes

    # Each zone has the whole pickers of its busiest wave, and a lot can be begun with its wave.
    floor = Floor(day.edges[0], whole(pickers.max(axis=1))[:, None] * (1 - day.paused))
    work = OpenWork(lots.zone, lots.work, day.edges[wave], deadlines(workday)[lots.truck])
    random = np.random.default_rng(0)

    def late(pace: Floats | float) -> int:
        return len(np.unique(lots.truck[floor.finishing_times(work, pace) > work.due + 1]))

    return Outcome(
        pickers=pickers,
        docks=int(done.dock_use(wave[picked]).max()),
        visits=len(set(zip(done.truck, done.zone, wave[picked], strict=True))),
        late=late(1.0),
        late_if_pace_varies=mean(late(varying_pace(work, random)) for _ in range(PACES)),
    )
