"""Rows and their truck's cut-off: how they follow it, and what to set where they do not fit."""

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day.trucks import loading_starts
from owbp.day.workday import Workday
from owbp.notes import Fix, Note, Rank, Topic, note
from owbp.orders import Orders
from owbp.words import count, listing


def entries_after(entered: Moments, old: Moments, new: Moments) -> Moments:
    """When rows come in, once their cut-off has moved from `old` to `new`. They stay as many.

    After a later one, each comes that much later. After an earlier one, the late come just in time.
    """
    moved = np.where(new > old, entered + new - old, entered)
    return np.where(new < old, np.minimum(entered, new), moved)


def late_rows_warning(lines: pd.DataFrame) -> list[Note]:
    """For those of a day's rows that came after the cut-off of the run that they were given."""
    if (late := lines[lines.late].drop_duplicates("row")).empty:
        return []
    text = (
        f"{count(len(late), 'row')} came after the cut-off, and will be picked for that truck all"
        f" the same: {listing(late.truck.unique())}. If such orders take the next truck, let late"
        " orders wait (late_orders_wait in the settings)."
    )
    fix = Fix("Let late orders wait for the next truck", {"late_orders_wait": True})
    return [note(text, Rank.DOUBT, Topic.SETTINGS, fix)]


def uneven_cutoffs_warning(workday: Workday, lines: pd.DataFrame, orders: Orders) -> list[Note]:
    """For trucks with rows that could be picked a wave sooner than their last cut-off allows."""
    lines = lines[lines.cutoff.notna() & lines.not_before.isna()]
    day = workday.day
    latest = day.last_ending_by(loading_starts(lines, workday.settings)).clip(0)
    first = np.minimum(day.first_starting_from(lines.cutoff.to_numpy()), latest)
    waves = pd.Series(first, lines.index).groupby([lines.truck, latest], observed=True).nunique()
    if not (trucks := dict.fromkeys(truck for truck, _ in waves.index[waves > 1])):
        return []
    text = (
        f"The rows of {listing(trucks)} have different cut-offs, and all wait for the last. If"
        f" column {orders.headers.get('cutoff')} says from when each row can be picked, use it for"
        " that instead (not_before in the settings)."
    )
    changes = {"columns.not_before": orders.cutoff_column, "columns.cutoff": ""}
    fix = Fix("Pick each row from its own cut-off", changes) if orders.cutoff_column else None
    return [note(text, Rank.DOUBT, Topic.FILE, fix)]
