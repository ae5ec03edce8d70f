"""Rows that do not fit their truck's cut-off, and what the site can set for them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from owbp.day.trucks import loading_starts
from owbp.day.workday import Workday
from owbp.words import count, listing


def late_rows(lines: pd.DataFrame) -> pd.DataFrame:
    """Those of a day's rows that came after the cut-off of the run that they were given."""
    return lines[lines.late].drop_duplicates("row")


def late_text(late: pd.DataFrame) -> str:
    if late.empty:
        return ""
    return (
        f"{count(len(late), 'row')} came after the cut-off, and will be picked for that truck all"
        f" the same: {listing(late.truck.unique())}. If such orders take the next truck, let late"
        " orders wait (late_orders_wait in the settings)."
    )


def uneven_cutoffs(workday: Workday, lines: pd.DataFrame) -> list[str]:
    """The trucks with rows that could be picked a wave sooner than their last cut-off allows."""
    lines = lines[lines.cutoff.notna() & lines.not_before.isna()]
    day = workday.day
    latest = day.last_ending_by(loading_starts(lines, workday.settings)).clip(0)
    first = np.minimum(day.first_starting_from(lines.cutoff.to_numpy()), latest)
    waves = pd.Series(first, lines.index).groupby([lines.truck, latest], observed=True).nunique()
    return list(dict.fromkeys(truck for truck, _ in waves.index[waves > 1]))


def uneven_text(trucks: list[str], headers: Mapping[str, str]) -> str:
    if not trucks:
        return ""
    return (
        f"The rows of {listing(trucks)} have different cut-offs, and all wait for the last. If"
        f" column {headers.get('cutoff')} says from when each row can be picked, use it for that"
        " instead (not_before in the settings)."
    )
