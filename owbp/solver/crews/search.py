"""The fewest paid hours: propose pickers, and let the usual search fit the work to them.

Of plans that cost the same, the one with the fewest fractional pickers at the peak wins.
"""

import itertools
import math
import time
from typing import NamedTuple, Unpack

import numpy as np

from owbp.solver.bounds import interval_sums, unit_of
from owbp.solver.crews.fitting import StaffedPart, against
from owbp.solver.crews.floaters import capacity_of, cheapest_staff
from owbp.solver.crews.neighbours import small_changes
from owbp.solver.crews.recrewing import cheaper_with_floaters
from owbp.solver.crews.relaxation import (
    CrewModel,
    Intervals,
    least_cost,
    relaxed_crews,
    relaxed_floaters,
)
from owbp.solver.crews.shifts import Shifts
from owbp.solver.methods import EXACT_SECONDS, Method, Options, Solution, solve
from owbp.solver.problem import Floats, Ints, Problem
from owbp.solver.stop import SearchProgress
from owbp.solver.verify import broken_rules
from owbp.solver.warming_up import warm_up

FITTING = 0.12  # of the default effort, for one try at fitting a crew
LEVELLING = 0.25  # likewise for one round of lowering the fractional peak
TRIES = 14  # that may fail, at the default effort
MARGINS = (0.0, 0.03, 0.08)
THOROUGH = 0.3  # from this effort on, HiGHS is asked too
SMALL = 300  # choices of a slot: up to here HiGHS has a go too, since such days are lumpy
SMALL_NODES = 300


class Staffed(NamedTuple):
    """A plan, with its cheapest pickers by zone and shift and its fractional pickers by zone."""

    slot: Ints
    pickers: Ints
    peaks: Floats


def fewest_hours(
    problem: Problem,
    shifts: Shifts,
    *,
    method: Method = "ils",
    start: Ints | None = None,
    cost_only: bool = False,
    **options: Unpack[Options],
) -> Solution:
    """`value` and `lower_bound` are in the unit of the shifts' prices.

    Work goes into a slot without pickers only where its window or the docks leave no other.
    With `cost_only`, ties are not broken, which is quicker.
    """
    warm_up(method)
    began, part = time.perf_counter(), StaffedPart(problem, shifts.staffed)
    slot, bound = part.fallback, 0.0
    if not part.stranded.all():
        search = HoursSearch(part.problem, shifts.during(shifts.staffed), method, options)
        search.run(part.plan_from(problem.latest if start is None else start))
        if shifts.floating:
            search.add_floaters()
        elif not cost_only:
            search.break_ties()
        slot, bound = part.whole_plan(search.best.slot), search.bound
    if broken := broken_rules(problem, slot):
        raise AssertionError(f"the search returned an invalid plan: {broken}")
    value = shifts.cost(cheapest_staff(shifts, problem.work_loads(slot)).heads)
    bound = value if bound > value - 1e-4 else bound
    return Solution(slot, value, bound, time.perf_counter() - began)


class HoursSearch:
    """Every slot of its problem is staffed."""

    def __init__(self, problem: Problem, shifts: Shifts, method: Method, options: Options) -> None:
        self.problem, self.shifts, self.method, self.options = problem, shifts, method, options
        self.intervals = Intervals(problem, shifts)
        self.began, self.solves = time.perf_counter(), 0
        self.effort, self.limit = options.get("effort", 1.0), options.get("time_limit")
        self.failed: list[tuple[int, Ints]] = []  # zones and the pickers they did not fit
        self.best = self._scored(problem.latest)
        self.bound = 0.0

    def run(self, start: Ints) -> None:
        self._offer(start)
        cheapest = self.intervals.cheapest()
        self.bound = self.shifts.cost(cheapest)
        if not self._done():
            self._lower_peaks()
        if not self._done():
            self._fit(cheapest)
        coupled = self.problem.docks_can_bind() or len(self.shifts.price) > 1
        if coupled and self.effort >= THOROUGH and not self._done():
            least = cheapest @ self.shifts.price
            pickers, bound = relaxed_crews(self.problem, self.shifts, least, self._interrupted)
            self.bound = max(self.bound, bound)
            if pickers is not None and not self._done():
                self._fit(pickers, 2 * FITTING)
        self._send_pickers_home()
        choices = (self.problem.latest - self.problem.earliest + 1).sum()
        if self.method == "exact" and not self._done():
            seconds = (self.limit or EXACT_SECONDS) - (time.perf_counter() - self.began)
            self._prove(time_limit=max(seconds, 0.0))
        elif choices <= SMALL and self.effort >= THOROUGH and not self._done():
            self._prove(mip_max_nodes=SMALL_NODES)

    def break_ties(self) -> None:
        for _ in range(2):
            self._lower_peaks(within=self.shifts.capacity(self.best.pickers))

    def add_floaters(self) -> None:
        """Staff the cut-up day with floaters and fit the work to them, with ever more to spare.

        A short search makes only one rough try.
        """
        problem, shifts = self.problem, self.shifts

        def cost_of(slot: Ints) -> float:
            return shifts.cost(cheapest_staff(shifts, problem.work_loads(slot)).heads)

        if self.effort < THOROUGH:
            found = cheaper_with_floaters(problem, shifts, self.best.slot, cost_of(self.best.slot))
            self.best = self.best if found is None else self._scored(found)
            self.bound = least_cost(problem, shifts)
            return
        self.break_ties()
        best, cost = self.best.slot, cost_of(self.best.slot)
        for margin in MARGINS:
            staff, bound = relaxed_floaters(problem, shifts, margin, self._interrupted)
            if not margin:
                unit = unit_of(shifts.price) or 1e-6
                self.bound = unit * math.ceil(max(bound, 0) / unit - 1e-6)
            if staff is None or shifts.cost(staff.heads) >= cost - 1e-6:
                break
            slot = self._solved(against(problem, capacity_of(shifts, staff)), 2 * FITTING, best)
            if (its_cost := cost_of(slot)) < cost:
                best, cost = slot, its_cost
            if cost <= shifts.cost(staff.heads) + 1e-6:
                break
        self.best = self._scored(best)

    def _scored(self, slot: Ints) -> Staffed:
        work = self.problem.work_loads(slot)
        return Staffed(slot, self.shifts.cover(work), (work / self.shifts.minutes).max(axis=1))

    def _rank(self, plan: Staffed) -> tuple[float, float]:
        return round(self.shifts.cost(plan.pickers), 6), round(plan.peaks.sum(), 9)

    def _offer(self, slot: Ints) -> None:
        """Keep the plan if it is no worse, or else its better zones, as the docks allow."""
        new = self._scored(slot)
        self.best, other = sorted([new, self.best], key=self._rank)
        for zone in range(self.problem.zones):
            taken = np.arange(self.problem.zones) == zone
            mixed = Staffed(
                np.where(self.problem.zone == zone, other.slot, self.best.slot),
                np.where(taken[:, None], other.pickers, self.best.pickers),
                np.where(taken, other.peaks, self.best.peaks),
            )
            if self._rank(mixed) < self._rank(self.best) and self.problem.fits_docks(mixed.slot):
                self.best = mixed

    def _interrupted(self) -> bool:
        out_of_time = self.limit is not None and time.perf_counter() - self.began >= self.limit
        return out_of_time or self.options.get("cancelled", bool)()

    def _done(self) -> bool:
        return self.shifts.cost(self.best.pickers) <= self.bound + 1e-4 or self._interrupted()

    def _solve(self, problem: Problem, effort: float) -> None:
        self._offer(self._solved(problem, effort, self.best.slot))

    def _solved(self, problem: Problem, effort: float, start: Ints) -> Ints:
        self.solves += 1
        if report := self.options.get("on_progress"):
            cost, done = self.shifts.cost(self.best.pickers), self.solves / (self.solves + 6)
            report(SearchProgress(cost, 0 if self.shifts.floating else self.bound, done=done))
        solution = solve(
            problem,
            method="paper" if self.method == "paper" else "ils",
            start=start,
            seed=self.options.get("seed", 0) + 1000 * self.solves,
            effort=effort * self.effort,
            threads=self.options.get("threads", 1),
            cancelled=self._interrupted,
        )
        return solution.slot

    def _lower_peaks(self, within: Floats | None = None) -> None:
        """A step of Dinkelbach's method: room to spare under the peak is a lower peak."""
        if within is None:
            capacity = self._least_peaks()[:, None] * self.shifts.minutes
        else:
            capacity = np.minimum(self.best.peaks[:, None] * self.shifts.minutes, within)
        self._solve(against(self.problem, capacity, enough=False), LEVELLING)

    def _least_peaks(self) -> Floats:
        return (self.intervals.demand / interval_sums(self.shifts.minutes)).max(axis=1)

    def _fit(self, pickers: Ints, effort: float = FITTING) -> None:
        self._solve(against(self.problem, self.shifts.capacity(pickers)), effort)

    def _send_pickers_home(self) -> None:
        """Try slightly cheaper crews, one zone at a time, until too many have not fitted."""
        while not self._done() and len(self.failed) < max(TRIES * min(self.effort, 1), 2):
            if not (
                proposals := [*itertools.chain(*map(self._cheaper, range(self.problem.zones)))]
            ):
                return
            _, zone, crew = max(proposals, key=lambda proposal: proposal[0])
            pickers, before = self.best.pickers.copy(), self.shifts.cost(self.best.pickers)
            pickers[zone] = crew
            if not self.intervals.cannot_pack(pickers)[zone]:
                self._fit(pickers)
            if self.shifts.cost(self.best.pickers) >= before - 1e-6:
                self.failed.append((zone, crew))

    def _cheaper(self, zone: int) -> list[tuple[float, int, Ints]]:
        """A zone's cheaper crews near its present one, each with the share it has to spare."""
        failed = [crew for failed_zone, crew in self.failed if failed_zone == zone]
        now = self.best.pickers[zone]
        crews, spare = self.intervals.cheaper(zone, now, small_changes(len(now)), failed)
        return [(share, zone, crew) for share, crew in zip(spare.tolist(), crews, strict=True)]

    def _prove(self, **limits: float) -> None:
        """The whole model in HiGHS, which looks only for plans that cost less."""
        model, cost = CrewModel(self.problem, self.shifts, exact=True), self._rank(self.best)[0]
        prices = {int(column): model.cost[column] for column in model.pickers.flat}
        model.rows.append((self.bound - 1e-4, cost - 1e-3, prices))
        values, bound = model.minimise(self._interrupted, **limits)
        if values is not None and not broken_rules(self.problem, model.plan_of(values)):
            self._offer(model.plan_of(values))
        self.bound = max(self.bound, min(bound, cost))
