"""A day's open work as pickers take it: one order in one zone at a time."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import Moments
from owbp.day import CELL, LineState, Workday
from owbp.solver import Floats, Ints

PICK_LIST = 10  # minutes: lines that cannot be told apart by order are shared out in such lists
LONGEST_ORDER = 120  # minutes: more than this, entered at one moment, is taken for several orders
CANDIDATES = 2  # possible orders for each one that is expected
SLOW_ORDER, WAIT_MINUTES = 1.5, 25  # one order may take so many times its minutes, after that wait


class ZoneOrders(NamedTuple):
    """An entry per order and zone."""

    zone: Ints
    truck: Ints
    order_set: Ints  # the first that has lines of it; -1 if it is only expected
    order: np.ndarray  # its number, or empty text
    minutes: Floats  # at the pace of the settings
    came: Moments  # from when it can be picked, whatever the plan
    held_until: Moments  # the same, if it had been ordered long before
    chance: Floats  # that it comes: 1 unless it is only expected


def open_orders(workday: Workday, left: Floats | None = None) -> ZoneOrders:
    """Those in hand and those expected. `left` has each order set's minutes, where it is known.

    Otherwise an order set has those of its open lines, unless it is ticked.
    """
    table = pd.concat([_in_hand(workday, left), *_expected(workday, left)], ignore_index=True)
    types: dict[str, type] = dict.fromkeys(ZoneOrders._fields[:3], np.int64) | {"order": object}
    return ZoneOrders(
        *(table[name].to_numpy(types.get(name, float)) for name in ZoneOrders._fields)
    )


def last_safe_waves(workday: Workday, orders: ZoneOrders, wait: float = WAIT_MINUTES) -> Ints:
    """Per order set, the last wave in which to begin it. More pickers do not speed up one order."""
    longest, in_hand = np.zeros(len(workday.sets)), orders.order_set >= 0
    np.maximum.at(longest, orders.order_set[in_hand], orders.minutes[in_hand])
    sooner = ((SLOW_ORDER * longest).round(6) + wait) // workday.day.wave_minutes
    return workday.due[workday.sets.truck] - sooner.astype(np.int64)


def _in_hand(workday: Workday, left: Floats | None) -> pd.DataFrame:
    """Without an order number, whole lines that were entered together stand for an order."""
    rows, sets = workday.progress.rows_in(LineState.OPEN), workday.sets
    minutes, own = workday.minutes_of(rows), rows.order_set.to_numpy()
    share = ~sets.off_list.to_numpy() * (
        ~sets.ticked.to_numpy()
        if left is None
        else left / np.maximum(np.bincount(own, minutes, len(sets)), 1e-9)
    )
    exported = workday.timing.exported if workday.timing else np.inf
    complete = np.minimum(workday.trucks.release.to_numpy()[rows.truck], exported)
    entered, is_numbered = rows.entered.to_numpy(), (rows.order != "").to_numpy()
    held_until = workday.not_before(rows)
    rows = rows.assign(
        minutes=minutes * share[own],
        came=np.fmax(np.where(np.isnan(entered), complete, entered), held_until),
        held_until=held_until,
        orders=(rows.lines * rows.line_orders).fillna(0),
        part=np.where(is_numbered & (not workday.settings.split_above), -1, own),
        moment=np.where(is_numbered, 0, np.nan_to_num(entered)),
        held=rows.not_before.fillna(0),
        is_numbered=is_numbered,
    )
    how = {"order_set": "min", "came": "max", "held_until": "max"}
    how |= dict.fromkeys(["lines", "minutes", "orders"], "sum")
    keys = [*CELL, "is_numbered", "order", "moment", "held", "part"]
    table = rows[rows.minutes > 0].groupby(keys, as_index=False).agg(how)
    is_one = (table.moment != 0) & (table.lines % 1 == 0) & (table.minutes <= LONGEST_ORDER)
    pieces = np.select(
        [table.is_numbered, table.orders >= 1.5, is_one],
        [1, np.minimum(table.orders.round(), np.ceil(table.minutes)), 1],
        np.ceil(table.minutes / PICK_LIST - 1e-9).clip(1),
    )
    return _repeated(table.assign(minutes=table.minutes / pieces, chance=1.0), pieces)


def _expected(workday: Workday, left: Floats | None) -> list[pd.DataFrame]:
    if workday.outlook is None:
        return []
    sets = workday.sets.assign(
        planned=workday.minutes, left=workday.minutes if left is None else left
    )
    cells = sets[~workday.ordered].groupby(CELL)[["planned", "left"]].sum()
    lines = workday.outlook.lines.join((cells.left / cells.planned).rename("share"), on=CELL)
    lines = lines[(lines.share > 0) & (lines.orders > 0)]
    minutes = workday.minutes_of(lines) * lines.share.to_numpy()
    orders = np.maximum(lines.orders.to_numpy(), minutes / LONGEST_ORDER)
    candidates, held_until = np.ceil(CANDIDATES * orders), workday.not_before(lines)
    table = lines[CELL].assign(
        order_set=-1,
        order="",
        minutes=minutes / orders,
        came=np.fmax(workday.day.edges[lines.wave], held_until),
        held_until=held_until,
        chance=orders / candidates,
    )
    return [_repeated(table, candidates)]


def _repeated(table: pd.DataFrame, times: Floats) -> pd.DataFrame:
    return table.iloc[np.repeat(np.arange(len(table)), times.astype(np.int64))]
