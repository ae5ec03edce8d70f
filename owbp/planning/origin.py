"""Where a workday's lines come from."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Origin:
    """How the export's rows became order sets."""

    rows: pd.DataFrame  # of SourceRow
    left_out: pd.DataFrame
    rows_read: int
    notes: tuple[str, ...]
    days: Mapping[dt.date, float] = field(default_factory=dict)  # the export's lines per day
    cells: Callable[[ArrayLike], pd.DataFrame] | None = field(default=None, repr=False)
    imagined: bool = False  # a what-if has changed the number of lines
    headers: Mapping[str, str] = field(default_factory=dict)  # each role's column
