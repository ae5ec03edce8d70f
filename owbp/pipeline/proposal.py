"""A plan beside the request that it answers, until it is published."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from owbp.day import LineState
from owbp.pipeline.overrides import Overrides
from owbp.pipeline.previous_plan import PreviousPlan
from owbp.pipeline.request import PlanRequest
from owbp.planning import Plan
from owbp.solver import Ints, Mask


@dataclass(frozen=True, eq=False)
class Proposal:
    request: PlanRequest
    plan: Plan
    was: Ints  # per order set: its position in the previous plan, or `NEW`
    same_list: Mask  # per order set: it is that one's checklist entry, whatever its lines
    truck_was: Ints  # per truck: its position in the previous plan, or `NEW`

    @property
    def previous(self) -> PreviousPlan:
        return self.request.before

    @property
    def first_open(self) -> int:
        return self.plan.workday.first_open

    @property
    def overrides(self) -> Overrides:
        """Today's, with the request's change."""
        request = self.request
        return request.overrides.after_moving(request.orders.trucks, request.changed.trucks)

    @property
    def home(self) -> Ints:
        """Each order set's wave in the previous plan, or -1 if it is new."""
        return np.append(self.previous.sets.wave, -1).astype(np.int64)[self.was]

    @cached_property
    def keeps_its_tick(self) -> Mask:
        """Per order set: a tick on the previous one counts, as it has no open line that is new."""
        workday = self.plan.workday
        rows, seen = (
            workday.progress.rows_in(LineState.OPEN),
            self.previous.progress.rows_in(LineState.OPEN),
        )
        rows = rows.assign(was=self.was[rows.order_set])
        now = rows.groupby(["order_set", "was", "order"]).lines.sum()
        before = seen.groupby(["order_set", "order"]).lines.sum().reindex(now.index.droplevel(0))
        grown = now.index.get_level_values(0)[now.to_numpy() > before.fillna(0).to_numpy() + 1e-4]
        return self.same_list & (workday.sets.ticked.to_numpy() | ~workday.sets.index.isin(grown))

    @property
    def was_given(self) -> Mask:
        """Per order set: an earlier version has released it ahead of its wave."""
        return np.append(self.previous.sets.given.notna(), False)[self.was]

    @property
    def is_done(self) -> Mask:
        """Per order set."""
        return self.plan.workday.sets.ticked.to_numpy() | self.plan.workday.progress.finished

    @property
    def started(self) -> Mask:
        """Per truck: it has lines on its dock, or they are being picked."""
        workday = self.plan.workday
        running = (self.home == self.plan.wave) & (self.plan.wave < self.first_open)
        sets = self.is_done | running | self.was_given | workday.progress.started
        return np.isin(np.arange(len(workday.trucks)), workday.sets.truck[sets])
