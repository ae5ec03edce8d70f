"""A wave for every order set, and the figures that follow from that."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from owbp.planning.tables import TOP_UP, WHOLE
from owbp.planning.workday import Workday
from owbp.solver import Floats, Goal, Ints, Method, Options, Problem, solve
from owbp.words import listing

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

    @property
    def problem(self) -> Problem:
        return self.workday.problem

    @property
    def goal(self) -> Goal:
        """What `lower_bound` is a bound on."""
        return self.problem.goal

    @property
    def value(self) -> float:
        return self.problem.value(self.wave)

    @property
    def is_best_possible(self) -> bool:
        return self.value <= self.lower_bound + 1e-6

    def baseline(self, kind: Baseline = "deadline") -> "Plan":
        if kind == "deadline":
            return Plan(self.workday, self.workday.due[self.problem.truck])
        return Plan(self.workday, self.workday.set_earliest)

    @cached_property
    def work(self) -> Floats:
        return self.problem.work_loads(self.wave)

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
        """Work over the minutes available. Work in a wave that is all break takes the break."""
        day = self.workday.day
        return self.work / np.where(day.working_minutes > 0, day.working_minutes, day.wave_minutes)

    @property
    def zone_crews(self) -> Ints:
        """Per zone, the whole pickers that its busiest wave needs."""
        return whole(self.pickers.max(axis=1))

    @property
    def crew(self) -> int:
        return int(self.zone_crews.sum())

    @property
    def dock_use(self) -> Ints:
        return self.problem.dock_use(self.wave)

    @property
    def warnings(self) -> tuple[str, ...]:
        day = self.workday.day
        in_break = np.flatnonzero((day.working_minutes <= 0) & self.work.any(axis=0)).tolist()
        warnings = list(self.workday.warnings)
        if in_break:
            spans = listing(map(day.span, in_break))
            warnings.append(f"Work falls in a wave that is all break: {spans}.")
        return tuple(warnings)

    @cached_property
    def order_sets(self) -> pd.DataFrame:
        """A row per order set, by wave and zone and then most urgent first. Waves are clock times.

        The index is the order set's place in `wave`.
        """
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
        }


def set_name(truck: str, part: int) -> str:
    if part == WHOLE:
        return truck
    return f"{truck}, top-up" if part == TOP_UP else f"{truck}, part {part}"


def whole(pickers: Floats) -> Ints:
    return np.ceil(pickers - 1e-9).astype(np.int64)


def balance(
    workday: Workday,
    *,
    method: Method | None = None,
    start: Ints | None = None,
    **options: Unpack[Options],
) -> Plan:
    """Level a workday, with the goal, method and seed of its settings."""
    if error := workday.dock_error():
        raise error
    settings = workday.settings
    options.setdefault("seed", settings.seed)
    solution = solve(workday.problem, method=method or settings.method, start=start, **options)
    return Plan(workday, solution.slot, solution.lower_bound, solution.seconds)
