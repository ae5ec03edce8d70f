"""How a day goes for one crew."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from owbp.service.crew_search import CrewSearch, CrewStep
from owbp.service.possible_days import PossibleDays
from owbp.solver import Floats


@dataclass(frozen=True, eq=False)
class Service:
    """Figures are means over the drawn days. Counters are no trucks."""

    days: PossibleDays
    pickers: Floats  # zone by minute of the day: those who are counted on and not on a break

    @cached_property
    def _finish(self) -> Floats:
        """Day by truck."""
        finish = np.zeros(self.days.counted.shape)
        for zone, pickers in enumerate(self.pickers):
            np.maximum(finish, self.days.finish(zone, pickers), out=finish)
        return finish

    @cached_property
    def late(self) -> Floats:
        """Day by truck: the minutes, or 0. It is infinite if nobody picks it."""
        return self.days.minutes_late(self._finish)

    @property
    def trucks(self) -> float:
        return float(self.days.counted.sum(axis=1).mean())

    @property
    def late_trucks(self) -> float:
        return float((self.late > 0).sum(axis=1).mean())

    @property
    def on_time(self) -> float:
        """The share of the trucks. It is 1 if there are none."""
        return 1 - self.late_trucks / self.trucks if self.trucks else 1.0

    @property
    def chances(self) -> Floats:
        """Per truck, of being late."""
        return (self.late > 0).mean(axis=0)

    @property
    def usual_delay(self) -> float:
        """The minutes of the median late truck, or 0."""
        late = self.late[self.late > 0]
        return float(np.quantile(late, 0.5, method="lower")) if late.size else 0.0

    @property
    def done_by(self) -> float | None:
        """The moment of the last pick on a median day. It is infinite if never, or None if past."""
        last = np.quantile(self._finish.max(axis=1, initial=0), 0.5, method="lower")
        return float(self.days.workday.day.edges[0] + 60 * np.ceil(last - 0.01)) if last else None

    @cached_property
    def one_more(self) -> CrewStep | None:
        """The further picker who saves most trucks for the pay, if any saves some."""
        if not self.late_trucks:
            return None
        search = CrewSearch((self.days,), self.days.workday.crews, self.pickers)
        step = search.one_more(search.nobody)
        return step if step and step.on_time > self.on_time + 1e-9 else None
