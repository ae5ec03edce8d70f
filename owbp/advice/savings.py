"""Advice in paid hours, over many days.

A bound ranks the requests, the most promising are planned on every day, and each winner is cut
back to the least that saves as much. Every plan that looks cheaper is handed back to the unchanged
day, so that the search's luck is never taken for a saving.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from owbp.advice.comparison import carried_over
from owbp.advice.ranking import MOST_MINUTES, NEARLY_AS_GOOD, SUGGESTIONS
from owbp.advice.requests import Request, site_requests, truck_requests
from owbp.advice.scenario import named
from owbp.errors import InputError
from owbp.forecast import History
from owbp.planning import (
    Plan,
    Workday,
    as_a_known_day,
    as_it_arrives,
    cheapest_plan,
    dock_error,
    docks_needed,
    quick_bound,
    regrouped,
)
from owbp.runner import Runner
from owbp.solver import interval_sums, interval_work

MOST_DAYS = 20
BASE_EFFORT, EFFORT = 0.5, 0.1
TRIALS = 200  # of a truck's request on a day
FEWEST_TRIED, MOST_TRIED = 8, 100  # trucks' requests


@dataclass(frozen=True, eq=False)
class Saving:
    request: Request
    plans: tuple[Plan, ...]  # per day


@dataclass(frozen=True, eq=False)
class Savings:
    """Best first. Each saves on balance, but not always on every day."""

    base: tuple[Plan, ...]
    found: tuple[Saving, ...]
    considered: int
    tried: int
    picks_ahead: bool

    def hours(self, saving: Saving) -> np.ndarray:
        """Saved per day."""
        return np.array(
            [a.paid_hours - b.paid_hours for a, b in zip(self.base, saving.plans, strict=True)]
        )

    def money(self, saving: Saving) -> np.ndarray | None:
        costs = [(a.pay.cost, b.pay.cost) for a, b in zip(self.base, saving.plans, strict=True)]
        saved = [a - b for a, b in costs if a is not None and b is not None]
        return np.array(saved) if len(saved) == len(costs) else None

    @cached_property
    def days_a_week(self) -> int:
        return len({plan.workday.day.date.weekday() for plan in self.base if plan.workday.day.date})

    def weeks(self, per_day: np.ndarray) -> list[float]:
        """What each run of a week's working days adds up to."""
        size = max(self.days_a_week, 1)
        return np.convolve(per_day, np.ones(size), "valid").tolist()


def days_to_try(today: Workday | None, history: History | None) -> list[Workday]:
    """The history's last days, and today unless its orders are still open.

    Where today is picked ahead, so are they.
    """
    days = []
    if today and not (today.outlook and history and history.counted):
        is_partial = today.outlook or today.first_open
        days = [as_a_known_day(today) if is_partial else regrouped(today)]
    if history:
        settings, own = (today or history).settings, {day.day.date for day in days}
        if today and today.strategy.picks_ahead:
            settings = settings.changed({"pick_ahead": True})
        past = [day for day in history.counted if day.date not in own][len(days) - MOST_DAYS :]
        days += [day.workday(settings) for day in past]
    days.sort(key=lambda day: str(day.day.date))
    return [_for_hours(day) for day in days]


def _for_hours(day: Workday) -> Workday:
    """A day that had more trucks due than docks keeps the docks that it had."""
    docks = day.settings.docks and max(day.settings.docks, docks_needed(day))
    changes = {"goal": "crew", "fit_to_roster": False, "docks": docks}
    return day.with_settings(day.settings.changed(changes))


def find_savings(
    days: Sequence[Workday], runner: Runner, most_minutes: int = MOST_MINUTES
) -> Savings:
    trial = _Trial(
        days,
        runner.part(0, 0.2).map(
            lambda day: _planned(as_it_arrives(day), None, BASE_EFFORT, runner),
            days,
            "Planning each day…",
        ),
    )
    trucks, site = truck_requests(days, most_minutes), site_requests(days)
    promise = [sum(_promise(plan, ladder[-1]) for plan in trial.base) for ladder in trucks]
    most = min(max(TRIALS // len(days), FEWEST_TRIED), MOST_TRIED)
    ladders = site + [trucks[at] for at in np.argsort(promise, kind="stable")[::-1][:most]]

    widest = trial.run([ladder[-1] for ladder in ladders], runner.part(0.2, 0.7))
    winners = sorted(zip(widest, ladders, strict=True), key=lambda pair: -trial.value(pair[0]))
    winners = [pair for pair in winners if trial.value(pair[0]) > 1e-6][:SUGGESTIONS]
    found = []
    for number, (saving, ladder) in enumerate(winners):
        part = runner.part(0.7, 1).part(number / len(winners), (number + 1) / len(winners))
        found.append(trial.least_of(saving, ladder, part))

    savings = Savings(
        tuple(trial.base),
        (),
        sum(map(len, trucks)) + len(site),
        len(ladders),
        days[0].strategy.picks_ahead,
    )
    found = [trial.no_worse(saving) for saving in found]
    real = [s for s in found if trial.value(s) > 1e-6 and savings.hours(s).sum() > 1e-6]
    return replace(
        savings,
        found=tuple(sorted(real, key=lambda s: (-round(trial.value(s), 6), abs(s.request.amount)))),
    )


def _planned(day: Workday, start: Plan | None, effort: float, runner: Runner) -> Plan:
    return cheapest_plan(
        day,
        carried_over(start, day) if start else None,
        effort=effort,
        seed=day.settings.seed,
        time_limit=runner.time_limit,
        cancelled=runner.cancelled,
    )


def _promise(plan: Plan, request: Request) -> float:
    """By how many pickers the request eases the tightest stretches of the day's zones."""
    workday, problem = plan.workday, plan.problem
    own = named(workday, [request.subject])[problem.truck]
    waves = round(request.amount / workday.day.wave_minutes)
    if request.kind == "cutoff":
        eased = replace(problem, earliest=np.maximum(problem.earliest + waves * own, 0))
    else:
        eased = replace(problem, latest=np.minimum(problem.latest + waves * own, problem.slots - 1))
    first, last = np.triu_indices(problem.slots)
    minutes, promise = interval_sums(workday.day.picking_minutes), 0.0
    for zone in np.unique(problem.zone[own]):
        before, after = (
            interval_work(p, p.zone == zone)[0][first, last] / minutes for p in (problem, eased)
        )
        promise += np.linalg.norm(before, 16) - np.linalg.norm(after, 16)
    return promise


class _Trial:
    """`base` has the best plan known for each unchanged day."""

    def __init__(self, days: Sequence[Workday], base: list[Plan]) -> None:
        self.days, self.base = days, base

    def value(self, saving: Saving) -> float:
        return sum(a.value - b.value for a, b in zip(self.base, saving.plans, strict=True))

    def run(self, requests: Sequence[Request], runner: Runner) -> list[Saving]:
        days = range(len(self.base))
        jobs = [(request, day) for request in requests for day in days]
        plans = runner.part(0, 0.85).map(
            lambda job: self._tried(*job, runner), jobs, "Trying each change on each day…"
        )

        def again(day: int) -> Plan:
            base = self.base[day]
            for plan in sorted(plans[day :: len(days)], key=lambda plan: plan.value)[:3]:
                if base.lower_bound < base.value and plan.value < base.value - 1e-6:
                    retry = _planned(base.workday, plan, 2 * EFFORT, runner)
                    base = retry if retry.value < base.value else base
            return base

        self.base = runner.part(0.85, 1).map(again, days, "Checking the unchanged days again…")
        return [
            self.no_worse(Saving(request, tuple(plans[at * len(days) :][: len(days)])))
            for at, request in enumerate(requests)
        ]

    def _tried(self, request: Request, day: int, runner: Runner) -> Plan:
        """The day's own plan, if the request cannot be met or cannot help."""
        base = self.base[day]
        if (
            request.kind in ("cutoff", "departure")
            and not named(base.workday, [request.subject]).any()
        ):
            return base
        try:
            changed = as_it_arrives(request.scenario(base.workday).apply(self.days[day]))
        except InputError:
            return base
        if dock_error(changed):
            return base
        if request.kind != "break":
            kept = Plan(changed, carried_over(base, changed))
            if kept.value <= base.value and quick_bound(changed) >= base.value - 1e-6:
                return base
        plan = _planned(changed, base, EFFORT, runner)
        return base if plan.pay.outside_hours > base.pay.outside_hours else plan

    def no_worse(self, saving: Saving) -> Saving:
        """What only relaxes the rules can always keep the day's own plan."""
        plans = (
            base if _only_relaxes(saving.request, base) and base.value <= plan.value else plan
            for base, plan in zip(self.base, saving.plans, strict=True)
        )
        return replace(saving, plans=tuple(plans))

    def least_of(self, saving: Saving, ladder: list[Request], runner: Runner) -> Saving:
        """Smaller steps are tried only on the days that the widest one changes."""
        days = [day for day, plan in enumerate(saving.plans) if plan.value != self.base[day].value]
        if saving.request.kind == "break":
            days = list(range(len(self.base)))
        enough = NEARLY_AS_GOOD * self.value(saving)
        for request in reversed(ladder[:-1]):
            tried = runner.map(
                partial(self._tried, request, runner=runner),
                days,
                "Asking for no more than is needed…",
            )
            plans = dict(enumerate(self.base)) | dict(zip(days, tried, strict=True))
            smaller = self.no_worse(Saving(request, tuple(plans.values())))
            if self.value(smaller) < enough:
                break
            saving = smaller
        return saving


def _only_relaxes(request: Request, base: Plan) -> bool:
    """A later departure also holds its dock for longer."""
    holds_a_dock = request.kind == "departure" and base.problem.docks_can_bind()
    return request.kind != "break" and not holds_a_dock
