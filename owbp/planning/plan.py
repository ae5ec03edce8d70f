"""A schedule with what the search knows about it, and as people and programs read it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from owbp.notes import Rank, Topic, about
from owbp.planning.figures import Figures
from owbp.planning.rules import rules_of
from owbp.planning.schedule import Schedule
from owbp.planning.unheeded import unheeded_settings
from owbp.planning.warnings import doubts_about, unreal_work
from owbp.settings import Aim
from owbp.solver import Method

JSON_VERSION = 1
Baseline = Literal["deadline", "release"]
BASELINES: dict[Baseline, str] = {
    "deadline": "everything at its deadline",
    "release": "everything as soon as released",
}


@dataclass(frozen=True, eq=False)
class Plan(Schedule):
    """A solved plan, a baseline and a plan changed by hand are all scored by this one class."""

    lower_bound: float = 0.0
    seconds: float = 0.0
    method: Method | None = None  # the one that found it; None if it was made in another way
    notes: tuple[str, ...] = field(default=(), kw_only=True)  # on how this version was made

    @cached_property
    def figures(self) -> Figures:
        return Figures.of(self)

    @property
    def range(self) -> float:
        return self.figures.range

    @property
    def peak(self) -> float:
        return self.figures.peak

    @property
    def crew(self) -> int:
        return self.figures.pickers

    @property
    def paid_hours(self) -> float:
        return self.figures.paid_hours

    @property
    def extra_visits(self) -> int:
        return self.figures.extra_visits

    @property
    def goal(self) -> Aim:
        """What `lower_bound` is a bound on: minutes of range or peak, or the crew's paid hours."""
        return self.workday.strategy.goal

    @property
    def value(self) -> float:
        """What the search minimises."""
        return self.cover.value if self.goal == "crew" else self.problem.value(self.wave)

    @property
    def rank(self) -> tuple[float, float]:
        """Of two plans for a day, the lower is the better. Ties go to fewer pickers."""
        shifts = self.workday.crews.numbers
        by_hours = self.goal == "crew"
        ties = self.pickers.max(axis=1).sum() if by_hours else shifts.cost(shifts.cover(self.work))
        return round(self.value, 6), round(ties, 6)

    @property
    def is_best_possible(self) -> bool:
        """Never said of a plan that rests on a forecast."""
        return self.workday.outlook is None and self.value <= self.lower_bound + 1e-6

    def baseline(self, kind: Baseline = "deadline") -> "Plan":
        """The same work without levelling, and without regard to the roster or the target."""
        workday, truck = self.workday, self.workday.sets.truck.to_numpy()
        if workday.strategy.follows_roster or workday.strategy.target:
            free = {"fit_to_roster": False, "balance_to_roster": False, "on_time": None}
            workday = workday.with_settings(workday.settings.changed(free))
        if kind == "deadline":
            return Plan(workday, workday.due[truck])
        return Plan(workday, np.maximum(workday.set_earliest, workday.earliest[truck]))

    def without_expected(self) -> "Plan":
        return self if self.workday.ordered.all() else self._ordered_part

    @cached_property
    def _ordered_part(self) -> "Plan":
        ordered = self.workday.ordered
        workday = replace(self.workday, sets=self.workday.sets[ordered])
        return replace(self, workday=workday, wave=self.wave[ordered], lower_bound=0.0)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        unheeded = about(Topic.SETTINGS, unheeded_settings(self).values(), Rank.MINOR)
        return (*doubts_about(self), *self.notes, *unheeded)

    @property
    def not_for_the_floor(self) -> list[str]:
        """Why a plan that includes a what-if cannot be picked today."""
        return unreal_work(self)

    @cached_property
    def order_sets(self) -> pd.DataFrame:
        """The checklists: a row per order set, by wave and zone, most urgent first.

        Waves are clock times. The index is the order set's place in `wave`.
        """
        sets = self.workday.sets
        return self._all_sets[~(sets.expected | sets.off_list)[self._all_sets.index]]

    @property
    def expected(self) -> pd.DataFrame:
        """Like `order_sets`, for the lines that are still to come."""
        return self._all_sets[~self.workday.ordered[self._all_sets.index]]

    @cached_property
    def _all_sets(self) -> pd.DataFrame:
        workday, truck, zone = self.workday, self.problem.truck, self.problem.zone
        starts = np.array(workday.day.edge_clocks)
        table = pd.DataFrame(
            {
                "truck": workday.trucks.name.to_numpy()[truck],
                "zone": np.array(workday.zones, object)[zone],
                "part": workday.sets.part.to_numpy(),
                "lines": workday.sets.lines.to_numpy(),
                "minutes": workday.minutes,
                "earliest": starts[np.minimum(workday.set_earliest, self.wave)],
                "latest": starts[workday.latest[truck]],
                "wave": starts[self.wave],
                "departure": np.array(workday.day.clocks(workday.trucks.departure), object)[truck],
            }
        )
        departure = workday.trucks.departure.to_numpy()[truck]
        return table.iloc[np.lexsort((truck, -workday.minutes, departure, zone, self.wave))]

    @cached_property
    def rows(self) -> dict[int, Any]:
        """The rows of `order_sets` by their index, for quick looking up."""
        return {row.Index: row for row in self.order_sets.itertuples()}

    def to_dict(self) -> dict[str, Any]:
        """What `owbp plan --json` prints. It lacks order sets that are cancelled or done early."""
        workday, before, after = self.workday, self.baseline().figures, self.figures
        sets = self.order_sets.assign(wave_number=self.wave[self.order_sets.index] + 1)
        is_early = workday.progress.finished & (self.wave >= workday.first_open)
        sets = sets[~is_early[sets.index] & (sets.lines > 0)]
        if orders := workday.progress.orders:
            sets["orders"] = [orders.get(index, {}) for index in sets.index]
        if (units := workday.progress.units) is not None:
            sets["units"] = units[sets.index]
        if (done_early := workday.sets.done_early[sets.index]).any():
            sets["done_early"] = done_early
        return {
            "version": JSON_VERSION,
            "date": workday.day.date and workday.day.date.isoformat(),
            "rows_read": workday.origin.rows_read,
            "rows_used": workday.rows_used,
            "range_before": before.range,
            "range_after": after.range,
            "lower_bound": self.lower_bound,
            "goal": self.goal,
            "method": self.method,
            "peak_before": before.peak,
            "peak_after": after.peak,
            "rules": rules_of(workday),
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
            "paid_hours": after.paid_hours,
            "cost": after.cost,
            "figures": after.to_dict(),
            "service": {"on_time": round(self.service.on_time, 4), "pickers": self._crew_by_name()},
            "first_crew": (workday.first_crew or self.pay.as_first_crew())._asdict(),
        }

    def _crew_by_name(self) -> dict[str, dict[str, int]]:
        """By shift and zone: the pickers that `service` counts on, without floaters."""
        workday, crews = self.workday, self.workday.crews
        heads = crews.by_shift(self.pay.staff.pickers)
        if first := workday.first_crew:
            entered = workday.has_crew_entered[:, None]
            heads = np.where(entered, crews.roster.astype(np.int64), first.by_shift(crews))
        return {
            shift.name: dict(zip(workday.zones, pickers, strict=True))
            for shift, pickers in zip(crews.shifts, heads.T.tolist(), strict=True)
        }
