"""What a new version asks of the people at the docks. Only the step from the last one shows it."""

import secrets
import sqlite3
from collections.abc import Iterator
from itertools import compress

import numpy as np
import pandas as pd

from owbp.planning import State
from owbp.shift import Status
from owbp.store.floor import mark_in
from owbp.store.plans import Published
from owbp.store.versions import Version
from owbp.words import count, listing


def note_follow_ups(
    connection: sqlite3.Connection, base: Published, status: Status, version: Version, now: float
) -> None:
    """`status` is that of the base."""
    date, errands = base.entry.date, [*_to_other_docks(base, status, version)]
    errands += _back_to_the_dock(base, status, version)
    reopened = dict.fromkeys(_reopened(base, status, version), "yes")
    mark_in(connection, date, "reopened", reopened, now)
    mark_in(connection, date, "errand", {secrets.token_hex(8): text for text in errands}, now)
    ended = base.strays.keys() - version.strays.keys()  # the same lines may stray again
    mark_in(connection, date, "stray", dict.fromkeys(ended, ""), now)


def _reopened(base: Published, status: Status, version: Version) -> set[str]:
    """The keys of the trucks that were ready or loaded, and have lines to pick in this version."""
    loaded = np.isin(np.arange(len(status.picked)), list(status.marks)) & status.picked
    workday, ticked = version.plan.workday, set(compress(base.set_keys, status.ticked))
    has_lines = zip(version.set_keys, workday.sets.truck, workday.progress.open, strict=False)
    to_pick = {version.truck_keys[t] for key, t, lines in has_lines if lines and key not in ticked}
    return to_pick.intersection(compress(base.truck_keys, status.complete | loaded))


def _to_other_docks(base: Published, status: Status, version: Version) -> Iterator[str]:
    """For trucks whose dock was closed while they were being picked."""
    limit, labels = version.plan.workday.settings.docks, version.plan.workday.truck_labels
    docks = zip(base.truck_keys, base.docks, strict=True)
    former = dict(compress(docks, status.begun & ~status.gone))
    for key, label, dock in zip(version.truck_keys, labels, version.docks, strict=True):
        if limit and dock != former.get(key, dock) > limit:
            yield (
                f"{label} now leaves from dock {dock}, since dock {former[key]} is closed. Bring"
                " what is picked for it there."
            )


def _back_to_the_dock(base: Published, status: Status, version: Version) -> Iterator[str]:
    """For orders that were taken off their dock, and that the export has as picked again."""
    if not (cleared := [base.truck_keys[truck] for truck in status.cleared]):
        return
    off = (State.CANCELLED, State.PUT_OFF)
    back = _picked(base, *off).sub(_picked(version, *off), fill_value=0)
    back = back[(back > 1e-6) & back.index.isin(_picked(version, State.PICKED).index)]
    for key, lines in back[back.index.isin(cleared, level=0)].groupby(level=0):
        truck, orders = version.truck_keys.index(key), lines.index.get_level_values(1)
        which = f" (order {names})" if (names := listing(filter(None, orders), 30)) else ""
        yield (
            f"{version.plan.workday.truck_labels[truck]} gets {count(lines.sum(), 'line')} after"
            f" all that were taken off its dock{which}. Bring them back to dock"
            f" {version.docks[truck]}."
        )


def _picked(version: Version, *states: State) -> pd.Series:
    """Per truck's key and order, the lines in these states that the exports show as picked."""
    rows = version.plan.workday.progress.rows_in(*states).dropna(subset="picked")
    keys = np.array(version.truck_keys, object)[rows.truck]
    return rows.groupby([keys, rows.order.to_numpy()]).lines.sum()
