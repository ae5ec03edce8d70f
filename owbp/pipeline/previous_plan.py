"""The previous plan for the same day, in terms that outlast a change of the orders."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from owbp.day import FirstCrew, Progress, Workday, elsewhere_table
from owbp.planning import Plan, rules_of
from owbp.solver import Mask

NEW = -1  # in place of a position in the previous plan
SAME_WAVES = "The start of the day and the wave length must stay as they were in the earlier plan."


@dataclass(frozen=True, eq=False)
class PreviousPlan:
    trucks: pd.DataFrame  # of Truck, with their `latest` wave
    sets: pd.DataFrame  # the ordered ones, with `minutes`, `earliest` and `wave`; `zone` is a name
    rows: pd.DataFrame  # of SourceRow
    rules: dict[str, Any]  # those of `rules_of` that are known
    expected_lines: float
    exported: float  # the moment of its orders
    elsewhere: pd.DataFrame = field(default_factory=elsewhere_table)  # as in its `Origin`
    first_crew: FirstCrew | None = None
    timings: pd.DataFrame | None = None  # as in its `Origin`

    @classmethod
    def of(cls, plan: Plan) -> "PreviousPlan":
        workday = plan.workday
        sets = workday.sets.assign(
            zone=np.array(workday.zones, object)[workday.sets.zone],
            minutes=workday.minutes,
            earliest=workday.set_earliest,
            wave=plan.wave,
        )
        return cls(
            workday.trucks.assign(latest=workday.latest),
            sets[workday.ordered],
            workday.origin.rows.reset_index(drop=True),
            rules_of(workday),
            workday.expected_lines,
            workday.timing.exported if workday.timing else workday.day.edges[0],
            workday.origin.elsewhere,
            workday.first_crew,
            workday.origin.timings,
        )

    @classmethod
    def nothing(cls, workday: Workday) -> "PreviousPlan":
        """What a day's first plan follows."""
        return cls(
            workday.trucks[:0].assign(latest=0),
            workday.sets[:0].assign(minutes=0.0, earliest=0, wave=0),
            workday.origin.rows[:0],
            {},
            0.0,
            workday.day.edges[0],
        )

    @property
    def progress(self) -> Progress:
        return Progress(self.rows, self.sets.lines.to_numpy())

    @property
    def listed(self) -> Mask:
        """Per order set: it was on a checklist."""
        return ~self.sets.off_list.to_numpy()
