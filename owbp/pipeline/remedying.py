"""Remedies: changes of the settings that save pickers, each with the plan that it gives."""

import bisect
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property

from owbp.errors import InputError
from owbp.pipeline.prospecting import SLACK, Changes, Prospect, Prospects, can_save
from owbp.planning import Plan, least_pay, pay_in_reach, trucks_in_doubt

FEWEST_PICKERS: Changes = {"goal": "crew"}
COMBINATIONS_TRIED = 2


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
    found = _Trials(plan, plan_with, cancelled).remedies()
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
            yield remedy
        if not (any_found or self.cancelled()):
            plans = filter(None, [self.plan, *self._made.values()])
            docks_fill = any(each.figures.docks >= self.plan.problem.docks for each in plans)
            tried = itertools.islice(prospects.combined(docks_fill=docks_fill), COMBINATIONS_TRIED)
            yield from itertools.islice(filter(None, map(self._mildest, tried)), 1)
        if _saves(self._best, self.plan):
            yield Remedy(FEWEST_PICKERS, self._best)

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

        last = len(steps) - 1
        if not (tried(0) or tried(last)):
            return None
        step = 0 if tried(0) else bisect.bisect(range(last), False, key=lambda n: bool(tried(n)))
        may_keep_goal = goal and self._best is self.plan
        return (self._remedy(steps[step]) if may_keep_goal else None) or tried(step)

    def _remedy(self, changes: Changes) -> Remedy | None:
        plan = self._planned(changes)
        if plan and _saves(plan, self.plan) and self._is_no_luck(plan):
            return Remedy(changes, plan)
        return None

    def _is_no_luck(self, plan: Plan) -> bool:
        """Whether the present settings cannot do as well: by a bound, or else from that plan."""
        best, fewest, pay = self._best, self._fewest, plan.pay.value + SLACK
        if pay >= best.pay.value:
            return False
        if pay < max(self._quick_bound, fewest.lower_bound if fewest.goal == "crew" else 0):
            return True
        return pay < pay_in_reach(best, plan, self.cancelled)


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
