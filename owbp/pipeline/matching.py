"""The one match between a new export and the previous plan: which truck and line is which."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.pipeline.previous_plan import PreviousPlan
from owbp.planning import CELL, Progress, Workday, share_out
from owbp.solver import Ints, Mask

ABSENT = -1  # in place of a position in the export


@dataclass(frozen=True, eq=False)
class Match:
    """Both tables hold source rows.

    `known` has the previous plan's lines, marked as open, picked or cancelled, each with its
    `source` among that plan's rows. Their `truck`, `zone` and `order_set` are that plan's too.
    """

    truck_of: Ints  # per previous truck, its position in the export
    known: pd.DataFrame
    added: pd.DataFrame  # the export's other lines

    @classmethod
    def with_itself(cls, workday: Workday) -> "Match":
        """For planning a plan's own orders again."""
        rows = workday.origin.rows.reset_index(drop=True)
        return cls(np.arange(len(workday.trucks)), rows.assign(source=rows.index), rows[:0])


def match(previous: PreviousPlan, export: Workday, ticked: Mask, *, ticks_are_real: bool) -> Match:
    """Match by order number, or else by count per truck and zone.

    A pick without a time is put as near its planned time as lies between the two exports. Where the
    ticks are not real but assumed, a line that an export of open work still has is a new one.
    """
    own, new = previous.rows, export.origin.rows
    if own.empty or not export.timing:
        return Match(_same_trucks(previous, export, ticked), own.assign(source=0), new)
    truck_of, (now, exported) = _same_trucks(previous, export, ticked), export.timing
    zone_of = {name_key(zone): index for index, zone in enumerate(export.zones)}
    zones = np.array([zone_of.get(name_key(zone), ABSENT) for zone in previous.sets.zone], np.int64)
    wave, since = previous.sets.wave.to_numpy()[own.order_set], min(previous.exported, exported)
    middles = export.day.edges[0] + 60 * export.day.wave_minutes * (wave + 0.5)
    old = own.assign(
        truck=truck_of[own.truck],
        zone=zones[own.order_set],
        source=own.index,
        had=own.picked.notna(),
        ticked=ticked[own.order_set],
        wave=wave,
        part=previous.sets.part.to_numpy()[own.order_set],
        likely=middles.clip(min(since, now), now),
    )
    open_only, numbered = export.settings.file.open_lines_only, _is_numbered(new, old)
    keys = [*CELL, "order"] if numbered else CELL
    new, order = new.sort_values(["entered", "row"]), ["cancelled", "had", "ticked", "wave", "part"]

    as_picked, rest, added_picked = _paired(
        new.dropna(subset="picked").sort_values("picked", kind="stable"),
        old.sort_values(order, ascending=[True, False, False, True, True]),
        keys,
    )
    cannot_be_open = (rest.had | rest.ticked) & (open_only and not (numbered and ticks_are_real))
    as_open, missing, added_open = _paired(
        new[new.picked.isna()],
        rest[~cannot_be_open].sort_values(
            order, ascending=[True, True, open_only, not open_only, True]
        ),
        keys,
    )
    missing = pd.concat([missing, rest[cannot_be_open]], ignore_index=True)
    added = pd.concat([added_picked, added_open], ignore_index=True)

    timed = as_picked.now_picked.clip(upper=now).where(as_picked.now_picked >= 0)
    departure = previous.trucks.departure.to_numpy()[own.truck.to_numpy()[missing.source]]
    shipped = (missing.truck == ABSENT) & (missing.had | missing.ticked) & (departure <= now)
    known = pd.concat(
        [
            as_picked.assign(picked=timed.fillna(as_picked.picked).fillna(as_picked.likely)),
            as_open.assign(picked=np.nan),
            _marked_as_gone(missing, added, explained=shipped | open_only),
        ],
        ignore_index=True,
    ).sort_values("source", kind="stable", ignore_index=True)
    before = own.iloc[known.source]
    known = known.assign(truck=before.truck.to_numpy(), zone=before.zone.to_numpy())
    return Match(truck_of, known[[*own.columns, "source"]], added)


def _marked_as_gone(
    missing: pd.DataFrame, added: pd.DataFrame, explained: pd.Series
) -> pd.DataFrame:
    """Lines that have left the export are picked if that is `explained`, and else cancelled.

    An order that shows up on another truck is cancelled on this one.
    """
    gone, come = (pd.MultiIndex.from_frame(rows[["order", "zone"]]) for rows in (missing, added))
    moved, long_gone = gone.isin(come) & (missing.order != ""), missing.row == 0
    cancelled = np.where(long_gone, missing.cancelled, moved | ~explained).astype(bool)
    newly_picked = ~long_gone & ~missing.had & (missing.ticked | ~cancelled)
    picked = missing.picked.mask(newly_picked, missing.likely)
    return missing.assign(row=0, picked=picked, cancelled=cancelled)


def _paired(
    rows: pd.DataFrame, old: pd.DataFrame, keys: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The old lines that these rows account for, those that they do not, and the rows left over."""
    pieces = share_out(rows, old, keys)

    def cut(table: pd.DataFrame, which: pd.Series, position: str) -> pd.DataFrame:
        lines = pieces.lines[which].to_numpy()
        return table.iloc[pieces[position][which]].assign(lines=lines).reset_index(drop=True)

    both = (pieces.row >= 0) & (pieces.quota >= 0)
    listed = cut(rows, both, "row")
    found = cut(old, both, "quota").assign(
        **listed[["row", "order", "entered", "really_entered"]],
        now_picked=listed.picked,
        cancelled=False,
    )
    return (
        found,
        cut(old, (pieces.row < 0) & (pieces.quota >= 0), "quota"),
        cut(rows, (pieces.quota < 0) & (pieces.row >= 0), "row"),
    )


def _is_numbered(rows: pd.DataFrame, others: pd.DataFrame) -> bool:
    """Whether order numbers can tell the lines of these two tables apart."""
    return bool((rows.order != "").any() and (others.order != "").any())


def _same_trucks(previous: PreviousPlan, export: Workday, ticked: Mask) -> Ints:
    """Per previous truck, its position in the export.

    A truck is the same if its name is, and among namesakes the nearest in time. One that is all
    done does not turn into a namesake with other orders, nor into any namesake in an export of open
    work: it has left.
    """
    old, rows = previous.trucks, export.origin.rows
    truck_of, taken = np.full(len(old), ABSENT), set()
    if old.empty or export.trucks.empty:
        return truck_of
    new = pd.DataFrame({"key": export.trucks.name.map(name_key), "wave": export.due})
    pairs = old.assign(key=old.name.map(name_key))[["key", "latest"]].reset_index(names="old")
    pairs = pairs.merge(new.astype({"key": pairs.key.dtype}).reset_index(names="new"))
    pairs["apart"] = (pairs.latest - pairs.wave).abs()

    done = ticked | Progress(previous.rows, previous.sets.lines.to_numpy()).finished
    finished = pd.Series(done).groupby(previous.sets.truck.to_numpy(np.int64)).all()
    finished = finished.reindex(pairs.old, fill_value=False).to_numpy(bool)
    strangers = np.full(len(pairs), export.settings.file.open_lines_only)
    if _is_numbered(rows, previous.rows) and pairs.apart.any():
        had = previous.rows[["truck", "order"]].drop_duplicates().rename(columns={"truck": "old"})
        both = had.merge(rows[["truck", "order"]].drop_duplicates())
        shared = set(zip(both.old, both.truck, strict=True))
        strangers = np.array(
            [p not in shared for p in zip(pairs.old, pairs.new, strict=True)], bool
        )

    possible = pairs[~((pairs.apart > 0) & finished & strangers)]
    for pair in possible.sort_values("apart", kind="stable").itertuples():
        if truck_of[pair.old] == ABSENT and pair.new not in taken:
            truck_of[pair.old] = pair.new
            taken.add(pair.new)
    return truck_of
