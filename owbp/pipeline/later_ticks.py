"""Ticks that were made between proposing a plan and publishing it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from owbp.day import TOP_UP, LineState, OrderSet, SourceRow, share_out, table_of, work_in
from owbp.orders import name_key
from owbp.pipeline.previous_plan import NEW
from owbp.pipeline.proposal import Proposal
from owbp.solver import Mask


def with_later_ticks(proposal: Proposal, ticked: Mask, now: float) -> Proposal | None:
    """The proposal, with each ticked order set that it had changed back as the picker saw it.

    What was added to such a set stays in its proposed wave, as a top-up. Nothing else moves. None
    if the set's truck or zone is no longer in the proposal.
    """
    previous, workday = proposal.previous, proposal.plan.workday
    same_size = np.isclose(workday.sets.lines, np.append(previous.sets.lines, 0)[proposal.was])
    intact = previous.sets.index.isin(proposal.was[proposal.keeps_its_tick & same_size])
    back = previous.sets[ticked & previous.listed & ~intact]
    if back.empty:
        return proposal
    truck_of = {old: new for new, old in enumerate(proposal.truck_was.tolist())}
    zone_of = {name_key(zone): index for index, zone in enumerate(workday.zones)}
    back = back.assign(truck=back.truck.map(truck_of), zone=back.zone.map(name_key).map(zone_of))
    if back[["truck", "zone"]].isna().any(axis=None):
        return None

    seen = proposal.request.match.known.query("not reopened")
    seen = seen.drop(columns=["truck", "zone"]).join(back[["truck", "zone"]], "order_set", "inner")
    seen["ticked"] |= seen.source.isin(previous.progress.rows_in(LineState.OPEN).index)
    seen["picked"] = seen.picked.mask(seen.ticked & seen.cancelled & seen.picked.isna(), now)
    seen["order_set"] = len(workday.sets) + back.index.get_indexer(seen.order_set)
    replaced = np.isin(proposal.was, back.index)
    rows = workday.origin.rows
    rows = pd.concat([_without(rows[(rows.row > 0) | ~replaced[rows.order_set]], seen), seen])

    follows = replaced & ~workday.sets.off_list
    proposed = workday.sets.assign(
        part=workday.sets.part.mask(follows, TOP_UP),
        wave=proposal.plan.wave,
        was=np.where(replaced, NEW, proposal.was),
        same_list=proposal.same_list & ~replaced,
    )
    early = back.done_early.mask(back.wave >= workday.first_open, back.lines)
    back = back.assign(pinned=back.wave, by_hand=False, ticked=True, done_early=early)
    sets = pd.concat([proposed, back.assign(was=back.index, same_list=True)], ignore_index=True)
    sets["lines"] = sets.lines.where(
        sets.expected, np.bincount(rows.order_set, work_in(rows), len(sets))
    )
    sets["done_early"] = np.minimum(sets.done_early, sets.lines)
    sets = sets[sets.expected | sets.index.isin(rows.order_set)].sort_values(
        "expected", kind="stable"
    )
    rows = table_of(SourceRow, rows.assign(order_set=sets.index.get_indexer(rows.order_set)))

    workday = replace(
        workday, sets=table_of(OrderSet, sets), origin=replace(workday.origin, rows=rows)
    )
    plan = replace(proposal.plan, workday=workday, wave=sets.wave.to_numpy(), lower_bound=0.0)
    return replace(
        proposal, plan=plan, was=sets.was.to_numpy(), same_list=sets.same_list.to_numpy()
    )


def _without(rows: pd.DataFrame, taken: pd.DataFrame) -> pd.DataFrame:
    """The rows, less the lines that `taken` has of the same rows of the export."""
    these, those = (t.assign(done=t.picked.notna()) for t in (rows, taken[taken.row > 0]))
    pieces = share_out(these, those, ["row", "zone", "done"])
    left = pieces[(pieces.row >= 0) & (pieces.quota < 0)]
    return rows.iloc[left.row].assign(lines=left.lines.to_numpy()).query("lines > 1e-6")
