"""What a new export says about the published plan's lines, before anything is planned again."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from owbp.orders import name_key
from owbp.planning import CELL, Plan, SourceRow, Workday, share_out, table_of
from owbp.shift.matching import is_numbered, same_trucks
from owbp.shift.previous_plan import PreviousPlan
from owbp.solver import Mask
from owbp.words import count

MUCH = 0.2  # of the day's lines: to lose more at once, an export must be confirmed
FAST = 3  # times the planned pace: for more lines to be picked, likewise


@dataclass(frozen=True, eq=False)
class News:
    """`plan` is the published one, with its rows marked as picked or cancelled.

    The tables hold what has changed since the export before, as source rows.
    """

    plan: Plan
    added: pd.DataFrame
    picked: pd.DataFrame
    reopened: pd.DataFrame  # they were picked, and now they are not
    vanished: pd.DataFrame  # they have left the export, for whatever reason
    last_entries: tuple[float, float]  # the export's, and that of the plan's orders

    @property
    def why_older(self) -> str | None:
        """Set if the export looks like one from before the published orders."""
        last, published = self.last_entries
        if last > published:
            return None
        picks = self.picked[~(self.picked.entered > last) | (self.picked.row > 0)]
        if self.reopened.lines.sum() > picks.lines.sum():
            return (
                f"it shows {count(self.reopened.lines.sum(), 'line')} as open that were picked"
                " since"
            )
        lacking = self.vanished[self.vanished.cancelled & (self.vanished.entered > last)]
        orders = len(lacking.drop_duplicates(["order", "entered"]))
        if orders > 1 and picks.empty and not (self.added.entered > last).any():
            since = self.plan.workday.day.clock(last)
            return f"it lacks all {count(orders, 'order')} that were entered after {since}"
        return None

    def why_doubtful(self, since: float, now: float) -> str | None:
        """Set if so many lines have gone that the file may be cut off, or filtered."""
        workday, day = self.plan.workday, self.plan.workday.day
        meanwhile = (day.edges[self.plan.wave + 1] > since) & (day.edges[self.plan.wave] < now)
        due = workday.progress.open + np.bincount(
            self.picked.order_set, self.picked.lines, len(meanwhile)
        )
        overdue = day.edges[self.plan.wave + 1] <= since
        can_pick = due[overdue].sum() + FAST * workday.sets.lines[meanwhile].sum()
        much = MUCH * workday.ordered_lines
        for rows, most in (
            (self.vanished[self.vanished.cancelled], much + self.added.lines.sum()),
            (self.picked[self.picked.row == 0], max(much, can_pick)),
        ):
            if rows.lines.sum() > most and rows.truck.nunique() > 1:
                return (
                    f"{count(rows.lines.sum(), 'line')} of {count(rows.truck.nunique(), 'truck')}"
                    " are no longer in the export. It may be cut off or filtered."
                )
        return None


def news_in(export: Workday, plan: Plan, ticked: Mask, since: float, now: float) -> News:
    """A pick without a time is put as near its planned time as lies between `since` and `now`."""
    workday, open_only = plan.workday, export.settings.file.open_lines_only
    done = ticked | workday.progress.finished[workday.ordered]
    truck_of = same_trucks(PreviousPlan.of(plan), export, done, open_only)
    zone_of = {name_key(zone): index for index, zone in enumerate(export.zones)}
    zones = np.array([zone_of.get(name_key(zone), -1) for zone in workday.zones], np.int64)
    new, own = export.origin.rows, workday.set_rows.reset_index(drop=True)
    old = own.assign(
        truck=truck_of[own.truck],
        zone=zones[own.zone],
        source=own.index,
        had=own.picked.notna(),
        ticked=ticked[own.order_set],
        wave=plan.wave[own.order_set],
    )
    middles = (workday.day.edges[:-1] + workday.day.edges[1:]) / 2
    old["likely"] = middles[old.wave].clip(since, max(since, now))
    numbered = is_numbered(new, old)
    keys = [*CELL, "order"] if numbered else CELL

    by_likelihood = old.sort_values(
        ["cancelled", "had", "ticked", "wave"], ascending=[True, False, False, True]
    )
    as_picked, rest, added_picked = _matched(
        new.dropna(subset="picked").sort_values("picked"), by_likelihood, keys
    )
    cannot_be_open = (rest.had | rest.ticked) & (open_only and not numbered)
    waiting = rest[~cannot_be_open].sort_values(
        ["cancelled", "had", "ticked", "wave"],
        ascending=[True, True, open_only, not open_only],
    )
    as_open, missing, added_open = _matched(new[new.picked.isna()], waiting, keys)
    missing, added = (
        pd.concat([missing, rest[cannot_be_open]]),
        pd.concat([added_picked, added_open]),
    )

    moved = np.zeros(len(missing), bool)
    if numbered:
        gone, come = (pd.MultiIndex.from_frame(t[["order", "zone"]]) for t in (missing, added))
        moved = gone.isin(come) & (missing.order != "").to_numpy()
    departure = workday.trucks.departure.to_numpy()[own.truck.to_numpy()[missing.source]]
    was_picked = missing.had | missing.ticked
    shipped = (missing.truck < 0) & was_picked & (departure <= now)
    known = missing.row == 0
    cancelled = np.where(known, missing.cancelled, moved | ~(open_only | shipped))
    timed = as_picked.listed_picked.clip(upper=now).where(as_picked.listed_picked >= 0)
    counts_as_picked = ~known & (missing.ticked | ~cancelled)
    marked = pd.concat(
        [
            as_picked.assign(
                row=as_picked.listed_row,
                picked=timed.fillna(as_picked.picked).fillna(as_picked.likely).to_numpy(),
                cancelled=False,
            ),
            as_open.assign(row=as_open.listed_row, picked=np.nan, cancelled=False),
            missing.assign(
                row=0,
                picked=missing.picked.mask(
                    counts_as_picked & ~missing.had, missing.likely.to_numpy()
                ),
                cancelled=cancelled.astype(bool),
            ),
        ],
        ignore_index=True,
    ).sort_values("source", kind="stable")
    before = own.iloc[marked.source]
    marked = marked.assign(truck=before.truck.to_numpy(), zone=before.zone.to_numpy())
    origin = replace(workday.origin, rows=table_of(SourceRow, marked))
    return News(
        replace(plan, workday=replace(workday, origin=origin)),
        added,
        picked=marked[marked.picked.notna() & ~marked.had & ~marked.cancelled],
        reopened=marked[marked.picked.isna() & marked.had & ~before.cancelled.to_numpy()],
        vanished=marked[(marked.row == 0) & (before.row.to_numpy() > 0)],
        last_entries=(new.entered.max(), own.entered.max()),
    )


def _matched(
    rows: pd.DataFrame, old: pd.DataFrame, keys: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The old lines that these rows account for, those that they do not, and the rows left over."""
    pieces = share_out(rows, old, keys)

    def cut(table: pd.DataFrame, which: pd.Series, position: str) -> pd.DataFrame:
        return table.iloc[pieces[position][which]].assign(lines=pieces.lines[which].to_numpy())

    both = (pieces.row >= 0) & (pieces.quota >= 0)
    listed = cut(rows, both, "row")
    found = cut(old, both, "quota").assign(
        listed_row=listed.row.to_numpy(), listed_picked=listed.picked.to_numpy()
    )
    return (
        found.reset_index(drop=True),
        cut(old, (pieces.row < 0) & (pieces.quota >= 0), "quota"),
        cut(rows, (pieces.quota < 0) & (pieces.row >= 0), "row"),
    )


def as_exported(plan: Plan) -> Workday:
    """The plan's orders as the last export had them, to plan again without a newer one."""
    workday = plan.workday
    rows = workday.set_rows[workday.set_rows.row > 0]
    if len(rows) < len(workday.set_rows):
        lines = np.bincount(rows.order_set, rows.lines, len(workday.sets))
        sets = workday.sets.assign(lines=lines)[lines > 0]
        workday = replace(workday, sets=sets, origin=replace(workday.origin, rows=rows))
    return workday.afresh()
