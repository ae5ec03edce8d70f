"""What a new version asks of the people at the docks. Only the step from the last one shows it."""

import secrets
import sqlite3
from collections.abc import Iterator
from itertools import compress

import numpy as np
import pandas as pd

from owbp.day import LineState
from owbp.shift import Status
from owbp.store.floor import mark_in
from owbp.store.plans import Published
from owbp.store.versions import Version
from owbp.words import count, listing

Errands = Iterator[tuple[int, str]]  # each with its truck


def note_follow_ups(
    connection: sqlite3.Connection, base: Published, status: Status, version: Version, now: float
) -> None:
    """`status` is that of the base. An errand's key starts with its truck's key and dock."""
    date, errands = base.entry.date, {}
    for truck, text in [
        *_to_other_docks(base, status, version),
        *_back_to_the_dock(base, status, version),
    ]:
        errands[f"{version.truck_keys[truck]}/{version.docks[truck]}/{secrets.token_hex(4)}"] = text
    reopened = dict.fromkeys(_reopened(base, status, version), "yes")
    mark_in(connection, date, "reopened", reopened, now)
    mark_in(connection, date, "errand", errands, now)
    ended = base.strays.keys() - version.strays.keys()  # the same lines may stray again
    mark_in(connection, date, "stray", dict.fromkeys(ended, ""), now)


def _reopened(base: Published, status: Status, version: Version) -> set[str]:
    """The keys of the trucks that were ready or loaded, and have lines to pick in this version."""
    loaded = np.isin(np.arange(len(status.picked)), list(status.marks)) & status.picked
    workday, ticked = version.plan.workday, set(compress(base.set_keys, status.ticked))
    has_lines = zip(version.set_keys, workday.sets.truck, workday.progress.open, strict=False)
    to_pick = {version.truck_keys[t] for key, t, lines in has_lines if lines and key not in ticked}
    return to_pick.intersection(compress(base.truck_keys, status.complete | loaded))


def _to_other_docks(base: Published, status: Status, version: Version) -> Errands:
    """For trucks whose dock was closed, or whose door changed, while they were being picked."""
    workday = version.plan.workday
    limit, labels = workday.settings.docks, workday.truck_labels
    docks = zip(base.truck_keys, base.docks, strict=True)
    former = dict(compress(docks, status.begun & ~status.gone))
    for truck, (key, dock) in enumerate(zip(version.truck_keys, version.docks, strict=True)):
        if not (dock and (old := former.get(key)) and old != dock):
            continue
        closed = limit and isinstance(old, int) and old > limit and not workday.trucks.door[truck]
        moved = f"{labels[truck]} has moved from dock {old} to dock {dock}"
        why = ", as docks were closed" if closed else ""
        if closed or workday.trucks.door[truck] or isinstance(old, str):
            yield truck, f"{moved}{why}. Bring anything that is picked for it."


def _back_to_the_dock(base: Published, status: Status, version: Version) -> Errands:
    """For orders that were taken off their dock, and that the export has as picked again."""
    rows, workday = base.plan.workday.origin.rows, version.plan.workday
    if (off := rows[rows.taken_off | rows.index.isin(status.taken_off)]).empty:
        return
    still_off = workday.origin.rows.query("taken_off")
    back = _by_order(base, off).sub(_by_order(version, still_off), fill_value=0)
    picked = _by_order(version, workday.progress.rows_in(LineState.PICKED))
    for key, lines in back[(back > 1e-6) & back.index.isin(picked.index)].groupby(level=0):
        truck, orders = version.truck_keys.index(key), lines.index.get_level_values(1)
        which = f" (order {names})" if (names := listing(filter(None, orders), 30)) else ""
        to = f" to dock {dock}" if (dock := version.docks[truck]) else ""
        text = (
            f"{workday.truck_labels[truck]} gets {count(lines.sum(), 'line')} after all that were"
            f" taken off its dock{which}. Bring them back{to}."
        )
        yield truck, text


def _by_order(version: Version, rows: pd.DataFrame) -> pd.Series:
    """The lines of these rows, per truck's key and order."""
    keys = np.array(version.truck_keys, object)[rows.truck]
    return rows.groupby([keys, rows.order.to_numpy()]).lines.sum()
