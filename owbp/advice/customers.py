"""The customer's side of an earlier cut-off: the lines that would miss it."""

from typing import NamedTuple

import numpy as np

from owbp.advice.days import JudgedDays
from owbp.advice.what_if import WhatIf


class Missed(NamedTuple):
    """Over the days that tell when the truck's lines came in."""

    truck: str
    late: float  # lines that were in time, and would come after the new cut-off
    lines: float

    @property
    def share(self) -> float:
        return self.late / self.lines


def missed_lines(days: JudgedDays, what_if: WhatIf) -> list[Missed]:
    """Per truck with an earlier cut-off and with entry times. The worst hit comes first."""
    sums: dict[str, np.ndarray] = {}
    for day in days.known:
        rows, trucks = day.workday.origin.rows, day.workday.trucks
        truck, entered, lines = (rows[name].to_numpy() for name in ("truck", "entered", "lines"))
        old = trucks.release.to_numpy()
        new = old + day.seconds_moved(what_if)[0]
        is_late = (new[truck] < entered) & ~(entered > trucks.cutoff.to_numpy()[truck])
        timed, late, total = (
            np.bincount(truck, lines * counts, len(old))
            for counts in (entered > -np.inf, is_late, 1)
        )
        for label, each in day.position.items():
            if new[each] < old[each] and timed[each]:
                sums[label] = sums.get(label, 0) + np.array([late[each], total[each]])
    missed = (Missed(label, *both.tolist()) for label, both in sums.items())
    return sorted(missed, key=lambda each: -each.share)
