"""The new orders laid over the previous plan: what stays, what is still open, and what is new."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.orders import SOMETIME, name_key, natural
from owbp.planning import (
    CELL,
    FREE,
    NEW,
    TOP_UP,
    WHOLE,
    OrderSet,
    SourceRow,
    Truck,
    Workday,
    equal_part,
    share_out,
    table_of,
)
from owbp.shift.matching import is_numbered
from owbp.shift.previous_plan import PreviousPlan
from owbp.solver import Ints, Mask

Visit = tuple[float, int, int]  # an order set's lines, part and was


def carry_over(
    previous: PreviousPlan,
    workday: Workday,
    truck_of: Ints,
    stays: Mask,
    done: Mask,
    *,
    last_started: int = 0,
    in_visits: bool = False,
) -> Workday:
    """The workday with the `was`, `key` and `pinned` of its order sets filled in.

    The previous sets that `stays` marks keep their lines and wave, also if the export has lost
    them. Their listed lines are taken off the export's. New lines that are picked already go into
    the wave of their pick, or the one that started last. Where a truck is picked `in_visits`, the
    sets that wait keep their size, and new lines come after them.
    """
    trucks, truck_of = _trucks(previous, workday, truck_of, stays)
    spelling = {name_key(zone): zone for zone in [*previous.sets.zone[stays], *workday.zones]}
    zones = tuple(sorted(spelling.values(), key=natural))
    zone_of = {name_key(zone): index for index, zone in enumerate(zones)}
    old = previous.sets.assign(
        was=np.arange(len(stays)),
        truck=truck_of[previous.sets.truck],
        zone=[zone_of.get(name_key(zone), -1) for zone in previous.sets.zone],
    )
    renumbered = np.array([zone_of[name_key(zone)] for zone in workday.zones], np.int64)
    rows = workday.origin.rows.sort_values("entered", kind="stable")
    rows = rows.assign(zone=renumbered[rows.zone])

    kept_rows, rows = _take_off(rows, previous.orders.join(old[CELL], on="order_set"), stays, done)
    picked_rows, open_rows = rows[rows.picked.notna()], rows[rows.picked.isna()]
    when = workday.day.last_ending_by(picked_rows.picked.to_numpy()) + 1
    when = np.where(picked_rows.picked < 0, last_started, when.clip(max=last_started))
    visits = picked_rows.assign(pinned=np.minimum(when, workday.due[picked_rows.truck]))
    visits = visits.groupby([*CELL, "pinned"])
    picked = visits.lines.sum().reset_index().assign(part=WHOLE, was=NEW)
    staying = pd.concat([old[stays].assign(pinned=old.wave[stays]), picked], ignore_index=True)
    ordered = workday.sets[workday.ordered]
    parts = ordered.assign(zone=renumbered[ordered.zone]).groupby(CELL).size()
    opened = _open_sets(open_rows, old[~stays], old[stays], parts, in_visits)
    sets = pd.concat([staying, opened.assign(pinned=FREE)], ignore_index=True)
    sets = table_of(OrderSet, sets[[*CELL, "lines", "part", "was", "pinned"]])
    sets["key"] = np.append(previous.sets.key.to_numpy(object), "")[sets.was]

    pieces = share_out(open_rows, opened, CELL)
    pieces = pieces[(pieces.row >= 0) & (pieces.quota >= 0)]
    rows = pd.concat(
        [
            kept_rows.assign(order_set=(stays.cumsum() - 1)[kept_rows.order_set]),
            picked_rows.assign(order_set=visits.ngroup().to_numpy() + stays.sum()),
            open_rows.iloc[pieces.row].assign(
                lines=pieces.lines.to_numpy(), order_set=pieces.quota.to_numpy() + len(staying)
            ),
        ],
        ignore_index=True,
    )
    if in_visits and workday.settings.pick_ahead is not False:
        entered = rows.groupby("order_set").entered.max().clip(lower=workday.day.edges[0])
        sets["release"] = entered.reindex(sets.index).fillna(workday.day.edges[0])
    origin = replace(workday.origin, rows=table_of(SourceRow, rows))
    outlook = workday.outlook and workday.outlook.with_zones(renumbered)
    carried = replace(
        workday, zones=zones, trucks=trucks, sets=sets, origin=origin, outlook=outlook
    )
    return carried.expecting()


def _trucks(
    previous: PreviousPlan, workday: Workday, truck_of: Ints, stays: Mask
) -> tuple[pd.DataFrame, Ints]:
    """The export's trucks, then lost ones with work that stays; and each previous truck's index."""
    old, truck_of = previous.trucks, truck_of.copy()
    lost = np.intersect1d(np.flatnonzero(truck_of < 0), previous.sets.truck[stays])
    truck_of[lost] = len(workday.trucks) + np.arange(len(lost))
    columns = ["name", "departure", "release", "cutoff"]
    trucks = pd.concat([workday.trucks[columns], old[columns].iloc[lost]], ignore_index=True)
    was = np.full(len(trucks), NEW)
    was[truck_of[truck_of >= 0]] = np.flatnonzero(truck_of >= 0)
    keys = np.append(old.key.to_numpy(object), "")[was]
    return table_of(Truck, trucks.assign(was=was, key=keys)), truck_of


def _take_off(
    rows: pd.DataFrame, orders: pd.DataFrame, stays: Mask, done: Mask
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of the sets that stay, and the rest: by order number, or else by count."""
    keys = [*CELL, "order"] if is_numbered(rows, orders) else CELL
    orders = orders[stays[orders.order_set]]
    rows, quotas = (
        table.sort_values("picked", key=pd.isna, kind="stable")
        for table in (rows, orders[orders.listed])
    )
    pieces = share_out(rows, quotas, keys)
    found, gone = pieces[pieces.row >= 0], pieces[pieces.row < 0]
    order_set = np.append(quotas.order_set.to_numpy(), -1)[found.quota]
    rows = rows.iloc[found.row].assign(lines=found.lines.to_numpy(), order_set=order_set)
    known = np.append(quotas.picked.to_numpy(), np.nan)[found.quota]
    rows["picked"] = np.where(np.isnan(known) | (rows.picked >= 0), rows.picked, known)
    lost = quotas.iloc[gone.quota].assign(lines=gone.lines.to_numpy())
    unmarked = lost.picked.isna() & done[lost.order_set]
    absent = [
        lost.assign(cancelled=True, picked=lost.picked.mask(unmarked, SOMETIME)),
        orders[~orders.listed],
    ]
    kept = pd.concat([rows[order_set >= 0], pd.concat(absent).assign(row=0)])
    return kept, rows[order_set < 0].sort_values("entered", kind="stable")


def _open_sets(
    rows: pd.DataFrame,
    waiting: pd.DataFrame,
    staying: pd.DataFrame,
    parts: pd.Series,
    in_visits: bool,
) -> pd.DataFrame:
    """Open lines go to the sets that were waiting, or else to a new set or a top-up."""
    before: dict[tuple[int, int], list[Visit]] = {}
    for old in (waiting.sort_values("wave", kind="stable") if in_visits else waiting).itertuples():
        before.setdefault((old.truck, old.zone), []).append((old.lines, old.part, old.was))
    started = set(zip(staying.truck, staying.zone, strict=True))
    sets = []
    for cell, lines in rows.groupby(CELL).lines.sum().round(6).items():
        if cell in before:
            same = before[cell]
        elif cell in started:
            same = [(lines, TOP_UP, NEW)]
        elif parts[cell] == 1:
            same = [(0, WHOLE, NEW)]
        else:
            same = [(0, number + 1, NEW) for number in range(parts[cell])]
        if in_visits and cell in before:
            same = _filled_in_turn(same, lines)
        elif abs(sum(size for size, _, _ in same) - lines) > 1e-4:
            same = [
                (float(equal_part(lines, len(same), n)), part, was)
                for n, (_, part, was) in enumerate(same)
            ]
        sets += [(*cell, *each) for each in same if each[0] > 0]
    return pd.DataFrame(sets, columns=[*CELL, "lines", "part", "was"]).astype(
        {**dict.fromkeys(CELL, np.int64), "lines": float}
    )


def _filled_in_turn(visits: list[Visit], lines: float) -> list[Visit]:
    filled = []
    for size, part, was in visits:
        filled.append((min(size, lines), part, was))
        lines -= min(size, lines)
    return [*filled, (round(lines, 6), TOP_UP, NEW)]
