"""What a change does to the pay of the ideal crew, day by day."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from owbp.advice.luck import TriedChange
from owbp.planning import Plan
from owbp.solver import Floats


class Effect(NamedTuple):
    """Each has an entry per day: what the change adds. Savings are negative."""

    hours: Floats
    money: Floats  # 0 where no hourly cost is set
    outside_hours: Floats  # those of the hours that are outside every shift

    @classmethod
    def of(cls, trials: Iterable[TriedChange]) -> "Effect":
        def pay(plan: Plan) -> Floats:
            return np.array([plan.pay.hours, plan.pay.cost or 0.0, plan.pay.outside_hours])

        rows = [pay(t.after) - pay(t.before) if t.matters else np.zeros(3) for t in trials]
        return cls(*np.array(rows).round(6).T)

    @property
    def days(self) -> int:
        """On how many it matters."""
        return int(np.any(self, axis=0).sum())

    @property
    def leaves_the_shifts(self) -> bool:
        return bool((self.outside_hours > 0).any())

    @property
    def value(self) -> float:
        """Over all days: in money if there is an hourly cost, or else in hours."""
        return float((self.money if self.money.any() else self.hours).sum().round(6))

    @property
    def saves(self) -> bool:
        """On balance, and without work at hours when nobody is on shift."""
        return self.value < 0 and self.hours.sum() < -1e-6 and not self.leaves_the_shifts
