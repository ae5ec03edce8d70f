"""What is still to come today, as plain data. `owbp.forecast` makes it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from owbp.solver import Ints


class Hints(NamedTuple):
    """What the supervisor knows and the history does not."""

    busier: float = 0.0  # 0.2: a fifth more lines to come than forecast
    not_running: tuple[str, ...] = ()


NO_HINTS = Hints()


@dataclass(frozen=True, eq=False)
class Outlook:
    """`lines` has `truck`, `zone`, the first `wave` to pick them, `lines`, `orders` and `WORK`.

    `samples` are whole ways in which the rest of the day may go: `sample`, `zone`, `wave`, the
    truck's `latest` wave and `lines`. `doubt` is the share by which their sum is usually off.
    """

    lines: pd.DataFrame
    samples: pd.DataFrame
    doubt: float
    basis: str  # what the forecast rests on, as a sentence
    hints: Hints

    def times(self, factor: float) -> "Outlook":
        lines, samples = (t.assign(lines=t.lines * factor) for t in (self.lines, self.samples))
        return replace(self, lines=lines, samples=samples)

    def with_zones(self, position: Ints) -> "Outlook":
        """With each zone at its new position."""
        lines, samples = (t.assign(zone=position[t.zone]) for t in (self.lines, self.samples))
        return replace(self, lines=lines, samples=samples)
