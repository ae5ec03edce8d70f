"""Is picking on schedule? A plan, its ticks and the time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.clock import Moments
from owbp.planning import Plan
from owbp.solver import Floats, Mask
from owbp.staffing import Staffing, late_trucks

UNDER_WAY = 0.25  # of an average wave: work that may be nearly done without being ticked


@dataclass(frozen=True, eq=False)
class Status:
    """`plan` has no expected lines. `done_at` is per order set: when it was ticked, or NaN."""

    plan: Plan
    done_at: Moments
    now: float
    awaited: tuple[int, ...] = ()  # the trucks for which more lines are expected

    @property
    def done(self) -> Mask:
        return ~np.isnan(self.done_at)

    @property
    def wave(self) -> int:
        """The wave that is running, or the first or last outside opening hours."""
        day = self.plan.workday.day
        return min(int(day.last_ending_by(np.array(self.now))) + 1, day.waves - 1)

    def planned_by(self, moments: ArrayLike) -> Floats:
        """Zone by moment: the minutes of work that should be done. Breaks add none."""
        day = self.plan.workday.day
        minutes = day.edges[0] + 60 * np.arange(len(day.paused) + 1)
        picking = (1 - day.paused).reshape(day.waves, -1) + 1e-9
        if (first := self.plan.workday.first_open) < day.waves:  # a plan may begin within its wave
            picking[first, minutes[1:].reshape(day.waves, -1)[first] <= self.plan.workday.as_of] = (
                1e-9
            )
        share = (picking / picking.sum(axis=1, keepdims=True)).ravel()
        running = np.cumsum(self.plan.work.repeat(picking.shape[1], axis=1) * share, axis=1)
        return np.array(
            [np.interp(np.asarray(moments, float), minutes, np.append(0, zone)) for zone in running]
        )

    @property
    def minutes_done(self) -> Floats:
        problem = self.plan.problem
        return np.bincount(problem.zone, problem.work * self.done, problem.zones).astype(float)

    @cached_property
    def ahead(self) -> Floats:
        """Per zone, in minutes of work; negative is behind."""
        return self.minutes_done - self.planned_by(self.now)

    @property
    def overdue(self) -> Mask:
        """Per order set: its wave has ended and it is not ticked."""
        return ~self.done & (self.plan.workday.day.edges[self.plan.wave + 1] <= self.now)

    def per_truck(self, values: ArrayLike) -> Floats:
        trucks = len(self.plan.workday.trucks)
        return np.bincount(self.plan.problem.truck, np.asarray(values, float), trucks).astype(float)

    @property
    def picked(self) -> Mask:
        """Per truck: all that it has ordered so far."""
        return self.per_truck(~self.done) == 0

    @property
    def complete(self) -> Mask:
        return self.picked & ~np.isin(np.arange(len(self.picked)), self.awaited)

    @cached_property
    def at_risk(self) -> Mask:
        """Per truck: it has overdue work, or a zone that goes on at its planned pace and in the
        planned order would not finish it before loading must start, or the pickers who are
        there cannot.
        """
        plan, problem, workday = self.plan, self.plan.problem, self.plan.workday
        order = plan.order_sets.index.to_numpy()
        queue = (
            pd.Series((problem.work * ~self.done)[order], order)
            .groupby(problem.zone[order])
            .cumsum()
        )
        loading = workday.trucks.departure.to_numpy() - 60 * workday.settings.loading_minutes
        ready = np.maximum(loading, workday.day.edges[workday.latest + 1])
        can_do = self.planned_by(ready) - self.planned_by([self.now])
        can_do += UNDER_WAY * plan.work.mean(axis=1, keepdims=True)
        short = ~self.done & (queue.sort_index().to_numpy() > can_do[problem.zone, problem.truck])
        at_risk = self.per_truck(short | self.overdue) > 0
        if workday.fits_roster:
            late = [each.truck for each in late_trucks(Staffing.of(plan))]
            at_risk[late] |= ~self.picked[late]
        return at_risk
