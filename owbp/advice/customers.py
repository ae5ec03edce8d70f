"""The customer's side of an earlier cut-off: the lines that would miss it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from owbp.advice.what_if import WhatIf
from owbp.day import Workday


class Missed(NamedTuple):
    """Over the days that tell when the truck's lines came in."""

    truck: str
    late: float  # lines that were in time, and would come after the new cut-off
    lines: float

    @property
    def share(self) -> float:
        return self.late / self.lines


def missed_lines(workdays: Sequence[Workday], what_if: WhatIf) -> list[Missed]:
    """Per truck with an earlier cut-off and with entry times. The worst hit comes first."""
    sums: dict[str, np.ndarray] = {}
    for workday in workdays:
        rows, old = workday.origin.rows, workday.trucks.release.to_numpy()
        truck, entered, lines = (rows[name].to_numpy() for name in ("truck", "entered", "lines"))
        new = old + what_if.seconds_moved(workday)[0]
        is_late = (new[truck] < entered) & ~(entered > workday.trucks.cutoff.to_numpy()[truck])
        timed, late, total = (
            np.bincount(truck, lines * counts, len(old))
            for counts in (entered > -np.inf, is_late, 1)
        )
        for each in np.flatnonzero((new < old) & (timed > 0)):
            label = workday.truck_labels[each]
            sums[label] = sums.get(label, 0) + np.array([late[each], total[each]])
    missed = (Missed(label, *both.tolist()) for label, both in sums.items())
    return sorted(missed, key=lambda each: -each.share)
