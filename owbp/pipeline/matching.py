"""The one match between a new export and the previous plan: which truck and line is which."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from owbp.clock import HOUR
from owbp.day import CELL, WORK, Workday, share_out
from owbp.orders import name_key
from owbp.pipeline.previous_plan import PreviousPlan
from owbp.pipeline.put_off import with_put_off
from owbp.solver import Ints, Mask

ABSENT = -1  # in place of a position in the export
Paired = tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Match:
    """Both tables hold source rows.

    `known` has the previous plan's lines, marked as open, picked or cancelled, each with its
    `source` among that plan's rows. Their `truck`, `zone` and `order_set` are that plan's too.
    Lines are `reopened` if that plan had them as picked or cancelled, and now they are open.
    """

    truck_of: Ints  # per previous truck, its position in the export
    known: pd.DataFrame
    added: pd.DataFrame  # the export's other lines

    @classmethod
    def with_itself(cls, workday: Workday) -> "Match":
        """For planning a plan's own orders again."""
        rows = workday.origin.rows.reset_index(drop=True)
        return cls(
            np.arange(len(workday.trucks)), rows.assign(source=rows.index, reopened=False), rows[:0]
        )


def match(
    previous: PreviousPlan,
    export: Workday,
    ticked: Mask,
    *,
    ticks_are_real: bool,
    taken_off: tuple[int, ...] = (),
) -> Match:
    """Match by order number, or else by count per truck and zone.

    A pick without a time is put as near its planned time as lies between the two exports. Where the
    ticks are not real but assumed, a line that an export of open work still has is a new one.
    An export that may have stopped early says nothing about the lines that it lacks. Ticked lines
    stay picked on another truck, and when they come back, unless their rows were `taken_off`.
    """
    own, new = previous.rows, export.origin.rows
    if own.empty or not export.timing:
        return Match(
            _same_trucks(previous, export, ticked), own.assign(source=0, reopened=False), new
        )
    truck_of, (now, exported) = _same_trucks(previous, export, ticked), export.timing
    zone_of = {name_key(zone): index for index, zone in enumerate(export.zones)}
    zones = np.array([zone_of.get(name_key(zone), ABSENT) for zone in previous.sets.zone], np.int64)
    wave, since = previous.sets.wave.to_numpy()[own.order_set], min(previous.exported, exported)
    middles = export.day.edges[0] + 60 * export.day.wave_minutes * (wave + 0.5)
    was_open = own.picked.isna() & ~own.cancelled
    is_off, off_list = own.taken_off | own.index.isin(taken_off), ~previous.listed[own.order_set]
    covered = own.ticked.where(off_list, ticked[own.order_set] & (was_open | own.ticked))
    old = own.assign(
        truck=truck_of[own.truck],
        zone=zones[own.order_set],
        truck_name=previous.trucks.name.to_numpy()[own.truck],
        zone_name=previous.sets.zone.to_numpy()[own.order_set],
        left=previous.trucks.departure.to_numpy()[own.truck] <= now,
        source=own.index,
        had=own.picked.notna(),
        ticked=covered & ~is_off,
        taken_off=is_off,
        off_list=off_list,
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
    as_open, missing, added_open = _paired_by_first_wave(
        export,
        new[new.picked.isna()],
        rest[~cannot_be_open].sort_values(
            order, ascending=[True, True, open_only, not open_only, True]
        ),
        keys,
    )
    missing = pd.concat([missing, rest[cannot_be_open]], ignore_index=True)
    added = pd.concat([added_picked, added_open], ignore_index=True)

    missing = missing.sort_values(["cancelled", "ticked", "had"], kind="stable")
    missing = with_put_off(missing, previous.elsewhere, export.origin.elsewhere)
    missing["put_off"] &= ticks_are_real | ~missing.ticked
    if numbered:
        split_off, missing, added = _under_new_numbers(missing, added)
        as_picked = pd.concat([as_picked, split_off], ignore_index=True)
    if open_only:
        still_there, missing, added = _known_by_entry_time(missing, added, new, ticks_are_real)
        as_open = pd.concat([as_open, still_there], ignore_index=True)
    if numbered and ticks_are_real:
        missing, added = _moved_with_their_tick(missing, added)

    timed = as_picked.now_picked.clip(upper=now).where(as_picked.now_picked >= 0)
    known = pd.concat(
        [
            as_picked.assign(picked=timed.fillna(as_picked.picked).fillna(as_picked.likely)),
            as_open.assign(picked=as_open.picked.where(as_open.off_list & as_open.ticked)),
            _marked_as_gone(missing, added, export),
        ],
        ignore_index=True,
    ).sort_values("source", kind="stable", ignore_index=True)
    before = own.iloc[known.source]
    before = before.assign(was_open=was_open).set_axis(known.index)
    is_back = known.picked.isna() & ~known.cancelled & ~before.was_open
    known = known.assign(
        truck=before.truck,
        zone=before.zone,
        put_off=known.put_off | (before.put_off & known.cancelled),
        taken_off=known.taken_off & known.cancelled,
        reopened=is_back & ~known.ticked & ticks_are_real,
    )
    return Match(truck_of, known[[*own.columns, "source", "reopened"]], added)


def _paired_by_first_wave(
    export: Workday, rows: pd.DataFrame, old: pd.DataFrame, keys: list[str]
) -> Paired:
    """Like `_paired`, but first those that can be picked from the same wave on.

    Otherwise lines that still wait could take the place of those that are released.
    """
    if not export.has_waiting_rows:
        return _paired(rows, old, keys)
    rows, old = (
        each.assign(time=export.day.first_starting_from(each.not_before.fillna(0).to_numpy()))
        for each in (rows, old)
    )
    alike, old, rows = _paired(rows, old, [*keys, "time"])
    others, old, rows = _paired(rows, old, keys)
    found = pd.concat([alike, others], ignore_index=True)
    return found.drop(columns="time"), old.drop(columns="time"), rows.drop(columns="time")


def _under_new_numbers(missing: pd.DataFrame, added: pd.DataFrame) -> Paired:
    """Picked lines that were split off into another order, and stay on their truck.

    They are known by the time at which they were entered, or else picked.
    """
    if missing.empty or added.picked.isna().all():
        return missing[:0].assign(now_picked=np.nan), missing, added
    found = []
    for time in ("entered", "picked"):
        missing = missing.sort_values(["had", "ticked"], ascending=False, kind="stable")
        pairs, missing, added = _paired_where(
            added.assign(time=added[time].fillna(-np.inf)),
            added.picked.notna(),
            missing.assign(time=missing[time].fillna(-np.inf)),
            missing.row > 0,
        )
        found.append(pairs)
    return pd.concat(found, ignore_index=True), missing, added


def _moved_with_their_tick(
    missing: pd.DataFrame, added: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both tables, where ticked lines that are open on another truck have handed it their tick."""
    gives, takes = missing.ticked & (missing.order != ""), added.picked.isna()
    if not gives.any() or not (gives & _is_on_another_truck(missing, added[takes])).any():
        return missing, added
    old, new = missing[gives], added[takes]
    pieces = share_out(new, old, ["order", "zone"])
    pieces["picked"] = np.append(old.picked.fillna(old.likely), np.nan)[pieces.quota]
    gone, come = pieces[pieces.quota >= 0], pieces[pieces.row >= 0]
    old = old.iloc[gone.quota].assign(lines=gone.lines.to_numpy(), ticked=gone.row.to_numpy() < 0)
    old = old.assign(
        picked=np.where(old.ticked, old.picked, gone.picked), had=old.had | ~old.ticked
    )
    new = new.iloc[come.row].assign(**{name: come[name].to_numpy() for name in ("lines", "picked")})
    return (
        pd.concat([missing[~gives], old], ignore_index=True),
        pd.concat([added[~takes], new.assign(ticked=new.picked.notna())], ignore_index=True),
    )


def _known_by_entry_time(
    missing: pd.DataFrame, added: pd.DataFrame, export: pd.DataFrame, ticks_are_real: bool
) -> Paired:
    """Open lines that would count as picked for want of their order number.

    They have a new number, or the export has none and they were missing from the one before.
    """
    has_clock_times = (np.diff(np.unique(export.entered.dropna())) < 12 * HOUR).any()
    missing = missing.sort_values(["had", "ticked"], kind="stable")
    assumed = missing.ticked & (not ticks_are_real)
    return _paired_where(
        added.assign(time=added.entered),
        added.picked.isna() & added.entered.notna() & has_clock_times,
        missing.assign(time=missing.entered),
        missing.entered.notna() & ~assumed & ~(missing.ticked & (missing.order == "")),
    )


def _paired_where(
    rows: pd.DataFrame, free_rows: pd.Series, old: pd.DataFrame, free_old: pd.Series
) -> Paired:
    """Like `_paired`, by truck, zone and `time`, of those that are free and have gone nowhere."""
    free_old = free_old & ~(old.cancelled | old.put_off | _is_on_another_truck(old, rows))
    found, missing, added = _paired(rows[free_rows], old[free_old], [*CELL, "time"])
    missing = pd.concat([missing, old[~free_old]], ignore_index=True)
    added = pd.concat([added, rows[~free_rows]], ignore_index=True)
    return found, missing.drop(columns="time"), added.drop(columns="time")


def _is_on_another_truck(missing: pd.DataFrame, added: pd.DataFrame) -> pd.Series:
    gone, come = (pd.MultiIndex.from_frame(rows[["order", "zone"]]) for rows in (missing, added))
    return (missing.order != "") & gone.isin(come)


def _marked_as_gone(missing: pd.DataFrame, added: pd.DataFrame, export: Workday) -> pd.DataFrame:
    """Lines that have left the export are cancelled, unless that is how it shows picks.

    Those that it has on another truck or day are cancelled here in any case, and so are not picked
    unless someone has said so. Picked lines may leave with their truck.
    """
    open_only, was_picked = export.settings.file.open_lines_only, missing.had | missing.ticked
    moved = missing.put_off | (_is_on_another_truck(missing, added) & (missing.row > 0))
    settled = (missing.row == 0) & (missing.had | missing.cancelled)
    unchanged = ~moved & (settled | export.origin.may_lack_rows)
    shipped = (missing.truck == ABSENT) & was_picked & missing.left
    cancelled = missing.cancelled.where(unchanged, moved | ~(shipped | open_only))
    newly_picked = ~unchanged & ~missing.had & (missing.ticked | ~cancelled)
    picked = missing.picked.mask(newly_picked, missing.likely)
    only_by_absence = open_only & (missing.row == 0) & ~missing.ticked
    return missing.assign(row=0, picked=picked.mask(moved & only_by_absence), cancelled=cancelled)


def _paired(rows: pd.DataFrame, old: pd.DataFrame, keys: list[str]) -> Paired:
    """The old lines that these rows account for, those that they do not, and the rows left over."""
    pieces = share_out(rows, old, keys)

    def cut(table: pd.DataFrame, which: pd.Series, position: str) -> pd.DataFrame:
        lines = pieces.lines[which].to_numpy()
        return table.iloc[pieces[position][which]].assign(lines=lines).reset_index(drop=True)

    both = (pieces.row >= 0) & (pieces.quota >= 0)
    listed = cut(rows, both, "row")
    found = cut(old, both, "quota").assign(
        **listed[["row", "order", "entered", "really_entered", "not_before", "due", *WORK]],
        now_picked=listed.picked,
        cancelled=False,
        put_off=False,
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

    done = ticked | previous.progress.finished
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
