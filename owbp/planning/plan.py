"""A wave for every order set, and the figures that follow from that."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from owbp.planning.crew_range import CrewRange, crew_range
from owbp.planning.open_day import open_orders_warning
from owbp.planning.pay import Pay, whole
from owbp.planning.tables import TOP_UP, WHOLE
from owbp.planning.warnings import doubts_about_plan, unreal_work
from owbp.planning.workday import Workday
from owbp.settings import Aim
from owbp.solver import Floats, Ints, Mask, Method, Problem

JSON_VERSION = 1
Baseline = Literal["deadline", "release"]
BASELINES: dict[Baseline, str] = {
    "deadline": "everything at its deadline",
    "release": "everything as soon as released",
}


@dataclass(frozen=True, eq=False)
class Plan:
    """A solved plan, a baseline and a plan changed by hand are all scored by this one class.

    Tables are zone by wave. Work, range and peak are in minutes.
    """

    workday: Workday
    wave: Ints
    lower_bound: float = 0.0
    seconds: float = 0.0
    method: Method | None = None  # the one that found it; None if it was made in another way

    @property
    def problem(self) -> Problem:
        return self.workday.problem

    @property
    def goal(self) -> Aim:
        """What `lower_bound` is a bound on: minutes of range or peak, or the crew's paid hours."""
        return self.workday.goal

    @property
    def value(self) -> float:
        if self.goal == "crew":
            return self.pay.value
        return self.problem.value(self.wave)

    @property
    def rank(self) -> tuple[float, float]:
        """Of two plans for a day, the lower is the better."""
        ties = self.pickers.max(axis=1).sum() if self.goal == "crew" else 0
        return round(self.value, 6), round(ties, 6)

    @property
    def is_best_possible(self) -> bool:
        """Never said of a plan that rests on a forecast."""
        return self.workday.outlook is None and self.value <= self.lower_bound + 1e-6

    def baseline(self, kind: Baseline = "deadline") -> "Plan":
        if kind == "deadline":
            return Plan(self.workday, self.workday.due[self.problem.truck])
        return Plan(self.workday, np.maximum(self.workday.set_earliest, self._released))

    @property
    def _released(self) -> Ints:
        """Per order set, its first wave if nothing is picked ahead."""
        return self.workday.earliest[self.problem.truck]

    def without_expected(self) -> "Plan":
        ordered = self.workday.ordered
        if ordered.all():
            return self
        workday = replace(self.workday, sets=self.workday.sets[ordered])
        return Plan(workday, self.wave[ordered], method=self.method)

    @cached_property
    def work(self) -> Floats:
        """Ordered and expected."""
        return self.problem.work_loads(self.wave)

    @cached_property
    def ordered_work(self) -> Floats:
        ordered = self.workday.ordered
        return self.problem.only(ordered).work_loads(self.wave[ordered])

    @property
    def expected_work(self) -> Floats:
        return self.work - self.ordered_work

    @property
    def loads(self) -> Floats:
        """Work plus the load that stands for breaks and smaller crews."""
        return self.work + self.workday.fixed_load

    @property
    def zone_ranges(self) -> Floats:
        return np.ptp(self.loads, axis=1)

    @property
    def zone_peaks(self) -> Floats:
        return self.loads.max(axis=1)

    @property
    def range(self) -> float:
        """Over the zones, the sum of the highest minus the lowest wave load."""
        return float(self.zone_ranges.sum())

    @property
    def peak(self) -> float:
        """Over the zones, the sum of the highest wave load."""
        return float(self.zone_peaks.sum())

    @property
    def pickers(self) -> Floats:
        """Work over the minutes outside breaks."""
        return self.work / self.workday.day.picking_minutes

    @property
    def zone_crews(self) -> Ints:
        """Per zone, the whole pickers that its busiest wave needs."""
        crews = self.workday.crews
        if len(crews.shifts) == 1 and len(crews.teams) > 1:  # they stagger their breaks to suit
            return self.workday.shifts.cover(self.work).sum(axis=1)
        return whole(self.pickers.max(axis=1))

    @property
    def crew(self) -> int:
        return int(self.zone_crews.sum())

    @cached_property
    def pay(self) -> Pay:
        return Pay(self.workday.crews, self.work, self.workday.fits_roster)

    @property
    def paid_hours(self) -> float:
        return self.pay.hours

    @cached_property
    def crew_range(self) -> CrewRange:
        return crew_range(self.workday, self.wave, self.pickers)

    @property
    def extra_visits(self) -> int:
        """Pickings of ordered lines beyond one per truck and zone."""
        visits = self.workday.sets.assign(wave=self.wave)[self.workday.ordered]
        cells = len(visits.drop_duplicates(["truck", "zone"]))
        return len(visits.drop_duplicates(["truck", "zone", "wave"])) - cells

    @cached_property
    def late(self) -> Mask:
        """Per order set: it is picked after its truck's last wave."""
        return (self.wave > self.workday.due[self.problem.truck]) & (self.workday.progress.open > 0)

    @property
    def dock_use(self) -> Ints:
        return self.problem.dock_use(self.wave)

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = (*self.workday.warnings, *doubts_about_plan(self))
        still_open = open_orders_warning(self.workday)
        return (still_open, *warnings) if still_open else warnings

    @property
    def not_for_the_floor(self) -> list[str]:
        """Why a plan that includes a what-if cannot be picked today."""
        return unreal_work(self)

    @cached_property
    def order_sets(self) -> pd.DataFrame:
        """A row per ordered set, by wave and zone, most urgent first. Waves are clock times.

        The index is the order set's place in `wave`.
        """
        return self._all_sets[self.workday.ordered[self._all_sets.index]]

    @property
    def expected(self) -> pd.DataFrame:
        """Like `order_sets`, for the lines that are still to come."""
        return self._all_sets[~self.workday.ordered[self._all_sets.index]]

    @cached_property
    def _all_sets(self) -> pd.DataFrame:
        workday, problem = self.workday, self.problem
        starts = np.array(workday.day.edge_clocks)
        table = pd.DataFrame(
            {
                "truck": workday.trucks.name.to_numpy()[problem.truck],
                "zone": np.array(workday.zones, object)[problem.zone],
                "part": workday.sets.part.to_numpy(),
                "lines": workday.sets.lines.to_numpy(),
                "minutes": workday.minutes,
                "earliest": starts[np.minimum(workday.set_earliest, self.wave)],
                "latest": starts[workday.latest[problem.truck]],
                "wave": starts[self.wave],
                "departure": np.array(workday.day.clocks(workday.trucks.departure))[problem.truck],
            }
        )
        departure = workday.trucks.departure.to_numpy()[problem.truck]
        return table.iloc[np.lexsort((-workday.minutes, departure, problem.zone, self.wave))]

    @cached_property
    def rows(self) -> dict[int, Any]:
        """The rows of `order_sets` by their index, for quick looking up."""
        return {row.Index: row for row in self.order_sets.itertuples()}

    def to_dict(self) -> dict[str, Any]:
        """What `owbp plan --json` prints."""
        workday = self.workday
        sets = self.order_sets.assign(wave_number=self.wave[self.order_sets.index] + 1)
        if workday.picks_ahead and workday.order_numbers:
            sets["orders"] = [workday.order_numbers.get(index, {}) for index in sets.index]
        return {
            "version": JSON_VERSION,
            "date": workday.day.date and workday.day.date.isoformat(),
            "rows_read": workday.origin.rows_read,
            "rows_used": workday.origin.rows_used,
            "range_before": self.baseline().range,
            "range_after": self.range,
            "lower_bound": self.lower_bound,
            "goal": self.goal,
            "peak_before": self.baseline().peak,
            "peak_after": self.peak,
            "rules": workday.rules,
            "warnings": list(self.warnings),
            "order_sets": [
                {**row, "lines": int(row["lines"]) if row["lines"].is_integer() else row["lines"]}
                for row in sets.to_dict("records")
            ],
            "expected": self.expected[["truck", "zone", "lines", "wave"]].to_dict("records"),
            "crew": {
                "likely": float(self.crew_range.likely.sum()),
                "high": float(self.crew_range.high.sum()),
            },
            "paid_hours": self.paid_hours,
            "cost": self.pay.cost,
        }


def set_name(truck: str, part: int) -> str:
    if part == WHOLE:
        return truck
    return f"{truck}, top-up" if part == TOP_UP else f"{truck}, part {part}"
