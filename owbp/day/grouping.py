"""Grouping a day's lines into order sets: one per truck and zone, split if it is too large."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.day.shares import equal_part, share_out
from owbp.day.tables import CELL, FREE, TOP_UP, WHOLE, OrderSet, table_of
from owbp.day.workday import Workday
from owbp.errors import InputError
from owbp.solver import Mask

MOST_PARTS = 500_000
RUNS_ON_BY = 0.25  # of a wave; finer pieces gained nothing on replayed days


def whole_sets(lines: pd.DataFrame) -> pd.DataFrame:
    """One order set per truck and zone, from source rows or from the parts of order sets."""
    return table_of(OrderSet, lines.groupby(CELL, as_index=False).lines.sum())


def split(sets: pd.DataFrame, workday: Workday) -> pd.DataFrame:
    """These whole order sets, with each above the settings' size in equal parts of whole lines."""
    limit = workday.settings.split_above
    return _cut(sets, workday, limit, limit) if limit else sets


def in_pieces(orders: pd.DataFrame, workday: Workday) -> pd.DataFrame:
    """These orders, each in one zone, cut into the pieces that may go to different waves.

    When picking ahead, one that takes a picker over a wave may run on, and not set the crew alone.
    """
    if workday.settings.split_above or not workday.strategy.picks_ahead:
        return split(orders, workday)
    return _cut(orders, workday, workday.day.wave_minutes, workday.day.wave_minutes * RUNS_ON_BY)


def _cut(sets: pd.DataFrame, workday: Workday, above: float, size: float) -> pd.DataFrame:
    """With each that takes more minutes than `above` in equal parts of at most `size` minutes."""
    lines, pace = sets.lines.to_numpy(), workday.minutes_of(sets.assign(lines=1.0))
    whole, part = (np.maximum(np.floor(minutes / pace + 1e-9), 1) for minutes in (above, size))
    parts = np.ceil(lines / np.where(lines > whole, part, whole)).astype(np.int64)
    if (pieces := parts[parts > 1].sum()) > MOST_PARTS:
        raise InputError(
            f"Splitting above {above:g} minutes makes {pieces:,} parts; the limit is"
            f" {MOST_PARTS:,}. Split at a larger size."
        )
    sets = sets.loc[sets.index.repeat(parts)]
    number, parts = sets.groupby(level=0).cumcount().to_numpy(), parts.repeat(parts)
    lines = equal_part(sets.lines.to_numpy(), parts, number)
    sets = sets.assign(lines=lines, part=np.where(parts > 1, number + 1, WHOLE))
    return sets.reset_index(drop=True)


def rows_in(sets: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows, each with the position of its `order_set` among these.

    The parts of a truck and zone are filled in order of entry, so a row that counts many lines can
    be in several.
    """
    if not sets.duplicated(CELL).any():
        position = pd.MultiIndex.from_frame(sets[CELL]).get_indexer
        return rows.assign(order_set=position(pd.MultiIndex.from_frame(rows[CELL])))
    rows = rows.sort_values(["entered", "row"], kind="stable")
    pieces = share_out(rows, sets, CELL)
    pieces = pieces[(pieces.row >= 0) & (pieces.quota >= 0)]
    return rows.iloc[pieces.row].assign(
        lines=pieces.lines.to_numpy(), order_set=pieces.quota.to_numpy()
    )


def is_in(table: pd.DataFrame, others: pd.DataFrame) -> Mask:
    """Per row: the others have its truck and zone."""
    return pd.MultiIndex.from_frame(table[CELL]).isin(pd.MultiIndex.from_frame(others[CELL]))


def as_order_sets(
    rows: pd.DataFrame, workday: Workday, sets: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Fresh order sets for these rows, and the rows with their place among them.

    Rows that have to wait for a later wave are top-ups, one for each such wave. `sets` may give the
    lines, since those of a typical day or a forecast have no rows.
    """
    sets, waves = rows if sets is None else sets, workday.top_up_waves(rows)
    if waves.any():
        waiting = rows[waves > 0]
        lines = [sets[[*CELL, "lines"]], waiting[CELL].assign(lines=-waiting.lines)]
        sets = whole_sets(pd.concat(lines)).query("lines > 1e-6").reset_index(drop=True)
    sets = split(whole_sets(sets), workday)
    placed = [rows_in(sets, rows[waves == 0])]
    for _, own in rows[waves > 0].groupby(waves[waves > 0]):
        more = split(whole_sets(own), workday)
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
    free, loose = as_order_sets(loose, workday, sets[workday.ordered & ~held])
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
    sets, rows = as_order_sets(rows[to_pick[rows.order_set]], workday, workday.sets[to_pick])
    origin = replace(workday.origin, rows=rows)
    settings = workday.settings.changed({"pick_ahead": None})
    return Workday(settings, workday.day, workday.zones, workday.trucks, sets, origin)
