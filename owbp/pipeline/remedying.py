"""Remedies: changes of the settings that save pickers, each with the plan that it gives."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from owbp.advice import THOROUGH, fair_trial, mildest
from owbp.clock import HOUR
from owbp.day import Workday
from owbp.errors import InputError
from owbp.pipeline.prospecting import SLACK, Changes, Prospect, Prospects, can_save
from owbp.planning import Plan, least_pay, trucks_in_doubt
from owbp.runner import Runner

FEWEST_PICKERS: Changes = {"goal": "crew"}
NO_TARGET: Changes = {"on_time": None}
COMBINATIONS_TRIED = 2
SHORT_DAY, LONG_DAY = 6 * HOUR, 12 * HOUR


@dataclass(frozen=True, eq=False)
class Remedy:
    changes: Changes  # for `Settings.changed`
    plan: Plan


def remedies(
    plan: Plan,
    plan_with: Callable[[Changes], Plan],
    cancelled: Callable[[], bool] = lambda: False,
) -> Iterator[Remedy]:
    """The changes that save a picker, or paid hours, and make no truck later.

    The most promising comes first, and each is searched for only when it is asked for.
    `plan_with` plans the same request with some settings changed, and may raise `InputError`.
    Once `cancelled`, nothing more is planned or given.
    """
    trials = _Trials(plan, plan_with, cancelled)
    found = trials.for_the_target() if plan.workday.strategy.target else trials.remedies()
    return itertools.takewhile(lambda _: not cancelled(), found)


@dataclass(frozen=True, eq=False)
class _Trials:
    plan: Plan
    plan_with: Callable[[Changes], Plan]
    cancelled: Callable[[], bool]
    _made: dict[frozenset, Plan | None] = field(default_factory=dict)

    def remedies(self) -> Iterator[Remedy]:
        if self.cancelled() or not can_save(self.plan):
            return
        prospects, any_found = Prospects(self._best, self._best.pay.value), False
        for remedy in filter(None, map(self._mildest, prospects.single())):
            any_found = True
            if "pick_ahead" in remedy.changes:
                yield from self._starting_earlier(remedy)
            yield remedy
        if not (any_found or self.cancelled()):
            plans = filter(None, [self.plan, *self._made.values()])
            docks_fill = any(each.figures.docks >= self.plan.problem.docks for each in plans)
            tried = itertools.islice(prospects.combined(docks_fill=docks_fill), COMBINATIONS_TRIED)
            yield from itertools.islice(filter(None, map(self._mildest, tried)), 1)
        if _saves(self._best, self.plan):
            yield Remedy(FEWEST_PICKERS, self._best)

    def for_the_target(self) -> Iterator[Remedy]:
        """Those of the plan without a target, which the bounds are about, if they save with it."""
        if can_save(self.plan) and (plain := self._planned(NO_TARGET)):
            trials = _Trials(
                plain, lambda more: self.plan_with({**more, **NO_TARGET}), self.cancelled
            )
            for changes in (remedy.changes for remedy in trials.remedies()):
                if (plan := self._planned(changes)) and _saves(plan, self.plan):
                    yield Remedy(changes, plan)

    def _starting_earlier(self, remedy: Remedy) -> Iterator[Remedy]:
        """The remedy with a longer day, if that takes fewer pickers still."""
        if hours := _earlier_hours(remedy.plan.workday):
            plan = self._planned(changes := {**remedy.changes, **hours})
            # Other hours can make other rows the day's.
            is_whole = plan and plan.workday.rows_used == self.plan.workday.rows_used
            if plan and is_whole and plan.crew < remedy.plan.crew and _saves(plan, self.plan):
                yield Remedy(changes, plan)

    def _planned(self, changes: Changes) -> Plan | None:
        if (key := frozenset(changes.items())) not in self._made:
            try:
                self._made[key] = None if self.cancelled() else self.plan_with(changes)
            except InputError:
                self._made[key] = None
        return self._made[key]

    @cached_property
    def _quick_bound(self) -> float:
        return least_pay(self.plan.workday, moving_breaks=True)

    @cached_property
    def _fewest(self) -> Plan:
        """The plan for the fewest pickers, unless the plan itself is known to have those."""
        if self.plan.goal == "crew" or self.plan.pay.value <= self._quick_bound + SLACK:
            return self.plan
        return self._planned(FEWEST_PICKERS) or self.plan

    @cached_property
    def _best(self) -> Plan:
        """The cheapest plan that takes no change but the goal. A remedy has to beat this one."""
        return min(self.plan, self._fewest, key=lambda each: round(each.pay.value, 6))

    def _mildest(self, prospect: Prospect) -> Remedy | None:
        """The first step that saves. If neither the first nor the last does, none is taken to.

        Steps are tried for the fewest pickers. The plan keeps its own goal if that saves too.
        """
        steps, goal = prospect.steps, {} if self.plan.goal == "crew" else FEWEST_PICKERS

        @cache
        def tried(step: int) -> Remedy | None:
            return self._remedy({**steps[step], **goal})

        if not (tried(0) or tried(len(steps) - 1)):
            return None
        step = 0 if tried(0) else mildest(range(len(steps)), lambda step: bool(tried(step)))
        may_keep_goal = goal and self._best is self.plan
        return (self._remedy(steps[step]) if may_keep_goal else None) or tried(step)

    def _remedy(self, changes: Changes) -> Remedy | None:
        plan = self._planned(changes)
        if plan and _saves(plan, self.plan) and self._is_no_luck(plan):
            return Remedy(changes, plan)
        return None

    def _is_no_luck(self, plan: Plan) -> bool:
        """Whether the present settings cannot do as well: by a bound, or else from that plan."""
        fewest, runner = self._fewest, Runner(cancelled=self.cancelled)
        bound = max(self._quick_bound, fewest.lower_bound if fewest.goal == "crew" else 0)
        if plan.pay.value < bound - SLACK:
            return True
        return fair_trial(_by_pay(self._best, bound), _by_pay(plan), THOROUGH, runner).gain > 0


def _by_pay(plan: Plan, bound: float = 0.0) -> Plan:
    """The same waves, valued by their pay."""
    workday = plan.workday.with_settings(plan.workday.settings.changed(FEWEST_PICKERS))
    return replace(plan, workday=workday, lower_bound=bound)


def _earlier_hours(workday: Workday) -> Changes:
    """From when the first tenth of the lines is in, for a short day that opens on most of them.

    Hours that are proposed from the departures can be so, and leave little room to pick ahead.
    """
    rows, day, settings = workday.origin.rows, workday.day, workday.settings
    opens, closes = day.edges[[0, -1]]
    waiting = rows.lines[rows.entered < opens].sum() > rows.lines.sum() / 2
    if workday.timing or settings.shifts or not waiting or closes - opens >= SHORT_DAY:
        return {}
    in_order = rows.sort_values("entered")
    first = in_order.entered[in_order.lines.cumsum() >= rows.lines.sum() / 10].iloc[0]
    wave = 60 * settings.wave_minutes
    start = opens - (opens - max(first, closes - LONG_DAY)) // wave * wave
    return {"day_start": day.clock(start), "day_end": day.clock(closes)} if start < opens else {}


def _saves(new: Plan, old: Plan) -> bool:
    """Less pay, for fewer pickers or on shifts for no more, and nothing worse for the floor."""
    fewer = old.figures.pickers - new.figures.pickers
    before, after = _late(old), _late(new)
    return (
        new.pay.value < old.pay.value - SLACK
        and fewer >= (0 if old.workday.settings.shifts else 1)
        and all(minutes <= before.get(truck, 0) for truck, minutes in after.items())
        and len(trucks_in_doubt(new.workday)) <= len(trucks_in_doubt(old.workday))
        and new.pay.outside_hours <= old.pay.outside_hours
        and _in_breaks(new) <= _in_breaks(old) + SLACK
    )


def _late(plan: Plan) -> dict[tuple[str, float], float]:
    names, departures = plan.workday.trucks.name, plan.workday.trucks.departure
    return {(names[truck], departures[truck]): by for truck, _, by in plan.figures.late}


def _in_breaks(plan: Plan) -> float:
    """The minutes of work in waves that are all break."""
    return float(plan.work[:, plan.workday.day.working_minutes <= 0].sum())
