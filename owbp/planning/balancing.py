"""Solving a workday: the one search behind a first plan, a replan and a what-if."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Unpack

import numpy as np

from owbp.day import Workday, regrouped
from owbp.planning.docks import check_docks, docked_trucks, within_docks
from owbp.planning.lots import Lots
from owbp.planning.moving_breaks import placements
from owbp.planning.numbers import problem_of, roster_minutes
from owbp.planning.picking_ahead import plan_visits, visits_in_order
from owbp.planning.plan import Plan
from owbp.planning.pulling_forward import for_its_crew, with_long_orders_sooner
from owbp.solver import (
    Floats,
    Ints,
    Method,
    Options,
    Problem,
    StaffedPart,
    bounds_of,
    fewest_hours,
    least_cost,
    rebalance,
    refit,
    restaff,
    solve,
    with_fewer_pickers,
    with_past,
)

FULL_EFFORT_UP_TO = 2.5  # order sets per zone and wave
LEAST_EFFORT = 0.25


def balance(
    workday: Workday,
    *,
    method: Method | None = None,
    start: Ints | None = None,
    home: Ints | None = None,
    place_breaks: bool = True,
    overbook: bool = False,
    **options: Unpack[Options],
) -> Plan:
    """Plan the waves that have not started, with the goal, method and seed of the settings.

    `home` has the wave that the floor was told for each order set, or -1: moving one has a price.
    `start` is only where the search begins, and is not used where the plan cuts visits. It is for
    comparing searches, so with one the work is not pulled forward for a crew.

    The plan's workday has the visits as its order sets, and the breaks where they were placed.
    Raises `TooFewDocks`, unless it may `overbook` the waves in which too many are started or due.
    """
    if workday.strategy.cuts_visits and home is None:
        workday = within_docks(regrouped(workday))
    if not overbook:
        check_docks(workday)
    options.setdefault("seed", workday.settings.seed)
    search = _Search(method or workday.settings.method, options, docked_trucks(workday))
    days, bound = placements(workday, quick_bound) if place_breaks else ([workday], None)
    plans = (search.plan(day, start, home) for day in days)
    best = min(plans, key=lambda plan: plan.rank)
    if start is None:
        cancelled = options.get("cancelled", bool)
        best = for_its_crew(best, is_replan=home is not None, cancelled=cancelled)
    return with_bound(best, best.lower_bound if bound is None else bound)


def with_bound(plan: Plan, bound: float | None = None) -> Plan:
    """With this lower bound, or else with the quick one.

    It is 0 under a forecast, which proves nothing, and for a plan that follows the roster or has a
    target, whose search also looks at who picks.
    """
    strategy = plan.workday.strategy
    if plan.workday.outlook or strategy.follows_roster or strategy.target:
        return replace(plan, lower_bound=0.0)
    bound = quick_bound(plan.workday) if bound is None else bound
    return replace(plan, lower_bound=min(bound, plan.value))


def quick_bound(workday: Workday) -> float:
    """A lower bound that holds however the order sets are cut, and whatever the docks have held."""
    problem = Lots(workday).problem if workday.strategy.cuts_visits else problem_of(workday)
    if not problem.work.any():
        return 0.0
    if workday.first_open:
        problem = replace(problem, docks=len(workday.trucks))
    if workday.strategy.goal == "crew":
        return least_cost(problem, workday.crews.numbers)
    if not workday.crews.attended.all():
        part = StaffedPart(problem.overbooked(), workday.crews.attended)
        problem = problem if part.stranded.any() else part.with_every_slot
    return bounds_of(problem).total


def enough_effort(problem: Problem) -> float:
    """Many order sets to a wave are level after a short search, and a supervisor is waiting."""
    per_wave = len(problem.work) / (problem.zones * problem.slots)
    return float(np.clip(FULL_EFFORT_UP_TO / per_wave, LEAST_EFFORT, 1))


def _unattended(plan: Plan) -> float:
    """The minutes of work for which nobody is on shift."""
    return round(plan.workday.minutes[plan.unattended].sum(), 6)


class _Found(NamedTuple):
    slot: Ints
    bound: float | None = None  # if one was proved
    seconds: float = 0.0


@dataclass(frozen=True, eq=False)
class _Search:
    method: Method
    options: Options
    docked: Ints  # the trucks that hold a dock already

    def plan(self, workday: Workday, start: Ints | None, home: Ints | None) -> Plan:
        if workday.strategy.cuts_visits:
            return with_bound(self._in_visits(workday, home))
        problem = problem_of(workday)
        if workday.strategy.has_a_settled_crew and start is None:
            problem = with_long_orders_sooner(Plan(workday, problem.latest))
        wave, bound, seconds = self._waves(workday, problem, start, home)
        return with_bound(Plan(workday, wave, seconds=seconds, method=self.method), bound)

    def _in_visits(self, workday: Workday, home: Ints | None) -> Plan:
        """Visits are cut by a search of their own, which knows little of shifts and floaters.

        So the usual search goes over them afterwards, unless a forecast makes that pointless.
        """
        plan, strategy = plan_visits(workday, home, self.docked, **self.options), workday.strategy
        staffed = bool(workday.settings.shifts or workday.crews.numbers.floating)
        if workday.outlook and not (strategy.fits_roster or (strategy.goal == "crew" and staffed)):
            return replace(plan, notes=self._unused_options())

        visits, wave, visit_of = visits_in_order(plan)
        wave, _, seconds = self._waves(plan.workday, visits, wave, None if home is None else wave)
        polished = Plan(plan.workday, wave[visit_of], seconds=seconds, method=self.method)
        if workday.outlook or home is not None:
            best = min(plan, polished, key=lambda each: (_unattended(each), round(each.value, 6)))
            return replace(best, method=self.method)
        # The best plan that waits for each cut-off is the fallback if picking ahead gains nothing.
        wave, _, _ = replace(self, method="ils")._waves(workday, problem_of(workday), None, None)
        waiting = Plan(workday, wave, method=self.method)
        return min(waiting, polished, key=lambda each: (_unattended(each), each.rank))

    def _unused_options(self) -> tuple[str, ...]:
        given = {
            f"The search method {self.method}": self.method != "ils",
            "The time limit": self.options.get("time_limit") is not None,
        }
        why = "under a forecast, visits are cut by a search of their own, with a fixed effort"
        return tuple(f"{what} is not used: {why}." for what, is_given in given.items() if is_given)

    def _waves(
        self, workday: Workday, whole: Problem, start: Ints | None, home: Ints | None
    ) -> tuple[Ints, float | None, float]:
        """A wave per order set of `whole`, a lower bound if one was proved, and the seconds."""
        first, wave = workday.first_open, whole.latest.copy()
        # What is done early only holds a dock, and `docked` says that.
        ahead = (whole.latest >= first) & ((whole.work > 0) | ~np.isin(whole.truck, self.docked))
        if not whole.work[ahead].any():
            return wave, None, 0.0
        rest = whole.only(ahead).from_slot(first, self.docked).overbooked()
        past = whole.only(~ahead).work_loads(wave[~ahead])[:, :first]

        def in_rest(waves: Ints | None) -> Ints | None:
            if waves is None:
                return None
            return np.append(np.maximum(waves[ahead] - first, -1), rest.latest[ahead.sum() :])

        if workday.strategy.goal == "crew":
            found = self._cheapest(workday, rest, past, in_rest(start), in_rest(home))
        else:
            found = self._within_shifts(workday, rest, in_rest(start), in_rest(home))
        wave[ahead] = found.slot[: ahead.sum()] + first
        return wave, found.bound, found.seconds

    def _cheapest(
        self, workday: Workday, rest: Problem, past: Floats, start: Ints | None, home: Ints | None
    ) -> _Found:
        """This search keeps to the shifts by itself."""
        shifts = workday.crews.numbers
        if home is not None:
            return _Found(restaff(rest, shifts, past, home, self.method, **self.options))
        day, begin = with_past(rest, past, start)
        found = fewest_hours(day, shifts, method=self.method, start=begin, **self.options)
        slot = found.slot[: len(rest.work)] - workday.first_open
        return _Found(slot, found.lower_bound, found.seconds)

    def _within_shifts(
        self, workday: Workday, rest: Problem, start: Ints | None, home: Ints | None
    ) -> _Found:
        """Level the waves in which some shift is there, and then the work that fits in none."""
        waves = np.arange(workday.first_open, workday.day.waves)
        part = StaffedPart(rest, workday.crews.attended[waves])
        found, stranded = _Found(part.fallback), part.stranded
        if not stranded.all():
            begin = start if start is None else part.plan_from(start.clip(0))
            told = home if home is None else part.homes_from(home)
            found = self._levelled(workday, part.with_every_slot, waves[part.order], begin, told)
            found = found._replace(slot=part.whole_plan(found.slot))
        if (rest.earliest < rest.latest)[stranded].any():
            others = rest.pin({i: found.slot[i] for i in np.flatnonzero(~stranded).tolist()})
            last = self._levelled(workday, others, waves, found.slot, home)
            found = last._replace(seconds=found.seconds + last.seconds)
        # A bound for one choice of stranded work need not hold for another.
        return found._replace(bound=None) if workday.first_open or stranded.any() else found

    def _levelled(
        self, workday: Workday, problem: Problem, waves: Ints, start: Ints | None, home: Ints | None
    ) -> _Found:
        """`waves` are those that the problem's slots stand for."""
        options = self.options
        if home is not None and workday.strategy.fits_roster:
            whole = problem_of(workday)
            level = whole.loads(whole.latest).mean(axis=1, keepdims=True) - whole.fixed_load
            capacity = np.where(workday.crews.has_roster[:, None], roster_minutes(workday), level)
            return _Found(refit(problem, capacity[:, waves], home, self.method, **options))
        if home is not None:
            return _Found(rebalance(problem, home, self.method, **options))
        if self.method == "ils" and options.get("time_limit") is None:
            options = {"effort": enough_effort(problem), **options}
        found = solve(problem, method=self.method, start=start, **options)
        slot = found.slot
        if not workday.strategy.follows_roster:
            shifts = workday.crews.numbers.during(waves)
            slot = with_fewer_pickers(problem, shifts, slot, options.get("cancelled", bool))
        return _Found(slot, found.lower_bound, found.seconds)
