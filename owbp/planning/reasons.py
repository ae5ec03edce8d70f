"""Why is this peak still here? Every sentence is computed from the plan and its rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from owbp.planning.plan import Plan
from owbp.solver import Floats, Ints, interval_work
from owbp.words import count, listing

LEVEL = 0.02  # a wave this close to the zone's mean needs no explaining


class Reason(NamedTuple):
    """`waves` (first and last), `sets` and `minutes` are the facts that `text` states."""

    kind: str
    text: str
    waves: tuple[int, int]
    sets: tuple[int, ...] = ()
    minutes: float = math.nan


class Extreme(NamedTuple):
    wave: int
    load: float
    reasons: list[Reason]


@dataclass(frozen=True, eq=False)
class ZoneReasons:
    plan: Plan
    zone: int

    @cached_property
    def loads(self) -> Floats:
        return self.plan.loads[self.zone]

    @property
    def mean(self) -> float:
        return float(self.loads.mean())

    @cached_property
    def sets(self) -> Ints:
        """The zone's order sets, largest first."""
        problem = self.plan.problem
        sets = np.flatnonzero((problem.zone == self.zone) & (problem.work > 0))
        return sets[np.argsort(-problem.work[sets], kind="stable")]

    def peak(self) -> Extreme:
        wave = int(np.where(self.plan.work[self.zone] > 0, self.loads, -1).argmax())
        return self._extreme(
            wave, self._too_large(wave), self._crowded(wave), self._no_dock_before(wave)
        )

    def trough(self) -> Extreme:
        wave = int(self.loads.argmin())
        return self._extreme(wave, self._starved(wave), self._no_dock_at(wave))

    def _extreme(self, wave: int, *reasons: Iterator[Reason]) -> Extreme:
        load = float(self.loads[wave])
        if abs(load - self.mean) <= LEVEL * self.mean:
            text = f"That is within {LEVEL:.0%} of the average wave."
            return Extreme(wave, load, [Reason("level", text, (wave, wave))])
        workday = self.plan.workday
        if workday.strategy.follows_roster and workday.crews.has_roster[self.zone]:
            text = "The work follows the roster: a wave gets more where more pickers are on shift."
            return Extreme(wave, load, [Reason("roster", text, (wave, wave))])
        found = [reason for kind in reasons for reason in kind]
        if any(abs(reason.minutes - load) <= LEVEL / 2 * self.mean for reason in found):
            found = [reason for reason in found if reason.kind != "docks"]  # more would not help
        return Extreme(wave, load, found or [self._whole_sets(wave)])

    def _names(self, sets: Ints) -> str:
        labels = self.plan.workday.shown_names
        return listing(dict.fromkeys(labels[truck] for truck in self.plan.problem.truck[sets]), 5)

    def _trucks(self, sets: Ints) -> str:
        trucks, names = np.unique(self.plan.problem.truck[sets]), self._names(sets)
        if len(trucks) == 1 or self.plan.workday.trucks.counter[trucks].any():
            return names
        return f"{len(trucks)} trucks ({names})"

    def _between(self, first: int, last: int) -> str:
        day = self.plan.workday.day
        return f"between {day.labels[first]} and {day.edge_clocks[last + 1]}"

    def _tightest(self, wave: int, sign: int) -> tuple[int, int, float] | None:
        """The interval around a wave whose unavoidable load best explains that wave."""
        problem = self.plan.problem
        work = interval_work(problem, problem.zone == self.zone)[sign < 0]
        first, last = np.meshgrid(
            np.arange(wave + 1), np.arange(wave, problem.slots), indexing="ij"
        )
        fixed = np.concatenate(([0], problem.fixed_load[self.zone].cumsum()))
        level = (work[first, last] + fixed[last + 1] - fixed[first]) / (last - first + 1)
        at = np.unravel_index((sign * level).argmax(), level.shape)
        explains = (level[at] - self.mean) / (self.loads[wave] - self.mean)
        return (int(first[at]), int(last[at]), float(level[at])) if explains >= 0.25 else None

    def _too_large(self, wave: int) -> Iterator[Reason]:
        work = self.plan.problem.work
        for i in self.sets[(self.plan.wave[self.sets] == wave) & (work[self.sets] > self.mean)][:1]:
            text = (
                f"{self._names(np.array([i]))} alone takes {count(work[i], 'minute')} here, and the"
                f" average wave has {self.mean:,.0f}. To spread that, split large order sets."
            )
            yield Reason("too large", text, (wave, wave), (i,), work[i])

    def _crowded(self, wave: int) -> Iterator[Reason]:
        problem = self.plan.problem
        if not (found := self._tightest(wave, 1)):
            return
        first, last, level = found
        sets = self.sets[
            (problem.earliest[self.sets] >= first) & (problem.latest[self.sets] <= last)
        ]
        if sets.size:
            text = (
                f"{self._trucks(sets)} can only be picked {self._between(first, last)}. That is"
                f" {count(problem.work[sets].sum(), 'minute')} of work, so some wave then has at"
                f" least {int(level):,}. The average wave has {self.mean:,.0f}."
            )
            yield Reason("window", text, (first, last), tuple(sets), level)
        else:
            text = (
                f"Breaks or missing pickers leave less time to pick {self._between(first, last)}."
            )
            yield Reason("break", text, (first, last), (), level)

    def _waiting(self, wave: int, sets: Ints) -> Ints:
        """Those of the order sets that are released by a wave, but have no dock free in it."""
        plan, problem = self.plan, self.plan.problem
        undocked = plan.docked_from[problem.truck[sets]] > wave
        full = plan.dock_use[wave] >= problem.docks
        return sets[(problem.earliest[sets] <= wave) & undocked & full]

    def _docks_full(self, wave: int, sets: Ints, ending: str) -> Reason:
        when, docks = self.plan.workday.day.labels[wave], self.plan.dock_use[wave]
        text = f"The docks are full at {when} ({docks} in use), so {self._trucks(sets)} {ending}."
        return Reason("docks", text, (wave, wave), tuple(sets))

    def _no_dock_before(self, wave: int) -> Iterator[Reason]:
        """The nearest earlier wave that is full and holds back work from a clearly quieter one."""
        problem, at = self.plan.problem, self.plan.wave[self.sets]
        for full in range(wave - 1, -1, -1):
            sets = self._waiting(full, self.sets[(full < at) & (at <= wave)])
            quietest = self.loads[problem.earliest[sets].min(initial=full) : full + 1].min()
            if sets.size and quietest < self.loads[wave] - LEVEL * self.mean:
                yield self._docks_full(full, sets, "cannot be started by then")
                return

    def _starved(self, wave: int) -> Iterator[Reason]:
        problem = self.plan.problem
        earliest, latest = problem.earliest[self.sets], problem.latest[self.sets]
        if not len(self.sets):
            return
        if wave < (first := self.plan.workday.first_open):
            text = "It had started when this plan was made, so it took no more work."
            yield Reason("started", text, (0, first - 1))
        elif not self.plan.workday.crews.attended[wave]:
            yield Reason("no shift", "Nobody is on shift then.", (wave, wave))
        elif earliest.min() > wave:
            when = self.plan.workday.day.labels[earliest.min()]
            text = f"No truck's orders are complete yet. Picking can start at {when}."
            yield Reason("not released", text, (0, int(earliest.min()) - 1))
        elif latest.max() < wave:
            when = self.plan.workday.day.edge_clocks[latest.max() + 1]
            text = f"Every truck must be picked by {when}, so nothing is left."
            yield Reason("all gone", text, (int(latest.max()) + 1, problem.slots - 1))
        elif found := self._tightest(wave, -1):
            first, last, level = found
            sets = self.sets[(earliest <= last) & (latest >= first)]
            some = (
                f"Only {count(problem.work[sets].sum(), 'minute')} of work, for"
                f" {self._trucks(sets)},"
            )
            text = (
                f"{some if sets.size else 'Nothing'} can be picked {self._between(first, last)}."
                " The other trucks must be picked sooner, or still wait for orders."
            )
            yield Reason("little released", text, (first, last), tuple(sets), level)

    def _no_dock_at(self, wave: int) -> Iterator[Reason]:
        sets = self._waiting(wave, self.sets[self.plan.wave[self.sets] > wave])
        if sets.size and self.plan.workday.crews.attended[wave]:
            yield self._docks_full(wave, sets, "must wait, though the orders are in")

    def _whole_sets(self, wave: int) -> Reason:
        """Say that no single move helps only after trying each one."""
        plan, problem = self.plan, self.plan.problem
        if plan.goal == "crew":
            text = "The plan aims for the fewest pickers, and not for even waves."
            return Reason("crew", text, (wave, wave))
        for i in self.sets:
            source = plan.wave[i]
            for target in range(problem.earliest[i], problem.latest[i] + 1):
                evens = problem.work[i] < self.loads[source] - self.loads[target] - 1e-6
                if wave in (source, target) and evens and plan.workday.crews.attended[target]:
                    moved = plan.wave.copy()
                    moved[i] = target
                    if problem.fits_docks(moved):
                        text = (
                            f"{self._names(np.array([i]))} could be picked at"
                            f" {plan.workday.day.labels[target]} instead. Plan again for that."
                        )
                        return Reason("movable", text, (source, target), (i,))
        text = (
            "Each order set is picked in one wave. Moving any one of them to or from this wave"
            " would not even things out, or its cut-off, its departure or the docks forbid it."
        )
        return Reason("whole sets", text, (wave, wave))
