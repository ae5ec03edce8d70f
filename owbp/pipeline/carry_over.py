"""The new orders laid over the previous plan: what stays, what is still open, and what is new."""

from dataclasses import replace
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from owbp.clock import CLOCKS_APART
from owbp.day import (
    CELL,
    TOP_UP,
    OrderSet,
    Progress,
    SourceRow,
    Truck,
    Workday,
    as_order_sets,
    continued,
    in_order_of_entry,
    is_in,
    part_sizes,
    rows_in,
    table_of,
    whole_sets,
    with_orders,
    work_in,
)
from owbp.errors import InputError
from owbp.notes import aside
from owbp.orders import left_out_rows, name_key, natural
from owbp.pipeline.matching import ABSENT
from owbp.pipeline.previous_plan import NEW
from owbp.pipeline.request import PlanRequest
from owbp.solver import Ints, Mask
from owbp.words import count

PICKED = "picked already"
MOST_MINUTES = 1e15  # of an order set that is never split


class Carried(NamedTuple):
    """A workday, and the position that each truck and ordered set had in the previous plan."""

    workday: Workday
    was: Ints
    truck_was: Ints


class _Group(NamedTuple):
    """Order sets with their `was`, and their rows, whose `order_set` counts within the group."""

    sets: pd.DataFrame
    rows: pd.DataFrame


def carry_over(request: PlanRequest) -> Carried:
    """Sort the day's lines into the order sets that stay, those on no list, and open ones.

    The order of the result depends on the lines alone, so that a plan that was printed and one that
    was published lead to the same search.
    """
    stays, known = _what_stays(request), request.match.known
    kept = stays[known.order_set]
    workday, truck_was, old, known, added = _in_one_table(
        request, kept | known.picked.notna() | ~known.cancelled
    )

    again = kept & known.reopened & (not request.is_after_closing)
    kept &= ~known.reopened.to_numpy()
    staying = _staying(request, workday, old.assign(ticked=_settled(request))[stays], known[kept])
    if again.any():
        staying = _joined(staying, _listed_again(request, workday, old, known[again], staying))
    loose = pd.concat([known[~kept & ~again], added.assign(order_set=NEW)], ignore_index=True)
    loose = loose[loose.picked.notna() | ~loose.cancelled]
    is_off = loose.picked.notna() | request.is_after_closing
    off_list, to_pick = _off_the_lists(loose[is_off], workday), loose[~is_off]
    in_visits = workday.strategy.cuts_visits or bool(request.history and request.history.timed)
    waiting = old[~stays & ~old.off_list]
    opened = (_in_visits if in_visits else _by_first_wave)(to_pick, waiting, staying.sets, workday)

    sets, rows = _joined(staying, off_list, opened)
    origin = replace(workday.origin, rows=table_of(SourceRow, rows), timings=_timings(request))
    crew = request.before.first_crew
    workday = replace(workday, sets=table_of(OrderSet, sets), origin=origin, first_crew=crew)
    return Carried(_saying_what_is_picked(workday), sets.was.to_numpy(np.int64), truck_was)


def _timings(request: PlanRequest) -> pd.DataFrame | None:
    """Those of the day so far. A picker who had to wait for a release was not picking."""
    previous, export, known = request.before, request.changed, request.match.known
    if not request.has_news or export.origin.timings is None:
        return previous.timings
    sets = previous.sets[previous.listed]
    starts = export.day.edges[sets.wave.clip(upper=export.day.waves)]
    released = np.fmin(sets.given, starts).reindex(known.order_set)
    return continued(previous.timings, export.origin.timings, released.set_axis(known.row))


def _settled(request: PlanRequest) -> Mask:
    return request.done if request.left_behind is None else request.done | request.left_behind


def _what_stays(request: PlanRequest) -> Mask:
    """Per previous order set: it keeps its wave, as it is done, begun or released."""
    previous, export = request.before, request.changed
    waves = previous.sets.wave.to_numpy()
    started = Progress(request.match.known, previous.sets.lines.to_numpy()).started
    now = request.timing.now if request.timing else np.inf  # a later release was by a wrong clock
    is_early = np.fmin(previous.sets.given, previous.sets.queued).to_numpy() <= now + CLOCKS_APART
    released = (waves < export.first_open) | is_early
    stays = previous.listed & (_settled(request) | started | released)
    if waves[stays].max(initial=0) >= export.day.waves:
        raise InputError("Work that is done lies after the end of the day. End the day later.")
    return stays


def _in_one_table(
    request: PlanRequest, wanted: pd.Series
) -> tuple[Workday, Ints, pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The export with the trucks and zones that it has lost, where known rows are still `wanted`.

    Also each truck's previous position; and the previous order sets, the known rows and the added
    ones, all numbered by the new trucks and zones.
    """
    previous, export, match = request.before, request.changed, request.match
    truck_of, sets = (
        match.truck_of.copy(),
        previous.sets.iloc[match.known.order_set[wanted].unique()],
    )
    lost = previous.trucks[(truck_of == ABSENT) & previous.trucks.index.isin(sets.truck)]
    lost = lost.sort_values(["departure", "name"])
    truck_of[lost.index] = len(export.trucks) + np.arange(len(lost))
    trucks = table_of(Truck, pd.concat([export.trucks, table_of(Truck, lost)]))
    truck_was = np.full(len(trucks), NEW)
    truck_was[truck_of[truck_of != ABSENT]] = np.flatnonzero(truck_of != ABSENT)

    spelling = {name_key(zone): zone for zone in [*sets.zone, *export.zones]}
    zones = tuple(sorted(spelling.values(), key=natural))
    position = {name_key(zone): index for index, zone in enumerate(zones)}
    old_zone, new_zone = (
        np.array([position.get(name_key(name), ABSENT) for name in names], np.int64)
        for names in (previous.sets.zone, export.zones)
    )
    old = previous.sets.assign(
        truck=truck_of[previous.sets.truck], zone=old_zone, was=np.arange(len(old_zone))
    )
    known = match.known.assign(
        truck=truck_of[match.known.truck], zone=old_zone[match.known.order_set]
    )
    outlook = export.outlook and export.outlook.with_zones(new_zone)
    workday = replace(export, trucks=trucks, zones=zones, outlook=outlook)
    added = match.added.assign(zone=new_zone[match.added.zone])
    if not workday.paces.go_by_lines:  # the export may have only the open part of an order
        both = with_orders(pd.concat([known, added], ignore_index=True))
        shares = both[["line_orders", "line_own_orders"]].to_numpy()
        known[["line_orders", "line_own_orders"]] = shares[: len(known)]
        added[["line_orders", "line_own_orders"]] = shares[len(known) :]
    return workday, truck_was, old, known, added


def _as_they_were(old: pd.DataFrame, rows: pd.DataFrame) -> _Group:
    """Those of the previous order sets that have any of these rows, with just those."""
    lines = work_in(rows).groupby(rows.order_set).sum().round(6)
    sets = old[old.was.isin(lines.index)]
    sets = sets.assign(lines=lines[sets.was].to_numpy()).reset_index(drop=True)
    return _Group(sets, rows.assign(order_set=pd.Index(sets.was).get_indexer(rows.order_set)))


def _staying(
    request: PlanRequest, workday: Workday, old: pd.DataFrame, rows: pd.DataFrame
) -> _Group:
    """In a wave to come, what is done of them is no load, and the rest must be in time."""
    sets, rows = _as_they_were(old, rows)
    left = Progress(rows, sets.lines.to_numpy()).open * ~sets.ticked
    to_come = sets.wave >= request.changed.first_open
    early = np.where(to_come, sets.lines - left, np.minimum(sets.done_early, sets.lines))
    last = np.maximum(workday.due[sets.truck], request.running)
    wave = np.where(to_come & (left > 0), np.minimum(sets.wave, last), sets.wave)
    return _Group(sets.assign(pinned=wave, by_hand=False, done_early=early), rows)


def _listed_again(
    request: PlanRequest, workday: Workday, old: pd.DataFrame, rows: pd.DataFrame, others: _Group
) -> _Group:
    """Order sets for lines that are back after they had been released, as from a hold.

    They keep their time in the release list. They do not rejoin their old order set, since whoever
    is picking that has not seen them.
    """
    assert workday.timing
    is_past, opens = old.wave < request.running, workday.day.edges[old.wave.clip(0)]
    time = np.fmin(opens, np.fmin(old.given, old.queued))
    fresh = old.assign(
        wave=old.wave.clip(request.running),
        part=old.part.mask(is_in(old, others.sets), TOP_UP),
        release=old.release.mask(is_past, workday.timing.now),
        queued=old.queued.mask(is_past, time),
        ticked=False if request.left_behind is None else request.left_behind,
        done_early=0.0,
    )
    sets, rows = _staying(request, workday, fresh, rows)
    return _Group(sets.assign(was=NEW), rows)


def _off_the_lists(rows: pd.DataFrame, workday: Workday) -> _Group:
    sets = whole_sets(rows)
    sets = sets.assign(pinned=workday.due[sets.truck], done_early=sets.lines, off_list=True)
    return _Group(sets.assign(was=NEW, wave=NEW), rows_in(sets, rows))


def _new(rows: pd.DataFrame, listed: pd.DataFrame, workday: Workday) -> _Group:
    """Order sets for these rows. They are top-ups where the truck and zone is `listed` already."""
    sets, rows = as_order_sets(rows, workday)
    sets = sets.assign(part=sets.part.mask(is_in(sets, listed), TOP_UP), was=NEW, wave=NEW)
    return _Group(sets, rows)


def _reopened(sets: pd.DataFrame) -> pd.DataFrame:
    fresh = table_of(OrderSet, sets[[*CELL, "lines", "part"]])
    return fresh.assign(was=sets.was.to_numpy(np.int64), wave=sets.wave.to_numpy(np.int64))


def _in_visits(
    rows: pd.DataFrame, waiting: pd.DataFrame, staying: pd.DataFrame, workday: Workday
) -> _Group:
    """The visits that were waiting keep their lines, and other lines come after them."""
    own = rows.order_set.isin(waiting.was)
    sets, kept = _as_they_were(waiting, rows[own])
    new = _new(rows[~own], pd.concat([staying[CELL], sets[CELL]]), workday)
    return _joined(_Group(_reopened(sets), kept), new)


def _by_first_wave(
    rows: pd.DataFrame, waiting: pd.DataFrame, staying: pd.DataFrame, workday: Workday
) -> _Group:
    """Like `_as_one`, but rows that must wait for a later wave keep to order sets of their own."""
    waves = workday.top_up_waves(rows)
    if not waves.any() and (waiting.groupby(CELL).earliest.nunique() < 2).all():
        return _as_one(rows, waiting, staying, workday)
    wanted = pd.MultiIndex.from_frame(rows[CELL].assign(earliest=waves))
    is_top_up = pd.MultiIndex.from_frame(waiting[[*CELL, "earliest"]]).isin(wanted)
    is_first = waiting.earliest == waiting.groupby(CELL).earliest.transform("min")
    old_waves = np.select([is_top_up, is_first], [waiting.earliest, 0], NEW)
    groups = []
    for wave in np.union1d([0], waves):
        groups.append(_as_one(rows[waves == wave], waiting[old_waves == wave], staying, workday))
        staying = pd.concat([staying[CELL], groups[-1].sets[CELL]])
    return _joined(*groups)


def _as_one(
    rows: pd.DataFrame, waiting: pd.DataFrame, staying: pd.DataFrame, workday: Workday
) -> _Group:
    """Open lines go to the order sets that wait for their truck and zone, or to new ones."""
    if waiting.empty:
        return _new(rows, staying, workday)
    own, resized = is_in(rows, waiting), []
    before: dict[tuple[int, int], list[tuple[float, int, int, int]]] = {}
    for old in waiting.sort_values(["part", "wave"]).itertuples():
        before.setdefault((old.truck, old.zone), []).append(
            (old.lines, old.part, old.was, old.wave)
        )
    filling = in_order_of_entry(rows[own])
    lines, paces = filling.lines.to_numpy(), workday.paces_of(filling)
    for cell, at in sorted(filling.groupby(CELL).indices.items()):
        same, limit = before[cell], workday.settings.split_above or MOST_MINUTES
        sizes = part_sizes(lines[at], paces[at], limit, len(same))
        if len(sizes) <= len(same) and abs(sum(size for size, *_ in same) - sum(sizes)) < 1e-4:
            sizes = [size for size, *_ in same]
        renumber = len(sizes) > len(same) and same[0][1] != TOP_UP
        places = chain(same, repeat((0, same[-1][1], NEW, NEW)))
        for number, (size, (_, part, *place)) in enumerate(zip(sizes, places, strict=False)):
            resized.append((*cell, size, number + 1 if renumber else part, *place))
    table = pd.DataFrame(resized, columns=[*CELL, "lines", "part", "was", "wave"])
    sets = _reopened(table[table.lines > 0])
    return _joined(_Group(sets, rows_in(sets, rows[own])), _new(rows[~own], staying, workday))


def _joined(*groups: _Group) -> _Group:
    """As one group, in order of truck, zone, part and earlier wave."""
    sizes = np.cumsum([0, *(len(group.sets) for group in groups)])
    sets = pd.concat([group.sets for group in groups], ignore_index=True)
    rows = pd.concat(
        [
            g.rows.assign(order_set=g.rows.order_set + n)
            for g, n in zip(groups, sizes, strict=False)
        ],
        ignore_index=True,
    )
    last = sets.wave.mask(sets.was == NEW, np.iinfo(np.int32).max)
    order = np.lexsort(
        (sets.lines * (sets.was != NEW), last, sets.part.abs(), sets.zone, sets.truck)
    )
    rows["order_set"] = np.argsort(order)[rows.order_set]
    return _Group(sets.iloc[order].reset_index(drop=True), rows)


def _saying_what_is_picked(workday: Workday) -> Workday:
    """Rows that were picked before any plan had them are counted among those left out."""
    origin, rows = workday.origin, workday.origin.rows
    picked = workday.sets.off_list.to_numpy()[rows.order_set] & rows.picked.notna() & ~rows.ticked
    if not (lines := rows.lines[picked & ~rows.cancelled].sum()):
        return workday
    gone = np.setdiff1d(rows.row[picked], [0, *rows.row[~picked].unique()])
    left_out = pd.concat([origin.left_out, left_out_rows(gone, PICKED)], ignore_index=True)
    workday = replace(workday, origin=replace(origin, left_out=left_out))
    return workday.noting(aside(f"Left out: {count(lines, 'line')} ({PICKED})."))
