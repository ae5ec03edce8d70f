"""Grouping a day's lines into order sets: one per truck and zone, split if it is too large."""

import math
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from owbp.day.progress import work_in
from owbp.day.shares import equal_part, share_out
from owbp.day.tables import CELL, FREE, TOP_UP, WHOLE, OrderSet, SourceRow, table_of
from owbp.day.work import added_up
from owbp.day.workday import Workday
from owbp.errors import InputError
from owbp.solver import Floats, Mask

MOST_PARTS = 500_000
RUNS_ON_BY = 0.25  # of a wave; finer pieces gained nothing on replayed days


def whole_sets(lines: pd.DataFrame) -> pd.DataFrame:
    """One order set per truck and zone, from source rows or from the parts of order sets."""
    return table_of(OrderSet, lines.groupby(CELL, as_index=False).lines.sum())


def split(rows: pd.DataFrame, workday: Workday) -> pd.DataFrame:
    """The order sets of these rows, with each above the settings' size in even parts."""
    if not (limit := workday.settings.split_above):
        return whole_sets(rows)
    return table_of(OrderSet, _cut(in_order_of_entry(rows), CELL, workday, limit, limit))


def in_pieces(rows: pd.DataFrame, workday: Workday) -> pd.DataFrame:
    """The rows, cut and numbered by the `piece` that may go to a wave of its own.

    Each has a `unit`: its order in one zone. When picking ahead, one that takes a picker over a
    wave may run on, and not set the crew alone.
    """
    limit, wave = workday.settings.split_above, workday.day.wave_minutes
    if limit or workday.strategy.picks_ahead:
        parts = _cut(rows, ["unit"], workday, limit or wave, limit or wave * RUNS_ON_BY)
        if (parts.part != WHOLE).any():
            pieces = share_out(rows, parts, ["unit"])
            cut = {"lines": pieces.lines.to_numpy(), "piece": pieces.quota.to_numpy()}
            return rows.iloc[pieces.row].assign(**cut).reset_index(drop=True)
    return rows.assign(piece=rows.unit)


def _cut(
    rows: pd.DataFrame, keys: list[str], workday: Workday, above: float, size: float
) -> pd.DataFrame:
    """The `lines` per key, or per `part` of at most `size` minutes where they take over `above`."""
    lines, paces = rows.lines.to_numpy(), workday.paces_of(rows)
    groups = rows[keys].assign(lines=lines, minutes=lines * paces).groupby(keys, as_index=False)
    wholes = groups.sum()
    pace = (wholes.pop("minutes") / wholes.lines).clip(lower=1e-9)
    is_large = wholes.lines > _fitting(above, pace)
    if (pieces := np.ceil(wholes.lines / _fitting(size, pace))[is_large].sum()) > MOST_PARTS:
        raise InputError(
            f"Splitting above {above:g} minutes makes {pieces:,.0f} parts; the limit is"
            f" {MOST_PARTS:,}. Split at a larger size."
        )
    order = np.argsort(group := groups.ngroup().to_numpy(), kind="stable")
    starts = np.append(0, np.bincount(group).cumsum())
    sizes = wholes.lines.to_numpy()[:, None].tolist()
    for each in np.flatnonzero(is_large).tolist():
        own = order[starts[each] : starts[each + 1]]
        sizes[each] = part_sizes(lines[own], paces[own], size)
    parts = wholes.loc[wholes.index.repeat(list(map(len, sizes)))]
    number = parts.groupby(level=0).cumcount().to_numpy() + 1
    part = np.where(parts.index.duplicated(keep=False), number, WHOLE)
    return parts.assign(lines=np.fromiter(chain(*sizes), float), part=part).reset_index(drop=True)


def _fitting(minutes: float, pace: ArrayLike) -> Floats:
    """The whole lines that fit in so many minutes, and at least one."""
    return np.maximum(np.floor(np.divide(minutes, pace) + 1e-9), 1)


def part_sizes(lines: Floats, paces: Floats, size: float, fewest: int = 1) -> list[float]:
    """The lines of each part, if these rows are cut in their order, into whole lines.

    The parts take about equally long, and at most `size` minutes unless one line takes longer.
    """
    total = round(float(lines.sum()), 6)
    if np.ptp(paces) < 1e-9:
        parts = max(math.ceil(total / _fitting(size, max(paces[0], 1e-9))), fewest)
        return equal_part(total, parts, np.arange(parts)).tolist()
    upto, minutes = np.append(0, lines.cumsum()), np.append(0, (lines * paces).cumsum())
    ends = [0.0]
    while ends[-1] < total:
        done = np.interp(ends[-1], upto, minutes)
        rest = minutes[-1] - done
        parts = max(math.ceil(rest / size - 1e-9), fewest - len(ends) + 1)
        even, most = np.interp([done + rest / max(parts, 1), done + size], minutes, upto)
        end = max(min(round(even), math.floor(most + 1e-9)), ends[-1] + 1)
        ends.append(min(end, total) if parts > 1 else total)
    return np.diff(ends).tolist()


def in_order_of_entry(rows: pd.DataFrame) -> pd.DataFrame:
    """The order in which rows fill the parts of an order set."""
    return rows.sort_values(["entered", "row"], kind="stable")


def rows_in(sets: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows, each with the position of its `order_set` among these.

    The parts of a truck and zone are filled in order of entry, so a row that counts many lines can
    be in several.
    """
    if not sets.duplicated(CELL).any():
        position = pd.MultiIndex.from_frame(sets[CELL]).get_indexer
        return rows.assign(order_set=position(pd.MultiIndex.from_frame(rows[CELL])))
    rows = in_order_of_entry(rows)
    pieces = share_out(rows, sets, CELL)
    pieces = pieces[(pieces.row >= 0) & (pieces.quota >= 0)]
    return rows.iloc[pieces.row].assign(
        lines=pieces.lines.to_numpy(), order_set=pieces.quota.to_numpy()
    )


def is_in(table: pd.DataFrame, others: pd.DataFrame) -> Mask:
    """Per row: the others have its truck and zone."""
    return pd.MultiIndex.from_frame(table[CELL]).isin(pd.MultiIndex.from_frame(others[CELL]))


def as_order_sets(rows: pd.DataFrame, workday: Workday) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Fresh order sets for these rows, and the rows with their place among them.

    Rows that have to wait for a later wave are top-ups, one for each such wave.
    """
    waves = workday.top_up_waves(rows)
    sets = split(rows[waves == 0], workday)
    placed = [rows_in(sets, rows[waves == 0])]
    for _, own in rows[waves > 0].groupby(waves[waves > 0]):
        more = split(own, workday)
        own = rows_in(more, own)
        placed.append(own.assign(order_set=own.order_set + len(sets)))
        more = more.assign(part=more.part.mask(is_in(more, sets), TOP_UP))
        sets = pd.concat([sets, more], ignore_index=True)
    return sets, pd.concat(placed, ignore_index=True)


def regrouped(workday: Workday) -> Workday:
    """The day with its order sets as they are before planning. Pinned ones stay as they are."""
    sets, rows = workday.sets, workday.origin.rows
    held = (sets.pinned != FREE).to_numpy()
    kept, loose = rows[held[rows.order_set]], rows[~held[rows.order_set]]
    free, loose = as_order_sets(loose, workday)
    rows = pd.concat(
        [
            kept.assign(order_set=(held.cumsum() - 1)[kept.order_set]),
            loose.assign(order_set=loose.order_set + held.sum()),
        ],
        ignore_index=True,
    )
    sets = pd.concat([sets[held], free], ignore_index=True)
    return with_expected(replace(workday, sets=sets, origin=replace(workday.origin, rows=rows)))


def with_expected(workday: Workday) -> Workday:
    """With the outlook's lines as its expected order sets, as far as a wave is left for them."""
    if workday.outlook is None:
        return workday
    lines = workday.outlook.lines
    expected = whole_sets(lines[workday.due[lines.truck] >= workday.first_open])
    tables = [workday.sets[workday.ordered], expected.assign(expected=True)]
    return replace(workday, sets=pd.concat(tables, ignore_index=True))


def as_a_known_day(workday: Workday) -> Workday:
    """The whole day as it is expected to end, each truck picked once its orders are complete."""
    to_pick, rows = ~workday.sets.off_list.to_numpy(), workday.origin.rows
    rows = rows[to_pick[rows.order_set] & (work_in(rows) > 0)]
    if workday.outlook:
        lines = added_up(workday.outlook.lines, CELL).assign(order_set=0)
        lines = lines[is_in(lines, workday.sets[~workday.ordered])]
        rows = pd.concat([rows, table_of(SourceRow, lines)], ignore_index=True)
    sets, rows = as_order_sets(rows, workday)
    origin = replace(workday.origin, rows=rows)
    settings = workday.settings.changed({"pick_ahead": None})
    return Workday(settings, workday.day, workday.zones, workday.trucks, sets, origin)
