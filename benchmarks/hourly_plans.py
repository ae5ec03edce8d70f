"""A past day planned for the fewest pickers at the start of every wave, with no crew given."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day import WORK, Day, Timing, Workday
from owbp.forecast import History, PastDay
from owbp.orders import name_key
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.planning import CrewRange, Plan, TooFewDocks, problem_of, with_docks_needed
from owbp.settings import Settings
from owbp.solver import Floats, Ints, Problem


@dataclass(frozen=True, eq=False)
class PlannedDay:
    """A lot is a row of the history: what was entered at one moment for one truck and zone.

    Where the plan has split such a row over waves, each piece is a lot.
    """

    workday: Workday  # as it ended
    rows: pd.DataFrame  # per lot, oldest first: `truck`, `zone`, `entered`, `lines` and `wave`
    foreseen: CrewRange  # by the day's first plan
    announced: int  # order sets that a plan had for the next wave
    put_off: int  # those of them that were not picked in it

    @property
    def wave(self) -> Ints:
        """Per lot. It is past the last wave if no plan saw the lot."""
        return self.rows.wave.to_numpy(np.int64)

    @cached_property
    def entered(self) -> Moments:
        """Per lot. One without an entry time is in hand at the opening."""
        return np.fmax(self.rows.entered.to_numpy(), self.workday.day.edges[0])

    @cached_property
    def lots(self) -> Problem:
        """A lot that came in too late has its first wave after its last."""
        workday, rows = self.workday, self.rows
        truck, zone = rows.truck.to_numpy(), rows.zone.to_numpy()
        return replace(
            problem_of(with_docks_needed(workday)),
            zone=zone,
            truck=truck,
            work=workday.minutes_of(rows),
            earliest=workday.day.first_starting_from(self.entered),
            latest=workday.latest[truck],
        )

    @property
    def order_sets(self) -> int:
        return len(self.workday.sets.drop_duplicates(["truck", "zone"]))


def planned_day(past: PastDay, history: History) -> PlannedDay:
    """Live through the day, and keep what its plans gave the floor."""
    picks, settings = [], history.settings
    for wave, plan in enumerate(_hourly_plans(past, history, settings)):
        picks.append((_picks(plan, wave), _picks(plan, wave + 1)))
        if wave == 0:
            first = plan
    workday = past.workday(plan.workday.settings.changed({"docks": settings.docks}))
    done = set().union(*(now for now, _ in picks))
    announced = set().union(*(soon for _, soon in picks))
    return PlannedDay(
        workday=workday,
        rows=_rows(plan, workday),
        foreseen=CrewRange(*(_by_zone(first.workday, each, workday) for each in first.crew_range)),
        announced=len(announced),
        put_off=len(announced - done),
    )


def _hourly_plans(past: PastDay, history: History, settings: Settings) -> Iterator[Plan]:
    """A plan per wave. Each knows the days before, and this day's orders up to its own wave."""
    earlier, previous = history.under(settings).before(past.date), None

    def planned(now: float, rules: Settings) -> Plan:
        known, timing = past.workday(rules, until=now), Timing(now, now)
        request = PlanRequest(known, timing, previous, StartedWaves.ALL_DONE, history=earlier)
        return propose(request).plan

    for now in Day.of(past.date, settings).edges[:-1]:
        try:
            plan = planned(now, settings)
        except TooFewDocks:  # a surprise has overbooked them, and the figures will show it
            plan = planned(now, settings.changed({"docks": None}))
        yield plan
        settings = plan.workday.settings.changed({"docks": settings.docks})
        earlier, previous = earlier.under(settings), PreviousPlan.of(plan)


def _picks(plan: Plan, wave: int) -> set[tuple[str, str, str, int]]:
    sets = plan.order_sets[plan.wave[plan.order_sets.index] == wave]
    return {(each.truck, each.departure, each.zone, wave) for each in sets.itertuples()}


def _rows(last: Plan, workday: Workday) -> pd.DataFrame:
    """The day's rows with their waves. Its last plan holds all that was picked."""
    how = dict.fromkeys(["truck", "zone", "entered", "not_before", *WORK], "first") | {
        "lines": "sum"
    }
    rows, planned = (
        workday.origin.rows.groupby("row", sort=False).agg(how),
        last.workday.origin.rows,
    )
    pieces = planned.assign(wave=last.wave[planned.order_set]).groupby(["row", "wave"]).lines.sum()
    shares = (pieces / pieces.groupby("row").transform("sum")).rename("share").reset_index()
    rows = rows.reset_index().merge(shares, how="left", on="row")
    rows = rows.fillna({"share": 1.0, "wave": workday.day.waves})
    rows["lines"] *= rows.pop("share")
    return rows.sort_values("entered", kind="stable", na_position="first", ignore_index=True)


def _by_zone(source: Workday, values: Floats, target: Workday) -> Floats:
    known = dict(zip(map(name_key, source.zones), values, strict=True))
    return np.array([known.get(name_key(zone), 0.0) for zone in target.zones])
