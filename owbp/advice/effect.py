"""What a change does to the pay, day by day."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from owbp.advice.trial import Trial
from owbp.solver import Floats


class Effect(NamedTuple):
    """Each has an entry per day: what the change adds. Savings are negative."""

    hours: Floats
    money: Floats  # 0 where no hourly cost is set
    outside_hours: Floats  # those of the hours that are outside every shift

    @classmethod
    def of(cls, trials: Iterable[Trial]) -> "Effect":
        rows = [(trial.hours, trial.money, trial.outside_hours) for trial in trials]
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
