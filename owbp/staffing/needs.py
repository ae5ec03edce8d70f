"""From a plan's work to pickers, hours and cost."""

from dataclasses import dataclass

import numpy as np

from owbp.planning import Plan, roster, shifts_of
from owbp.settings import Shift
from owbp.solver import Floats, Ints


@dataclass(frozen=True, eq=False)
class Staffing:
    plan: Plan
    shifts: tuple[Shift, ...]
    available: Floats  # wave by shift, minutes per picker
    paid_hours: Floats  # per shift, per picker
    needed: Ints  # zone by shift: the whole pickers who cover every wave in the fewest hours
    rostered: Floats  # zone by shift

    @classmethod
    def of(cls, plan: Plan) -> "Staffing":
        workday, numbers = plan.workday, plan.workday.shifts
        shifts = shifts_of(workday.day, workday.settings)
        rostered = roster(shifts, workday.zones)
        return cls(plan, shifts, numbers.available, numbers.price, plan.staff, rostered)

    @property
    def hours(self) -> float:
        return float((self.needed @ self.paid_hours).sum())

    @property
    def cost(self) -> float | None:
        rate = self.plan.workday.settings.hourly_cost
        return None if rate is None else rate * self.hours

    @property
    def unmanned(self) -> Ints:
        """Waves that have work but no shift, so that the pickers needed leave them out."""
        return np.flatnonzero(self.plan.work.any(axis=0) & ~self.available.any(axis=1))

    @property
    def busy(self) -> Floats:
        """Zone by shift: minutes picked. Shifts that overlap share a wave's work evenly."""
        capacity = self.needed @ self.available.T
        share = np.divide(self.plan.work, capacity, out=np.zeros_like(capacity), where=capacity > 0)
        return self.needed * (share @ self.available)

    @property
    def offered(self) -> Floats:
        """Zone by shift: minutes that the pickers needed could pick."""
        return self.needed * self.available.sum(axis=0)

    @property
    def utilisation(self) -> float:
        return float(self.busy.sum() / max(self.offered.sum(), 1e-9))

    @property
    def crews(self) -> Floats:
        """Zone by shift: the roster, and in zones that have none the pickers needed."""
        return np.where(self.rostered.any(axis=1, keepdims=True), self.rostered, self.needed)

    @property
    def shortfall(self) -> Floats:
        """Zone by wave: minutes of work that the roster cannot do, in the zones that have one."""
        short = self.plan.work - self.rostered @ self.available.T
        return np.where((short > 1e-6) & self.rostered.any(axis=1, keepdims=True), short, 0)
